package org.kstem.lucene.engine;

/** As much of an edge as the terms depend on, packed in a long: forms, length, role and flags. */
final class Step {
  /**
   * An offset in the pool, or the complement of one in the overlay's. The pool starts with none.
   */
  static final int NO_FORMS = 0;

  private static final int LENGTH_SHIFT = 16;
  private static final int FLAGS_SHIFT = 8;
  private static final int BYTE = 0xFF;

  private Step() {}

  static long of(int forms, int length, int role, int flags) {
    return (long) forms << Integer.SIZE
        | (long) length << LENGTH_SHIFT
        | flags << FLAGS_SHIFT
        | role;
  }

  static int forms(long step) {
    return (int) (step >> Integer.SIZE);
  }

  /** In units. */
  static int length(long step) {
    return (int) step >>> LENGTH_SHIFT;
  }

  static int role(long step) {
    return (int) step & BYTE;
  }

  static boolean has(long step, int flag) {
    return (step >> FLAGS_SHIFT & flag) != 0;
  }

  static long withRole(long step, int role) {
    return step & ~BYTE | role;
  }
}
