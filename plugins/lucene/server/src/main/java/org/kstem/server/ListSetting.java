package org.kstem.server;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A list of the user's, which an index's settings hold or else name a file for.
 *
 * @param inline the names under which the settings may hold its lines
 * @param path the name under which they may name its file
 */
record ListSetting(List<String> inline, String path) {
  static final ListSetting USER_WORDS =
      new ListSetting(List.of("user_dictionary_rules"), "user_dictionary");
  static final ListSetting STOP_WORDS =
      new ListSetting(List.of("stop_words", "stopwords"), "stopwords_path");
  static final ListSetting SYNONYMS = new ListSetting(List.of("synonyms"), "synonyms_path");

  private static final Pattern FILE_NAME = Pattern.compile("(?i)[^,=]+\\.(txt|csv|tsv|dic)");
  private static final Pattern TWO_ENTRIES = Pattern.compile("[,\t;=>，、]");
  private static final Pattern LANGUAGE = Pattern.compile("_[a-z]+_");

  /** What the setting with this name gives: a file, or else lines. */
  record Given(String setting, String file, List<String> lines) {}

  Given read(Settings settings) {
    Given given = new Given(path, settings.text(path), List.of());
    for (String name : inline) {
      List<String> lines = settings.list(name);
      if (!lines.isEmpty()) {
        if (given.file() != null || !given.lines().isEmpty()) {
          throw BadSetting.of(given.setting(), "give either this or [" + name + "]");
        }
        given = meant(name, lines);
      }
    }
    return given;
  }

  /**
   * For data without the switch list-files. Its index may have been made with settings that did
   * nothing, and must keep its tokens.
   */
  Given readLiterally(Settings settings) {
    String name = inline.get(0);
    List<String> lines = settings.list(name);
    boolean hasPath = settings.text(path) != null;
    if (equals(USER_WORDS) || !settings.ignoresUnknown()) {
      return hasPath || lines.isEmpty() ? read(settings) : new Given(name, null, lines);
    }
    if (hasPath) {
      System.getLogger(ListSetting.class.getName())
          .log(
              System.Logger.Level.WARNING, "kstem ignores [{0}] on the data of 0.2; reindex", path);
    }
    return new Given(name, null, lines);
  }

  Stream<String> names() {
    return Stream.concat(inline.stream(), Stream.of(path));
  }

  /** Taken literally, each of these would be accepted and do nothing. */
  private Given meant(String name, List<String> lines) {
    String first = lines.get(0);
    if (lines.size() == 1 && FILE_NAME.matcher(first).matches()) {
      return new Given(name, first, List.of());
    }
    if ("stopwords".equals(name) && LANGUAGE.matcher(first).matches()) {
      if ("_none_".equals(first)) {
        return new Given(name, null, List.of());
      }
      throw BadSetting.of(name, "there is no list " + first + "; use the server's stop filter");
    }
    if (equals(SYNONYMS) && lines.stream().allMatch(ListSetting::isOneEntry)) {
      if (lines.size() == 1) {
        String remedy = "give rules such as \"a, b\", or a file with [" + path + "]";
        throw BadSetting.of(name, "[" + first + "] is no rule; " + remedy);
      }
      // The servers cut a string that stands for a list at its commas.
      return new Given(name, null, List.of(String.join(",", lines)));
    }
    return new Given(name, null, lines);
  }

  private static boolean isOneEntry(String line) {
    return !line.isBlank() && !line.strip().startsWith("#") && !TWO_ENTRIES.matcher(line).find();
  }
}
