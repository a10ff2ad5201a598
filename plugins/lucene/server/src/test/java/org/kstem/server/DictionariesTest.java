package org.kstem.server;

import static org.junit.Assert.assertNotSame;
import static org.junit.Assert.assertSame;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.Before;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;
import org.kstem.lucene.Dictionary;
import org.kstem.lucene.Options;

public class DictionariesTest {
  @Rule public final TemporaryFolder folder = new TemporaryFolder();

  private Path config;
  private Dictionaries dictionaries;

  private record One(String name, String value) implements Settings {
    @Override
    public String text(String asked) {
      return name.equals(asked) ? value : null;
    }

    @Override
    public List<String> list(String asked) {
      return name.equals(asked) ? List.of(value) : List.of();
    }
  }

  @Before
  public void makeConfigFolder() throws IOException {
    config = folder.newFolder("config").toPath();
    dictionaries = new Dictionaries(config);
  }

  private Dictionary find(String name, String value) {
    return dictionaries.find(new One(name, value), Options.DEFAULT);
  }

  @Test
  public void theSameRulesShareADictionary() {
    assertSame(find("user_dictionary_rules", "가나다"), find("user_dictionary_rules", "가나다"));
    assertNotSame(find("user_dictionary_rules", "가나다"), find("user_dictionary_rules", "가나라"));
  }

  @Test
  public void aChangedFileIsReadAgain() throws IOException {
    Files.writeString(config.resolve("words.txt"), "가나다");
    Dictionary first = find("user_dictionary", "words.txt");
    assertSame(first, find("user_dictionary", "words.txt"));
    Files.writeString(config.resolve("words.txt"), "가나라");
    assertNotSame(first, find("user_dictionary", "words.txt"));
  }

  @Test
  public void thePluginsOwnPinNeedsNoFile() {
    assertSame(Dictionary.builtIn(), find("pin", Dictionary.builtIn().digest().substring(0, 12)));
  }

  @Test
  public void filesOutsideTheConfigFolderAreRefused() throws IOException {
    Path outside = Files.writeString(config.resolveSibling("words.txt"), "가나다");
    for (String name : List.of("../words.txt", outside.toString())) {
      Exception fault =
          assertThrows(IllegalArgumentException.class, () -> find("user_dictionary", name));
      assertTrue(fault.getMessage().contains("outside the node's config folder"));
    }
  }
}
