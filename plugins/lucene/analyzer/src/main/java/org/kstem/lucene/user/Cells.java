package org.kstem.lucene.user;

import java.lang.System.Logger.Level;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.kstem.lucene.DictionaryException;

/** Cuts a line of a list into cells, as an editor or a spreadsheet leaves it. */
final class Cells {
  private static final String PADDING = "[\\s\u001a\u00a0\u200b\u3000\ufeff]";
  private static final Pattern PADDED = Pattern.compile("^" + PADDING + "+|" + PADDING + "+$");
  private static final Pattern JSON = Pattern.compile("\\s*[\\[{]\\s*[\"'\\[{]");
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");

  private Cells() {}

  static String trimmed(String cell) {
    return PADDED.matcher(cell).replaceAll("");
  }

  static String unquoted(String cell) {
    return trimmed(trimmed(cell).replaceAll("^\"+|\"+$", ""));
  }

  static boolean isNumber(String cell) {
    return NUMBER.matcher(cell).matches();
  }

  static boolean hasLetterOrDigit(String text) {
    return text.codePoints().anyMatch(Character::isLetterOrDigit);
  }

  /** A tab, a comma or a semicolon. A line with one cell has a tab. */
  static String delimiterOf(String line) {
    Matcher first = NoriRules.DELIMITER.matcher(line);
    return line.indexOf('\t') < 0 && first.find() ? first.group() : "\t";
  }

  /** Trimmed, and less any empty ones at the end. */
  static List<String> of(String line) {
    List<String> cells = new ArrayList<>();
    for (String cell : line.split(delimiterOf(line))) {
      cells.add(trimmed(cell));
    }
    while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
      cells.remove(cells.size() - 1);
    }
    return cells;
  }

  static void refuseJson(String line) {
    if (JSON.matcher(line).lookingAt()) {
      throw new DictionaryException(
          "this looks like JSON; give a plain list, with one item on each line");
    }
  }

  static DictionaryException located(String source, int index, Exception cause) {
    return new DictionaryException(source + ":" + (index + 1) + ": " + cause.getMessage(), cause);
  }

  static void warnOfSkipped(List<DictionaryException> faults) {
    if (!faults.isEmpty()) {
      System.getLogger("org.kstem")
          .log(
              Level.WARNING,
              "skipped {0} of the rows: {1}",
              faults.size(),
              faults.get(0).getMessage());
    }
  }
}
