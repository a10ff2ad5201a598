package org.kstem.lucene.user;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.kstem.lucene.DictionaryException;
import org.kstem.lucene.dictionary.Characters;
import org.kstem.lucene.dictionary.Script;
import org.kstem.lucene.dictionary.Switch;
import org.kstem.lucene.dictionary.Tables;
import org.kstem.lucene.engine.Text;

/** Reads the lines of a Nori user dictionary as the Python package does: a word, then any parts. */
public final class NoriRules {
  private static final int LONGEST_WORD = 100;
  private static final int LONGEST_QUOTED = 60;
  private static final int ROWS_FOR_A_BAD_ONE = 10;
  private static final int MOST_BAD_ROWS = 1000;

  /** After a Latin letter, # is part of a name. */
  private static final Pattern COMMENT = Pattern.compile("(?<![A-Za-z])#.*", Pattern.DOTALL);

  /** A comma between digits belongs to a number. */
  static final Pattern DELIMITER = Pattern.compile("[\t;]|(?<!\\d),|,(?!\\d)");

  private static final Pattern PUNCTUATED = Pattern.compile("[^\t,;]+[,;] [^\t]+");

  /** What Python reads as a tag or a quoted cell, and so must not be taken for a name. */
  private static final Pattern NOT_NORIS =
      Pattern.compile(
          "^\"|[ /,;\t](?:nn[gp]|v[va](?:-[ri])?|mag)(?:$|[,;\t])", Pattern.CASE_INSENSITIVE);

  private final Characters characters;

  /** Null for a file without the switch {@code helping-lists}, which takes Nori's rules alone. */
  private final TaggedRows taggedRows;

  public NoriRules(Tables tables) {
    characters = tables.characters;
    taggedRows = tables.isOn(Switch.HELPING_LISTS) ? new TaggedRows(tables) : null;
  }

  /**
   * One word for each form, in their order. Words that could never match, such as emoji, are left
   * out, and so is a stray bad row.
   */
  public List<UserWord> read(String source, List<String> lines) {
    Map<String, UserWord> words = new TreeMap<>();
    List<DictionaryException> faults = new ArrayList<>();
    int rows = 0;
    for (int n = 0; n < lines.size() && faults.size() <= MOST_BAD_ROWS; n++) {
      for (String line : lines.get(n).lines().toList()) {
        rows += withoutComment(line).isEmpty() ? 0 : 1;
        try {
          add(taggedRows == null ? readRule(line) : taggedRows.read(withoutComment(line)), words);
        } catch (DictionaryException e) {
          faults.add(Cells.located(source, n, e));
        }
      }
    }
    if (faults.size()
        > (taggedRows == null ? 0 : Math.min(rows / ROWS_FOR_A_BAD_ONE, MOST_BAD_ROWS))) {
      throw faults.get(0);
    }
    Cells.warnOfSkipped(faults);
    return List.copyOf(words.values());
  }

  private static void add(UserWord word, Map<String, UserWord> words) {
    if (word != null
        && word.form().indexOf(Characters.SYMBOL) < 0
        && Cells.hasLetterOrDigit(word.form())) {
      words.merge(word.form(), word, UserWord::merged);
    }
  }

  static String withoutComment(String line) {
    return COMMENT.matcher(line).replaceFirst("").strip();
  }

  private UserWord readRule(String line) {
    String rule = withoutComment(line);
    if (NOT_NORIS.matcher(rule).find()) {
      throw refused(
          rule,
          "has a tag or quotes, which Nori's rules do not; give such rows to `kstem compile`");
    }
    String[] cells = DELIMITER.split(rule, 2);
    String form = normalForm(characters, cells[0]);
    String split =
        cells.length == 1
            ? ""
            : normalForm(characters, DELIMITER.matcher(cells[1]).replaceAll(" "));
    if (split.isEmpty()) {
      return spaced(form);
    }
    if (split.replace(" ", "").equals(form.replace(" ", ""))) {
      return word(form, split);
    }
    if (PUNCTUATED.matcher(rule).matches()) {
      return spaced(normalForm(characters, rule));
    }
    throw refused(rule, "is not a word and its parts; give one word a line");
  }

  /**
   * Words after the first are its parts if they spell its beginning; otherwise all are one name.
   */
  static UserWord spaced(String text) {
    String[] halves = text.split(" ", 2);
    boolean isSplit = halves.length == 2 && halves[0].startsWith(halves[1].replace(" ", ""));
    return isSplit ? word(halves[0], halves[1]) : word(text, "");
  }

  static UserWord word(String form, String split) {
    if (form.codePointCount(0, form.length()) > LONGEST_WORD) {
      throw refused(form, "is over " + LONGEST_WORD + " characters; give one word a line");
    }
    if (form.chars().anyMatch(Character::isISOControl)) {
      throw refused(form, "holds a control character; is this a text file?");
    }
    boolean isUnsplit = split.isEmpty() || split.equals(form.replace(" ", ""));
    return new UserWord(form, isUnsplit ? List.of() : List.of(split.split(" ")), false, false);
  }

  /** As the tokenizer will see it, with one space for any white space inside. */
  static String normalForm(Characters characters, String text) {
    StringBuilder form = new StringBuilder();
    for (char character : Text.normalise(characters, text).toCharArray()) {
      if (characters.scripts[character] != Script.SPACE) {
        form.append(character);
      } else if (!form.isEmpty() && form.charAt(form.length() - 1) != ' ') {
        form.append(' ');
      }
    }
    return form.toString().strip();
  }

  static DictionaryException refused(String text, String cause) {
    return new DictionaryException(
        "'" + text.substring(0, Math.min(text.length(), LONGEST_QUOTED)) + "' " + cause);
  }
}
