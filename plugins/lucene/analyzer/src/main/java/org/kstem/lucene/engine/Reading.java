package org.kstem.lucene.engine;

import org.kstem.lucene.dictionary.Role;
import org.kstem.lucene.dictionary.WordClass;

/** The steps of a path or of an LD row. */
final class Reading {
  /** An empty edge may stand at each boundary. */
  static final int MOST_STEPS = 2 * Word.MOST_UNITS + 1;

  final long[] steps = new long[MOST_STEPS];
  int count;

  /** It holds an entry that wins outright. */
  boolean byUser;

  void clear() {
    count = 0;
    byUser = false;
  }

  void setNoun(int length, int forms, int flags) {
    clear();
    steps[count++] = Step.of(forms, length, Role.NOUN, WordClass.INDEXED | flags);
  }

  int role(int number) {
    return Step.role(steps[number]);
  }

  /**
   * Where the nominal steps from {@code first} on end, if there is a noun among them; else {@code
   * first}.
   */
  int endOfNoun(int first) {
    boolean hasNoun = false;
    int end = first;
    for (; end < count && role(end) <= Role.BOUND; end++) {
      hasNoun |= role(end) == Role.NOUN;
    }
    return hasNoun ? end : first;
  }

  /** In units. */
  int length(int first, int end) {
    int length = 0;
    for (int n = first; n < end; n++) {
      length += Step.length(steps[n]);
    }
    return length;
  }

  boolean hasGuess(int first, int end) {
    long all = 0;
    for (int n = first; n < end; n++) {
      all |= steps[n];
    }
    return Step.has(all, WordClass.GUESSED);
  }

  boolean isNominal() {
    for (int n = 0; n < count; n++) {
      if (role(n) > Role.BOUND) {
        return false;
      }
    }
    return count > 0;
  }
}
