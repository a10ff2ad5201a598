package org.kstem.lucene.user;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.kstem.lucene.DictionaryException;
import org.kstem.lucene.dictionary.Switch;
import org.kstem.lucene.dictionary.Tables;

/** Reads a line in Solr's format, {@code a, b} or {@code a, b => c, d}, into its entries. */
final class SynonymLines {
  private static final int MOST_ENTRIES = 500;
  private static final int LONGEST_ENTRY = 100;

  private static final Pattern OLD_PART =
      Pattern.compile(
          "\\\\(?<escaped>.)|(?<arrow>=>)|(?<comma>[,\t])|(?<hash>(?!))|.", Pattern.DOTALL);
  private static final Pattern PART =
      Pattern.compile(
          "\\\\(?<escaped>.)|(?<arrow>[=-]>|→)|(?<comma><[=-]>|[,\t;=，；、↔])"
              + "|(?<hash>(?<![A-Za-z])#)|.",
          Pattern.DOTALL);

  /** A document with one of the entries gets the terms of the targets. */
  record Rule(List<String> entries, List<String> targets) {}

  private final Tables tables;
  private final boolean isHelping;

  SynonymLines(Tables tables) {
    this.tables = tables;
    isHelping = tables.isOn(Switch.HELPING_LISTS);
  }

  /** Null for a comment or a blank row. */
  Rule read(String line) {
    if (line.strip().matches(isHelping ? "(?s)\"?#.*|[\\s,;\"]*" : "(?s)#.*|[\\s,\"]*")) {
      return null;
    }
    if (isHelping) {
      Cells.refuseJson(line);
    }
    List<List<StringBuilder>> sides = sidesOf("=>" + line.strip());
    if (sides.size() > 2) {
      throw new DictionaryException("a rule has one => at most");
    }
    List<String> entries = entriesOf(sides.get(0));
    return new Rule(entries, sides.size() == 1 ? entries : entriesOf(sides.get(1)));
  }

  /** The line starts with an arrow. A backslash keeps the next character from dividing anything. */
  private List<List<StringBuilder>> sidesOf(String line) {
    List<List<StringBuilder>> sides = new ArrayList<>();
    StringBuilder cell = null;
    Matcher part = (isHelping ? PART : OLD_PART).matcher(line);
    while (part.find() && (part.group("hash") == null || isHashtag(cell, line, part.end()))) {
      if (part.group("arrow") != null) {
        sides.add(new ArrayList<>());
      }
      if (part.group("arrow") != null || part.group("comma") != null) {
        cell = new StringBuilder();
        sides.get(sides.size() - 1).add(cell);
      } else {
        cell.append(part.group("escaped") == null ? part.group() : part.group("escaped"));
      }
    }
    return sides;
  }

  private static boolean isHashtag(StringBuilder cell, String line, int next) {
    return Cells.trimmed(cell.toString()).isEmpty()
        && next < line.length()
        && !Cells.trimmed(line.substring(next, next + 1)).isEmpty();
  }

  private List<String> entriesOf(List<StringBuilder> cells) {
    List<String> entries =
        cells.stream()
            .map(String::valueOf)
            .map(cell -> isHelping ? Cells.unquoted(cell) : cell.replace("\"", ""))
            .map(cell -> NoriRules.normalForm(tables.characters, cell))
            .filter(entry -> !entry.isEmpty())
            .distinct()
            .toList();
    if (entries.isEmpty() || entries.size() > MOST_ENTRIES) {
      throw new DictionaryException(
          "expected 1 to " + MOST_ENTRIES + " entries on each side of =>, with commas between");
    }
    if (entries.stream().anyMatch(e -> e.length() > LONGEST_ENTRY || !Cells.hasLetterOrDigit(e))) {
      throw new DictionaryException(
          "an entry has a letter or digit, and at most " + LONGEST_ENTRY + " characters");
    }
    return entries;
  }
}
