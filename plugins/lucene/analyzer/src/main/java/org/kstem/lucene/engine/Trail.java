package org.kstem.lucene.engine;

import java.util.Arrays;
import org.kstem.lucene.dictionary.Program;

/** How far one path through a rule has read, what it has written, and where its captures lie. */
final class Trail {
  private static final int LARGEST_VALUE = 1_000_000_000;
  private static final int TEN = 10;

  int at;
  int written;
  private char[] output = new char[64];
  private final int[] markPlaces = new int[2 * Program.CAPTURES];
  private final int[] markOutputs = new int[2 * Program.CAPTURES];

  void start(int place) {
    at = place;
    written = 0;
    Arrays.fill(markPlaces, place);
    Arrays.fill(markOutputs, 0);
  }

  void write(char[] text, int from, int to) {
    if (written + to - from > output.length) {
      output = Arrays.copyOf(output, 2 * (written + to - from));
    }
    System.arraycopy(text, from, output, written, to - from);
    written += to - from;
  }

  void mark(int mark) {
    markPlaces[mark] = at;
    markOutputs[mark] = written;
  }

  int startOf(int capture) {
    return markPlaces[2 * capture];
  }

  int endOf(int capture) {
    return markPlaces[2 * capture + 1];
  }

  char[] captured(int capture) {
    int to = Math.min(markOutputs[2 * capture + 1], written);
    return Arrays.copyOfRange(output, Math.min(markOutputs[2 * capture], to), to);
  }

  long valueOf(int capture) {
    long value = 0;
    for (char digit : captured(capture)) {
      if (digit >= '0' && digit <= '9') {
        value = Math.min(TEN * value + digit - '0', LARGEST_VALUE);
      }
    }
    return value;
  }

  /** Take away what has been written since the match ended: one term. */
  char[] takeTerm() {
    int end = written;
    written = Math.min(markOutputs[1], end);
    return Arrays.copyOfRange(output, written, end);
  }
}
