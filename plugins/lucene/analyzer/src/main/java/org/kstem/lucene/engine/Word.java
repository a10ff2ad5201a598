package org.kstem.lucene.engine;

import java.util.Arrays;
import org.kstem.lucene.dictionary.Hangul;

/** A run of Hangul as units. */
final class Word {
  /** Longer runs of Hangul or Hanja are read in pieces. */
  static final int MOST_SYLLABLES = 128;

  static final int MOST_UNITS = 2 * MOST_SYLLABLES;

  final char[] units = new char[MOST_UNITS + 1];

  /** How many syllables have begun before each unit. */
  final int[] begun = new int[MOST_UNITS + 2];

  int length;

  /** Of its first syllable in the text. */
  int offset;

  private char[] syllables;
  private int firstSyllable;

  /** The tokens will borrow the syllables. */
  void set(char[] source, int from, int to, int offsetInText) {
    int at = 0;
    for (int n = from; n < to; n++) {
      int closing = Hangul.finalOf(source[n]);
      units[at] = (char) Hangul.openUnit(source[n]);
      units[at + 1] = (char) (Hangul.OPEN_SYLLABLES + closing);
      begun[at + 1] = n - from + 1;
      begun[at + 2] = n - from + 1;
      at += closing == 0 ? 1 : 2;
    }
    units[at] = 0;
    length = at;
    offset = offsetInText;
    syllables = source;
    firstSyllable = from;
  }

  boolean isInside(int at) {
    return Hangul.isFinal(units[at]);
  }

  /** Where in the text the syllable of the unit before {@code at} ends. */
  int textEnd(int at) {
    return offset + begun[at];
  }

  /** The token for some units, as they are written. */
  Token token(int start, int end, Kind kind) {
    int first = begun[start + 1] - 1;
    if (!isInside(start) && !isInside(end)) {
      return new Token(
          syllables, firstSyllable + first, begun[end] - first, offset + first, textEnd(end), kind);
    }
    // A final without its syllable is left out, and a syllable without its final is open.
    char[] text =
        Arrays.copyOfRange(syllables, firstSyllable + begun[start], firstSyllable + begun[end]);
    if (isInside(end)) {
      text[text.length - 1] = Hangul.openSyllable(units[end - 1]);
    }
    return new Token(text, offset + first, textEnd(end), kind);
  }

  /** The token for some units, with the text of the current form if it has one. */
  Token token(int start, int end, Kind kind, Forms form) {
    if (form.textLength == 0) {
      return token(start, end, kind);
    }
    return new Token(
        form.pool,
        form.textOffset,
        form.textLength,
        offset + begun[start + 1] - 1,
        textEnd(end),
        kind);
  }
}
