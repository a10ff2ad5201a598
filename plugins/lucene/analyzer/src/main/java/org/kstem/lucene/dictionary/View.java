package org.kstem.lucene.dictionary;

/** A bit for each view that a form may belong to. */
public final class View {
  public static final int OLD = 2;
  public static final int WITH_WHOLE = 4;
  public static final int WRITTEN = 8;
  public static final int FOLDED = 16;

  private View() {}

  /** The view of what the index holds beside the terms of a view. */
  public static int added(int view) {
    return view == OLD ? 0 : view << 2;
  }
}
