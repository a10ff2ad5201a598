package org.kstem.lucene;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.zip.InflaterInputStream;
import org.kstem.lucene.dictionary.CompiledFile;
import org.kstem.lucene.dictionary.Spellings;
import org.kstem.lucene.dictionary.Switch;
import org.kstem.lucene.dictionary.Tables;
import org.kstem.lucene.engine.Text;
import org.kstem.lucene.engine.TokenReader;
import org.kstem.lucene.engine.WordCache;
import org.kstem.lucene.user.LineReader;
import org.kstem.lucene.user.NoriRules;
import org.kstem.lucene.user.StopWords;
import org.kstem.lucene.user.SynonymRules;
import org.kstem.lucene.user.UserEntries;
import org.kstem.lucene.user.UserWord;

/**
 * A compiled file, with any user's entries over it, and a cache of recent words.
 *
 * <p>It is safe to share between threads, and costly to make: keep it. Its methods throw {@link
 * DictionaryException} for a damaged or newer file, or a rule that cannot be used.
 */
public final class Dictionary {
  /** A word takes about 50 bytes. */
  public static final int DEFAULT_CACHE_SIZE = 1 << 18;

  private static final String BUILT_IN = "korean.kstem";
  private static Dictionary builtIn;

  private final Tables tables;
  private final String digest;
  private final Map<String, byte[]> resources;
  private final int cacheSize;
  private WordCache cache;

  private Dictionary(Tables tables, String digest, Map<String, byte[]> resources, int cacheSize) {
    this.tables = tables;
    this.digest = digest;
    this.resources = resources;
    this.cacheSize = cacheSize;
  }

  /** The one inside the jar, which is read on first use. */
  public static synchronized Dictionary builtIn() {
    if (builtIn == null) {
      try (InputStream stream = Dictionary.class.getResourceAsStream(BUILT_IN)) {
        if (stream == null) {
          throw new DictionaryException(
              BUILT_IN + " is missing from the jar; build it with `make plugins`");
        }
        builtIn = read(BUILT_IN, stream.readAllBytes());
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return builtIn;
  }

  /** A file from {@code kstem compile}. It is read whole, and may then be replaced or deleted. */
  public static Dictionary open(Path path) throws IOException {
    if (Files.size(path) > CompiledFile.LARGEST) {
      throw new DictionaryException(path + ": too large to be a compiled kstem file");
    }
    return read(path.toString(), Files.readAllBytes(path));
  }

  /** The content of such a file, with a name for messages. */
  public static Dictionary read(String name, byte[] content) {
    CompiledFile file = new CompiledFile(name, content);
    byte[] withEntries = file.bytes("pin");
    String digest =
        HexFormat.of().formatHex(withEntries.length > 0 ? withEntries : file.bytes("digest"));
    return new Dictionary(new Tables(file), digest, file.deflatedSections(), DEFAULT_CACHE_SIZE);
  }

  /** This dictionary with the rules of a Nori user dictionary over it, one to a line. */
  public Dictionary withUserRules(List<String> lines) {
    return withUserRules("<list>", lines);
  }

  /** The same, with a name for messages. */
  public Dictionary withUserRules(String source, List<String> lines) {
    List<UserWord> words = new NoriRules(tables).read(source, lines);
    return words.isEmpty() ? this : with(new UserEntries(tables, spellings()).withWords(words));
  }

  /** The same for the content of a file, in UTF-8, UTF-16 or CP949. */
  public Dictionary withUserRules(String source, byte[] file) {
    return withUserRules(source, LineReader.readAll(source, file));
  }

  /** This dictionary with more stop words: terms to drop, with what is stacked on them. */
  public Dictionary withStopWords(List<String> lines) {
    List<String> terms = StopWords.read(tables, lines);
    return terms.isEmpty() ? this : with(new UserEntries(tables, spellings()).withStopWords(terms));
  }

  /**
   * This dictionary with synonyms in Solr's format, which the mode index adds. Their entries are
   * read with the user's rules so far, and with the options, whose mode does not count.
   */
  public Dictionary withSynonyms(String source, List<String> lines, Options options) {
    return lines.isEmpty()
        ? this
        : with(
            new SynonymRules(tables, options.withPositions(Options.Positions.TERMS))
                .with(source, lines));
  }

  private Spellings spellings() {
    return new Spellings(resourceText(Spellings.SECTION));
  }

  private Dictionary with(Tables changed) {
    return new Dictionary(changed, digest, resources, cacheSize);
  }

  /**
   * This dictionary with an empty cache of its own, for at most so many words. It changes no token.
   */
  public Dictionary withCacheSize(int words) {
    return new Dictionary(tables, digest, resources, words);
  }

  /** The SHA-256 of all in the compiled file that decides a token, in hexadecimal. */
  public String digest() {
    return digest;
  }

  /** Whether the compiled file asks for this behaviour. */
  public boolean has(Switch behaviour) {
    return tables.isOn(behaviour);
  }

  /** A resource file that the compiled file holds, by a name like {@code lexicons/rules.tsv}. */
  public String resourceText(String section) {
    if (!resources.containsKey(section)) {
      throw new DictionaryException(tables.name + ": the section " + section + " is missing");
    }
    try (InputStream stream =
        new InflaterInputStream(new ByteArrayInputStream(resources.get(section)))) {
      return new String(stream.readNBytes(CompiledFile.LARGEST), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw tables.damaged("the section " + section + " cannot be read", e);
    }
  }

  /**
   * A text as the tokenizer first sees it: in lower case, with composed Hangul and plain widths.
   */
  public String normalize(String text) {
    return Text.normalise(tables.characters, text);
  }

  synchronized TokenReader newReader(Options options) {
    if (cache == null) {
      cache = new WordCache(cacheSize);
    }
    return new TokenReader(tables, options, cache);
  }
}
