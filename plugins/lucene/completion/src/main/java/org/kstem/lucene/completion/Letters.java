package org.kstem.lucene.completion;

import java.text.Normalizer;
import java.util.HashMap;
import java.util.Map;

/** The arithmetic between Hangul syllables and the letters that a keyboard types. */
final class Letters {
  static final String INITIALS = named(0x1100, 19);
  static final String VOWELS = named(0x1161, 21);
  static final String FINALS = named(0x11A8, 27);

  private static final int FIRST_SYLLABLE = 0xAC00;
  private static final int ENDINGS = FINALS.length() + 1;
  private static final int SYLLABLES = INITIALS.length() * VOWELS.length() * ENDINGS;
  private static final Map<Character, Character> VARIANTS = variants();

  private Letters() {}

  /** The two or three letters of a syllable, the usual form of a letter, or else the character. */
  static String of(char character) {
    int number = character - FIRST_SYLLABLE;
    if (number < 0 || number >= SYLLABLES) {
      return String.valueOf(VARIANTS.getOrDefault(character, character));
    }
    int open = number / ENDINGS;
    int ending = number % ENDINGS;
    String letters =
        String.valueOf(INITIALS.charAt(open / VOWELS.length()))
            + VOWELS.charAt(open % VOWELS.length());
    return ending == 0 ? letters : letters + FINALS.charAt(ending - 1);
  }

  /** A last letter that is no final gives an open syllable. */
  static char syllable(char initial, char vowel, char last) {
    int open = INITIALS.indexOf(initial) * VOWELS.length() + VOWELS.indexOf(vowel);
    return (char) (FIRST_SYLLABLE + open * ENDINGS + FINALS.indexOf(last) + 1);
  }

  /** Unicode ties a conjoining jamo to its letter by name alone. */
  private static String named(int first, int count) {
    StringBuilder letters = new StringBuilder();
    for (int jamo = first; jamo < first + count; jamo++) {
      String name = Character.getName(jamo).replaceFirst(" \\w+SEONG ", " LETTER ");
      letters.appendCodePoint(Character.codePointOf(name));
    }
    return letters.toString();
  }

  /** Conjoining jamo, and the others that NFKC makes of letters. */
  private static Map<Character, Character> variants() {
    Map<Character, Character> variants = new HashMap<>();
    for (char letter : (INITIALS + VOWELS + FINALS).toCharArray()) {
      String folded = Normalizer.normalize(String.valueOf(letter), Normalizer.Form.NFKC);
      variants.put(folded.charAt(0), letter);
    }
    for (int i = 0; i < FINALS.length(); i++) {
      variants.put((char) (0x11A8 + i), FINALS.charAt(i));
    }
    return variants;
  }
}
