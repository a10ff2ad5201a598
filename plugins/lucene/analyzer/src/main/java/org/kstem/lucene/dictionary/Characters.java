package org.kstem.lucene.dictionary;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;

/** Each character's script and normal form. */
public final class Characters {
  /** A fold from here up means "see the mappings"; this one, "and try to compose it". */
  public static final char FOLD_MARK = 0xFFFE;

  /** What stands for any symbol that is not searched for. */
  public static final char SYMBOL = 0xFFFD;

  public static final char NOT_COMPOSED = 0;

  private static final int CODE_UNITS = 0x10000;
  private static final int UNCHANGED = -1;
  private static final int TRIPLE = 3;
  private static final int FIRST_INITIAL = 0x1100;
  private static final int FIRST_VOWEL = 0x1161;
  private static final int BEFORE_FINALS = 0x11A7;
  private static final int INITIALS = 19;
  private static final int VOWELS = 21;

  public final byte[] scripts;
  public final char[] folds;

  private final int[] firstMapped;
  private final int[] lastMapped;

  private final int[] mappedOffsets;

  private final char[] mapped;
  private final Map<Integer, Character> compositions = new HashMap<>();

  Characters(CompiledFile file) {
    scripts = file.bytes("scripts");
    folds = file.chars("folds");
    file.require(
        scripts.length == CODE_UNITS
            && folds.length == CODE_UNITS
            && IntStream.range(0, CODE_UNITS)
                .allMatch(n -> scripts[n] == Script.HANGUL == Hangul.isSyllable(n)),
        "its table of scripts is incomplete");
    int[] mappings = file.ints("mappings");
    firstMapped = column(mappings, 0);
    lastMapped = column(mappings, 1);
    mappedOffsets = column(mappings, 2);
    mapped = file.chars("mapped");
    file.require(
        Arrays.stream(mappedOffsets).allMatch(at -> at == UNCHANGED || isSequence(at)),
        "a character's mapping lies outside its section");
    char[] triples = file.chars("compositions");
    for (int at = 0; at + TRIPLE <= triples.length; at += TRIPLE) {
      compositions.put(triples[at] << Character.SIZE | triples[at + 1], triples[at + 2]);
    }
  }

  private boolean isSequence(int offset) {
    return offset >= 0 && offset < mapped.length && mapped[offset] < mapped.length - offset;
  }

  private static int[] column(int[] triples, int column) {
    return IntStream.range(0, triples.length / TRIPLE)
        .map(n -> triples[TRIPLE * n + column])
        .toArray();
  }

  /** What a code point becomes where {@link #folds} cannot say. */
  public char[] mapping(int codePoint) {
    int found = Arrays.binarySearch(firstMapped, codePoint);
    int row = found >= 0 ? found : -found - 2;
    if (row < 0 || codePoint > lastMapped[row]) {
      return new char[] {SYMBOL};
    }
    int offset = mappedOffsets[row];
    return offset == UNCHANGED
        ? Character.toChars(codePoint)
        : Arrays.copyOfRange(mapped, offset + 1, offset + 1 + mapped[offset]);
  }

  /** The one character that the two make, or {@link #NOT_COMPOSED}. */
  public char compose(char base, char mark) {
    int initial = base - FIRST_INITIAL;
    int vowel = mark - FIRST_VOWEL;
    int closing = mark - BEFORE_FINALS;
    if (initial >= 0 && initial < INITIALS && vowel >= 0 && vowel < VOWELS) {
      return Hangul.openSyllable(initial * VOWELS + vowel + 1);
    }
    if (Hangul.isSyllable(base)
        && Hangul.finalOf(base) == 0
        && closing > 0
        && closing < Hangul.FINALS) {
      return (char) (base + closing);
    }
    return compositions.getOrDefault(base << Character.SIZE | mark, NOT_COMPOSED);
  }
}
