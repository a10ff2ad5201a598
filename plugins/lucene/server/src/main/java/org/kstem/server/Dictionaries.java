package org.kstem.server;

import java.io.IOException;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;
import org.kstem.lucene.Dictionary;
import org.kstem.lucene.DictionaryException;
import org.kstem.lucene.Options;
import org.kstem.lucene.dictionary.Switch;
import org.kstem.lucene.user.LineReader;
import org.kstem.server.ListSetting.Given;

/**
 * Finds the dictionary that settings ask for. Analyzers and indexes that ask for the same one share
 * it for as long as one of them is open. A file that has changed is read again.
 */
final class Dictionaries {
  static final String PIN = "pin";
  static final String COMPILED = "compiled";
  static final List<String> NAMES =
      Stream.concat(
              Stream.of(PIN, COMPILED),
              Stream.of(ListSetting.USER_WORDS, ListSetting.STOP_WORDS, ListSetting.SYNONYMS)
                  .flatMap(ListSetting::names))
          .toList();

  private static final int PIN_LENGTH = 12;

  private final Map<List<?>, Reference<Dictionary>> shared = new HashMap<>();
  private final Path config;

  Dictionaries(Path config) {
    this.config = config.toAbsolutePath().normalize();
  }

  Dictionary find(Settings settings, Options options) {
    Dictionary base = base(settings);
    boolean isLiteral = !base.has(Switch.LIST_FILES);
    Function<ListSetting, Given> given =
        list -> isLiteral ? list.readLiterally(settings) : list.read(settings);
    Options anyMode = options.withMode(Options.Mode.INDEX);
    Dictionary words = with(base, given.apply(ListSetting.USER_WORDS), "", base::withUserRules);
    Dictionary stopped =
        with(
            words,
            given.apply(ListSetting.STOP_WORDS),
            "",
            (source, lines) -> words.withStopWords(lines));
    return with(
        stopped,
        given.apply(ListSetting.SYNONYMS),
        anyMode,
        (source, lines) -> stopped.withSynonyms(source, lines, anyMode));
  }

  /** {@code variant} is whatever else decides what {@code add} makes of a source's lines. */
  private Dictionary with(
      Dictionary base,
      Given list,
      Object variant,
      BiFunction<String, List<String>, Dictionary> add) {
    if (list.file() == null && list.lines().isEmpty()) {
      return base;
    }
    String setting = list.setting();
    return reading(
        setting,
        () -> {
          String name = list.file();
          List<String> lines =
              name == null
                  ? list.lines()
                  : LineReader.readAll(name, Files.readAllBytes(file(setting, name)));
          return share(
              List.of(base, setting, lines, variant),
              () -> add.apply(name == null ? setting : name, lines));
        });
  }

  private Dictionary base(Settings settings) {
    String pin = settings.text(PIN);
    if (pin != null && !pin.matches("[0-9a-f]{" + PIN_LENGTH + "}")) {
      throw BadSetting.of(PIN, "[" + pin + "] is not a pin; " + builtInPin());
    }
    String compiled = settings.text(COMPILED);
    if (compiled != null) {
      return checked(open(COMPILED, compiled), pin, compiled);
    }
    if (pin == null || pin.equals(pinOf(Dictionary.builtIn()))) {
      return Dictionary.builtIn();
    }
    String kept = "kstem/korean-" + pin + ".kstem";
    if (!Files.exists(config.resolve(kept))) {
      String remedy = "Copy that file from the config folder of the zip that had this pin";
      throw BadSetting.of(PIN, builtInPin() + ", and " + missing(kept) + ". " + remedy);
    }
    return checked(open(PIN, kept), pin, kept);
  }

  private static Dictionary checked(Dictionary dictionary, String pin, String name) {
    if (pin != null && !pin.equals(pinOf(dictionary))) {
      throw BadSetting.of(PIN, name + " has the pin " + pinOf(dictionary) + ", not " + pin);
    }
    return dictionary;
  }

  private static String pinOf(Dictionary dictionary) {
    return dictionary.digest().substring(0, PIN_LENGTH);
  }

  private static String builtInPin() {
    return "this plugin's data has the pin " + pinOf(Dictionary.builtIn());
  }

  private Dictionary open(String setting, String name) {
    Path file = file(setting, name);
    return reading(
        setting,
        () -> {
          List<?> key = List.of(file, Files.size(file), Files.getLastModifiedTime(file));
          return share(key, () -> Dictionary.open(file));
        });
  }

  /** Whoever may make an index must not thereby read the node's other files. */
  private Path file(String setting, String name) {
    Path file;
    try {
      file = config.resolve(name).normalize();
    } catch (InvalidPathException fault) {
      throw BadSetting.of(setting, "[" + name + "] is not a path", fault);
    }
    if (!file.startsWith(config)) {
      throw BadSetting.of(setting, name + " is outside the node's config folder");
    }
    if (!Files.isRegularFile(file)) {
      throw BadSetting.of(setting, missing(name));
    }
    return file;
  }

  private String missing(String name) {
    return "there is no file " + name + " in " + config;
  }

  private static Dictionary reading(String setting, Loader loader) {
    try {
      return loader.load();
    } catch (DictionaryException fault) {
      throw BadSetting.of(setting, fault.getMessage(), fault);
    } catch (IOException fault) {
      throw BadSetting.of(setting, "cannot read the file: " + fault, fault);
    }
  }

  private synchronized Dictionary share(List<?> key, Loader loader) throws IOException {
    shared.values().removeIf(reference -> reference.refersTo(null));
    Dictionary dictionary = shared.containsKey(key) ? shared.get(key).get() : null;
    if (dictionary == null) {
      dictionary = loader.load();
      shared.put(key, new WeakReference<>(dictionary));
    }
    return dictionary;
  }

  private interface Loader {
    Dictionary load() throws IOException;
  }
}
