package org.kstem.lucene.dictionary;

/** Hangul as units: open syllables and final consonants. */
public final class Hangul {
  public static final int FIRST_SYLLABLE = 0xAC00;
  public static final int SYLLABLES = 11_172;
  public static final int OPEN_SYLLABLES = 399;

  /** With "none", which is 0. */
  public static final int FINALS = 28;

  private Hangul() {}

  public static boolean isSyllable(int character) {
    return character >= FIRST_SYLLABLE && character < FIRST_SYLLABLE + SYLLABLES;
  }

  public static boolean isFinal(int unit) {
    return unit > OPEN_SYLLABLES;
  }

  public static int openUnit(int syllable) {
    return (syllable - FIRST_SYLLABLE) / FINALS + 1;
  }

  public static int finalOf(int syllable) {
    return (syllable - FIRST_SYLLABLE) % FINALS;
  }

  public static char openSyllable(int unit) {
    return (char) (FIRST_SYLLABLE + (unit - 1) * FINALS);
  }

  /** Anything but a syllable stays as it is. */
  public static String toUnits(String text) {
    StringBuilder units = new StringBuilder();
    for (char character : text.toCharArray()) {
      units.append(isSyllable(character) ? (char) openUnit(character) : character);
      if (isSyllable(character) && finalOf(character) != 0) {
        units.append((char) (OPEN_SYLLABLES + finalOf(character)));
      }
    }
    return units.toString();
  }
}
