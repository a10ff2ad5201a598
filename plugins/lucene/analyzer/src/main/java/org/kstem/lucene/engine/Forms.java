package org.kstem.lucene.engine;

import java.util.Objects;
import org.kstem.lucene.dictionary.Role;
import org.kstem.lucene.dictionary.Tables;
import org.kstem.lucene.dictionary.View;

/** A cursor over the forms of a step. */
final class Forms {
  private static final char[] AS_WRITTEN = {View.OLD | View.WRITTEN | View.FOLDED, 0};
  private static final int HEADER = 2;
  private static final int BYTE = 0xFF;

  char[] pool;
  int textOffset;

  /** 0 for "as written". */
  int textLength;

  /** In the step's units. */
  int start;

  int end;

  private final Tables tables;
  private int views;
  private int next;
  private int limit;
  private int stepLength;

  Forms(Tables tables) {
    this.tables = tables;
  }

  private void open(long step) {
    int forms = Step.forms(step);
    pool = forms < 0 ? tables.overlayPool : tables.pool;
    next = (forms < 0 ? ~forms : forms) + 1;
    limit = next + pool[next - 1];
    Objects.checkFromToIndex(next, limit, pool.length);
    stepLength = Step.length(step);
  }

  /** Start on a step inside a noun. One without forms is as written, if it gives a term at all. */
  void openInNoun(long step, boolean givesTerm) {
    open(step);
    if (Step.role(step) != Role.NOUN || next == limit) {
      pool = AS_WRITTEN;
      next = 0;
      limit = givesTerm ? AS_WRITTEN.length : 0;
    }
  }

  /** Move to a step's first form in a view, or else to "as written". */
  Forms firstInView(long step, int view) {
    open(step);
    while (advance()) {
      if (isIn(view)) {
        return this;
      }
    }
    textLength = 0;
    return this;
  }

  boolean hasView(long step, int view) {
    open(step);
    while (advance()) {
      if (isIn(view)) {
        return true;
      }
    }
    return false;
  }

  boolean advance() {
    if (limit - next < HEADER) {
      return false;
    }
    views = pool[next] & BYTE;
    textLength = pool[next] >> Byte.SIZE;
    start = pool[next + 1] & BYTE;
    end = pool[next + 1] > BYTE ? pool[next + 1] >> Byte.SIZE : stepLength;
    textOffset = next + HEADER;
    next = textOffset + textLength;
    return next <= limit && start < end && end <= stepLength;
  }

  boolean isIn(int view) {
    return (views & view) != 0;
  }
}
