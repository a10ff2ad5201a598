package org.kstem.lucene.completion;

import java.text.Normalizer;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.kstem.lucene.Dictionary;

/**
 * Text as the keystrokes that type it. A keystroke is written as the letter that it types, so
 * whatever an input method shows on the way to a word, its keystrokes are a prefix of the word's.
 * Immutable.
 */
public final class Keyboard {
  private static final String RESOURCE = "lexicons/keyboard.tsv";

  private final Map<Character, Character> keyOfLetter = new HashMap<>();
  private final Map<Character, Character> letterOfKey = new HashMap<>();
  private final Map<Character, String> strokesOfCompound = new HashMap<>();
  private final Map<String, Character> compoundOfStrokes = new HashMap<>();
  private final Pattern syllable;

  /** Reads the layout from the dictionary's compiled file. */
  public Keyboard(Dictionary dictionary) {
    dictionary.resourceText(RESOURCE).lines().forEach(line -> read(line.strip().split("\t")));
    syllable =
        Pattern.compile(
            String.format(
                Locale.ROOT,
                "([%s])(%s)(?:(%s)(?![%s]))?",
                Letters.INITIALS,
                typings(Letters.VOWELS),
                typings(Letters.FINALS),
                Letters.VOWELS));
  }

  private void read(String[] row) {
    if (row.length < 3 || row[1].isEmpty() || row[2].isEmpty()) {
      return;
    }
    char letter = row[1].charAt(0);
    if ("key".equals(row[0])) {
      char key = row[2].charAt(0);
      keyOfLetter.put(letter, key);
      letterOfKey.put(key, letter);
      letterOfKey.putIfAbsent(Character.toUpperCase(key), letter);
    } else if ("compound".equals(row[0])) {
      strokesOfCompound.put(letter, row[2]);
      compoundOfStrokes.put(row[2], letter);
    }
  }

  /** A pattern for the keystrokes of any of these letters, those of two keys first. */
  private String typings(String letters) {
    return strokesOfCompound.entrySet().stream()
            .filter(compound -> letters.indexOf(compound.getKey()) >= 0)
            .map(compound -> Pattern.quote(compound.getValue()) + "|")
            .collect(Collectors.joining())
        + "["
        + letters
        + "]";
  }

  /** Each syllable as its keystrokes. Other characters than Hangul stay. */
  public String keystrokes(String text) {
    return spell(text, false);
  }

  /** Each syllable as its initial consonant. Other characters than Hangul stay. */
  public String initials(String text) {
    return spell(text, true);
  }

  private String spell(String text, boolean initialsOnly) {
    StringBuilder strokes = new StringBuilder();
    for (char character : Normalizer.normalize(text, Normalizer.Form.NFC).toCharArray()) {
      String letters = Letters.of(character);
      for (int i = 0; i < (initialsOnly ? 1 : letters.length()); i++) {
        char letter = letters.charAt(i);
        strokes.append(strokesOfCompound.getOrDefault(letter, String.valueOf(letter)));
      }
    }
    return strokes.toString();
  }

  /**
   * What the same keys give in the keyboard's other mode, without the text itself. A capital may be
   * Shift, or else Caps Lock or a telephone's doing, so it has two readings.
   */
  public List<String> inOtherMode(String text) {
    String lower = text.toLowerCase(Locale.ROOT);
    boolean capsLock = text.equals(text.toUpperCase(Locale.ROOT));
    Set<String> readings = new LinkedHashSet<>();
    if (text.chars().anyMatch(key -> letterOfKey.containsKey((char) key))) {
      readings.add(inHangulMode(capsLock ? lower : text));
      readings.add(inHangulMode(lower));
    }
    String strokes = keystrokes(text);
    String keys = translate(strokes, keyOfLetter);
    if (!keys.equals(strokes)) {
      readings.add(keys.toLowerCase(Locale.ROOT));
    }
    return List.copyOf(readings);
  }

  private String inHangulMode(String keys) {
    return syllable.matcher(translate(keys, letterOfKey)).replaceAll(this::compose);
  }

  private String compose(MatchResult strokes) {
    char last = strokes.group(3) == null ? 0 : letter(strokes.group(3));
    return String.valueOf(
        Letters.syllable(letter(strokes.group(1)), letter(strokes.group(2)), last));
  }

  private char letter(String strokes) {
    return compoundOfStrokes.getOrDefault(strokes, strokes.charAt(0));
  }

  private static String translate(String text, Map<Character, Character> table) {
    char[] characters = text.toCharArray();
    for (int i = 0; i < characters.length; i++) {
      characters[i] = table.getOrDefault(characters[i], characters[i]);
    }
    return new String(characters);
  }
}
