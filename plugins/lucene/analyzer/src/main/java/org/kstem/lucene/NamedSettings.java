package org.kstem.lucene;

import java.io.IOException;
import java.util.Map;
import java.util.Objects;
import org.kstem.lucene.Options.Compounds;
import org.kstem.lucene.Options.Mode;
import org.kstem.lucene.Options.Positions;

/**
 * Options and a dictionary by name, as the tokenizer's factory and the command line are given them.
 */
final class NamedSettings {
  /** Where the files that settings name are found. */
  interface FileSource {
    byte[] read(String name) throws IOException;
  }

  final Options options;

  private final String compiled;
  private final String userDictionary;

  /** Takes the settings that it knows out of the map. */
  NamedSettings(Map<String, String> given, Mode defaultMode) {
    Options usual = Options.DEFAULT;
    options =
        new Options(
            Mode.parse(take(given, "mode", defaultMode)),
            Compounds.parse(take(given, "compounds", usual.compounds())),
            takeBoolean(given, "predicates", usual.predicates()),
            takeBoolean(given, "bigrams", usual.bigrams()),
            takeBoolean(given, "spellings", usual.spellings()),
            takeInteger(given, "conventions", usual.conventions()),
            Positions.parse(take(given, "positions", usual.positions())));
    compiled = given.remove("compiled");
    userDictionary = given.remove("userDictionary");
  }

  private static String take(Map<String, String> given, String name, Object usual) {
    return Objects.toString(given.remove(name), usual.toString());
  }

  private static boolean takeBoolean(Map<String, String> given, String name, boolean usual) {
    String value = take(given, name, usual);
    if (!value.matches("(?i)true|false")) {
      throw new IllegalArgumentException(name + " is true or false, not '" + value + "'");
    }
    return Boolean.parseBoolean(value);
  }

  private static int takeInteger(Map<String, String> given, String name, int usual) {
    String value = take(given, name, usual);
    if (!value.matches("[0-9]{1,9}")) {
      throw new IllegalArgumentException(name + " is a number, not '" + value + "'");
    }
    return Integer.parseInt(value);
  }

  boolean namesFiles() {
    return compiled != null || userDictionary != null;
  }

  Dictionary dictionary(FileSource files) throws IOException {
    Dictionary base =
        compiled == null ? Dictionary.builtIn() : Dictionary.read(compiled, files.read(compiled));
    return userDictionary == null
        ? base
        : base.withUserRules(userDictionary, files.read(userDictionary));
  }
}
