package org.kstem.lucene.dictionary;

/** The trie of spellings, and their entries. */
public final class Lexicon {
  public static final int ROOT = 0;
  public static final int NO_SLOT = -1;

  /** The class of an entry that is an LD row. */
  public static final int ROW = 0xFFFF;

  private static final int MOST_ENTRIES = 64;
  private static final int ENTRY_MASK = (1 << 24) - 1;
  private static final int LABEL_BITS = 9;
  private static final int LABEL_MASK = (1 << LABEL_BITS) - 1;

  private final int[] slots;
  private final int[] entries;
  private final int slotCount;

  Lexicon(CompiledFile file, int classes) {
    slots = file.ints("trie");
    entries = file.ints("entries");
    slotCount = slots.length / 2 - 1;
    boolean isSound = slotCount > 0 && firstEntry(slotCount) <= entries.length / 2;
    for (int slot = 0; isSound && slot < slotCount; slot++) {
      long count = (long) endEntry(slot) - firstEntry(slot);
      isSound = count >= 0 && count <= MOST_ENTRIES;
    }
    for (int entry = 0; isSound && entry < entries.length / 2; entry++) {
      isSound = classOf(entry) < classes || classOf(entry) == ROW;
    }
    file.require(isSound, "its trie names an entry or class that it lacks");
  }

  /** The slot that a unit leads to, or {@link #NO_SLOT}. */
  public int child(int slot, int unit) {
    int base = slots[2 * slot] >>> LABEL_BITS;
    int child = base + unit;
    return base != 0 && child < slotCount && (slots[2 * child] & LABEL_MASK) == unit
        ? child
        : NO_SLOT;
  }

  /** The slot that these units spell, or {@link #NO_SLOT}. */
  public int find(char[] units, int from, int to) {
    int slot = ROOT;
    for (int at = from; at < to && slot != NO_SLOT; at++) {
      slot = child(slot, units[at]);
    }
    return slot;
  }

  /** The slot that these syllables lead to from another. Either may be {@link #NO_SLOT}. */
  public int followSyllables(int start, char[] syllables, int from, int to) {
    int slot = start;
    for (int at = from; at < to && slot != NO_SLOT; at++) {
      int closing = Hangul.finalOf(syllables[at]);
      slot =
          Hangul.isSyllable(syllables[at]) ? child(slot, Hangul.openUnit(syllables[at])) : NO_SLOT;
      if (closing != 0 && slot != NO_SLOT) {
        slot = child(slot, Hangul.OPEN_SYLLABLES + closing);
      }
    }
    return slot;
  }

  public int firstEntry(int slot) {
    return slot == NO_SLOT ? 0 : slots[2 * slot + 1] & ENTRY_MASK;
  }

  public int endEntry(int slot) {
    return slot == NO_SLOT ? 0 : firstEntry(slot + 1);
  }

  public int classOf(int entry) {
    return (char) entries[2 * entry];
  }

  public int costOf(int entry) {
    return entries[2 * entry] >> Short.SIZE;
  }

  public int formsOf(int entry) {
    return entries[2 * entry + 1];
  }
}
