package org.kstem.lucene.engine;

import org.kstem.lucene.dictionary.Lexicon;
import org.kstem.lucene.dictionary.Tables;

/** A cursor over the readings of an LD row. */
final class Row {
  private static final int DECIDED = 1;
  private static final int SETTLED = 2;
  private static final int STEP_SIZE = 4;
  private static final int BYTE = 0xFF;

  private char[] pool;
  private boolean isUsers;
  private int next;
  private int limit;
  private int flags;

  void clear() {
    next = 0;
    limit = 0;
    flags = 0;
  }

  /**
   * Start on the row of a lattice's run, whose slot in the trie is given. A user's row hides the
   * built-in one.
   */
  void open(Tables tables, Lattice lattice, int slot) {
    clear();
    Lexicon lexicon = tables.lexicon;
    int last = lexicon.endEntry(slot) - 1;
    isUsers = lattice.userRow != Lattice.NO_ROW;
    if (isUsers || last >= lexicon.firstEntry(slot) && lexicon.classOf(last) == Lexicon.ROW) {
      int offset = isUsers ? lattice.userRow : lexicon.formsOf(last);
      pool = isUsers ? tables.overlayPool : tables.pool;
      limit = offset + 1 + pool[offset];
      flags = pool[offset + 1];
      next = offset + 2;
    }
  }

  boolean isDecided() {
    return (flags & DECIDED) != 0;
  }

  boolean isSettled() {
    return (flags & SETTLED) != 0;
  }

  /** Take the next reading, which must be {@code length} units long. False at the row's end. */
  boolean read(int length, Reading reading) {
    if (next >= limit) {
      return false;
    }
    int end = next + 1 + pool[next];
    reading.clear();
    for (int at = next + 1; at + STEP_SIZE <= end; at += STEP_SIZE) {
      int forms = pool[at + 2] | pool[at + 3] << Character.SIZE;
      reading.steps[reading.count++] =
          Step.of(
              isUsers ? ~forms : forms, pool[at], pool[at + 1] & BYTE, pool[at + 1] >> Byte.SIZE);
    }
    next = end;
    return reading.length(0, reading.count) == length;
  }
}
