package org.kstem.lucene.dictionary;

import java.util.Arrays;

/** The readings of Hanja. */
public final class Hanja {
  private static final int LONGEST = 4;
  private static final int READING = LONGEST;
  private static final int FLAGS = 2 * LONGEST;
  private static final int ROW_SIZE = FLAGS + 2;
  private static final int NEW = 1 << 28;
  private static final int SURNAME = 1 << 29;
  private static final int SURNAMED_LENGTH = 3;
  private static final int NO_ROW = -1;

  private final char[] rows;

  Hanja(CompiledFile file) {
    rows = file.chars("hanja");
    file.require(rows.length % ROW_SIZE == 0, "its table of Hanja is incomplete");
  }

  /** One syllable for each character; a character without a reading stays as it is. */
  public char[] read(char[] text, int from, int to, boolean isOld) {
    char[] run = Arrays.copyOfRange(text, from, to);
    char[] syllables = run.clone();
    int at = 0;
    while (at < run.length) {
      int row = bestRow(run, at, isOld);
      int length = row == NO_ROW ? 1 : Math.max(1, matched(row, run, at));
      if (row != NO_ROW) {
        boolean isInitial =
            length == 1 && (at == 0 || (flags(row) >> Hangul.finalOf(syllables[at - 1]) & 1) != 0);
        System.arraycopy(rows, row + READING + (isInitial ? 1 : 0), syllables, at, length);
      }
      at += length;
    }
    return syllables;
  }

  private int bestRow(char[] run, int at, boolean isOld) {
    int best = NO_ROW;
    int longest = 0;
    for (int row = firstRow(run[at]); row < rows.length && rows[row] == run[at]; row += ROW_SIZE) {
      int length = matched(row, run, at);
      // A surname's row follows the character's own.
      boolean isBetter =
          (flags(row) & SURNAME) != 0 ? at == 0 && run.length == SURNAMED_LENGTH : length > longest;
      if (isBetter && !(isOld && (flags(row) & NEW) != 0)) {
        best = row;
        longest = Math.max(length, 1);
      }
    }
    return best;
  }

  private int firstRow(char character) {
    int low = 0;
    int high = rows.length / ROW_SIZE;
    while (low < high) {
      int middle = low + high >>> 1;
      if (rows[middle * ROW_SIZE] < character) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low * ROW_SIZE;
  }

  /** The length of the row's word, if the run has it there; else 0. */
  private int matched(int row, char[] run, int at) {
    int length = 0;
    for (; length < LONGEST && rows[row + length] != 0; length++) {
      if (at + length == run.length || rows[row + length] != run[at + length]) {
        return 0;
      }
    }
    return length;
  }

  private int flags(int row) {
    return rows[row + FLAGS] | rows[row + FLAGS + 1] << Character.SIZE;
  }
}
