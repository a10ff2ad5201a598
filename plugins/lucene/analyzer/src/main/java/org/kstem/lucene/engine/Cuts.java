package org.kstem.lucene.engine;

import java.util.Arrays;
import org.kstem.lucene.dictionary.Rule;

/**
 * The places where a window of text can be cut without changing any token: those between two of the
 * scanner's steps that nothing which was read as one bridges.
 */
final class Cuts {
  private static final Rule[] RULES = Rule.values();
  private static final int BETWEEN_STEPS = 0x10;
  private static final int IN_WORD = 0x20;
  private static final int BRIDGED = 0x40;
  private static final int RULE_MASK = 0xF;

  private byte[] places = new byte[0];

  void clear(int length) {
    if (places.length <= length) {
      places = new byte[length + length / 2 + 1];
    }
    Arrays.fill(places, 0, length + 1, (byte) 0);
  }

  /** Note the scanner's state before a step. */
  void mark(int at, Rule rule, boolean inWord) {
    places[at] |= (byte) (BETWEEN_STEPS | rule.ordinal() | (inWord ? IN_WORD : 0));
  }

  void bridge(int start, int end) {
    for (int at = start + 1; at < end; at++) {
      places[at] |= BRIDGED;
    }
  }

  /** Keep only the cuts that another reading of the text has too, with the same state. */
  void keepShared(Cuts other, int length) {
    for (int at = 0; at <= length; at++) {
      places[at] |= (byte) (places[at] == other.places[at] ? 0 : BRIDGED);
    }
  }

  /**
   * The last true cut after {@code from} and up to {@code limit}; failing that, the least harmful.
   */
  int choose(int from, int limit) {
    for (int mask : new int[] {BETWEEN_STEPS | BRIDGED, BETWEEN_STEPS}) {
      for (int at = limit; at > from; at--) {
        if ((places[at] & mask) == BETWEEN_STEPS) {
          return at;
        }
      }
    }
    int at = limit;
    while ((places[at] & BETWEEN_STEPS) == 0) {
      at++;
    }
    return at;
  }

  Rule ruleAt(int at) {
    return RULES[places[at] & RULE_MASK];
  }

  boolean isInWord(int at) {
    return (places[at] & IN_WORD) != 0;
  }
}
