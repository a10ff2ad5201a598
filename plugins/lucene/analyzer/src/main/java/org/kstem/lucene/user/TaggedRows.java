package org.kstem.lucene.user;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.kstem.lucene.dictionary.Tables;
import org.kstem.lucene.dictionary.UserTags;

/** Reads a noun's row: the word, then any tag, split, cost and notes, or the cell {@code whole}. */
final class TaggedRows {
  private static final List<String> WHOLE = List.of("whole", "통째");
  private static final Pattern HEADER =
      Pattern.compile("(word|단어)[,;\t] ?(tag|품사).*", Pattern.CASE_INSENSITIVE);
  private static final Pattern TAG_AT_END =
      Pattern.compile("(.*\\S)[ /](nn[gp]|(?<=[가-힣].)(?:v[va](?:-[ri])?|mag))");
  private static final int MECAB_CELLS = 8;
  private static final String COMPILE = "; give such rows to `kstem compile`";

  private final Tables tables;

  TaggedRows(Tables tables) {
    this.tables = tables;
  }

  /** The line is without its comment. Null if it gives no word. */
  UserWord read(String line) {
    Cells.refuseJson(line);
    List<String> cells = Cells.of(line).stream().map(this::normal).toList();
    if (cells.isEmpty() || HEADER.matcher(line).matches()) {
      return null;
    }
    if (line.startsWith("\"") || cells.get(0).isEmpty()) {
      throw NoriRules.refused(line, "does not start with a bare word" + COMPILE);
    }
    if (!isPunctuated(line, cells)) {
      return readCells(line, cells.get(0), cells.subList(1, cells.size()));
    }
    String name = normal(line).replaceAll("[ ,;]+$", "");
    if (name.split("[,;] ").length > 2) {
      throw NoriRules.refused(line, "looks like several words; give one word a line");
    }
    return NoriRules.spaced(name);
  }

  private String normal(String text) {
    return NoriRules.normalForm(tables.characters, text);
  }

  /** A comma before a space is part of a name, unless a tag or a split follows. */
  private boolean isPunctuated(String line, List<String> cells) {
    String delimiter = Cells.delimiterOf(line);
    if (cells.size() < 2 || "\t".equals(delimiter)) {
      return false;
    }
    String second = cells.get(1);
    return line.startsWith(delimiter + " ", line.indexOf(delimiter))
        && !second.isEmpty()
        && tables.userTags.of(second) == null
        && !WHOLE.contains(second)
        && splitOf(cells.get(0), second) == null;
  }

  private UserWord readCells(String line, String word, List<String> rest) {
    String tag = null;
    boolean isWhole = false;
    List<String> others = new ArrayList<>();
    for (String cell : rest) {
      boolean isLaterPart = !others.isEmpty() && word.contains(cell);
      if (tag == null && !isLaterPart && tables.userTags.of(cell) != null) {
        tag = tables.userTags.of(cell);
      } else if (WHOLE.contains(cell) && !word.endsWith(cell)) {
        isWhole = true;
      } else if (!cell.isEmpty() && (!Cells.isNumber(cell) || isLaterPart && tag == null)) {
        others.add(cell);
      }
    }
    Matcher tagged = TAG_AT_END.matcher(word);
    String form = word;
    if (tag == null && others.isEmpty() && tagged.matches()) {
      form = tagged.group(1);
      tag = tables.userTags.of(tagged.group(2));
    }
    if (UserTags.UNSUPPORTED.equals(tag)) {
      return null; // particles and endings belong to the grammar
    }
    checkTag(line, tag, rest.size() + 1);
    UserWord read = others.isEmpty() ? spaced(form, tag) : withSplit(line, form, tag, others, rest);
    if (isWhole && !read.parts().isEmpty()) {
      throw NoriRules.refused(line, "has a split, and so cannot be whole");
    }
    return new UserWord(read.form(), read.parts(), UserTags.PROPER_NOUN.equals(tag), isWhole);
  }

  private static void checkTag(String line, String tag, int cells) {
    if (tag != null && (!tag.startsWith("N") || cells >= MECAB_CELLS)) {
      throw NoriRules.refused(line, "is no noun, or is a row of mecab-ko's" + COMPILE);
    }
  }

  /** With a tag, later words are a split only if they spell all of the first. */
  private static UserWord spaced(String form, String tag) {
    UserWord read = NoriRules.spaced(form);
    boolean isSplit = read.parts().size() > 1 && String.join("", read.parts()).equals(read.form());
    return tag == null || isSplit ? read : NoriRules.word(form, "");
  }

  private static UserWord withSplit(
      String line, String form, String tag, List<String> others, List<String> rest) {
    String split = splitOf(form, String.join(" ", others));
    if (split == null && tag != null) {
      split = splitOf(form, others.get(0));
    }
    if (split != null) {
      return NoriRules.word(form, split);
    }
    boolean hasCost =
        rest.size() > 1 && (Cells.isNumber(rest.get(1)) || tag != null && rest.get(1).isEmpty());
    if (!hasCost || others.get(0).matches(".+/[a-z].*")) {
      throw NoriRules.refused(
          line, "is not a word with its tag or its parts; give one word a line");
    }
    return spaced(form, UserTags.NOUN); // only notes follow
  }

  /** The parts with spaces between, or null if they do not spell the form. */
  private static String splitOf(String form, String cell) {
    for (String split : List.of(cell, cell.replace('+', ' '), cell.replace('/', ' '))) {
      if (split.replace(" ", "").equals(form.replace(" ", ""))) {
        return split.strip().replaceAll(" +", " ");
      }
    }
    return null;
  }
}
