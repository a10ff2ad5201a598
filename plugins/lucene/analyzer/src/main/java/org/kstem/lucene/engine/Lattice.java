package org.kstem.lucene.engine;

import org.kstem.lucene.dictionary.Costs;
import org.kstem.lucene.dictionary.Hangul;
import org.kstem.lucene.dictionary.Lexicon;
import org.kstem.lucene.dictionary.StringTable;
import org.kstem.lucene.dictionary.Table;
import org.kstem.lucene.dictionary.Tables;
import org.kstem.lucene.dictionary.WordClass;

/** The edges over some units of a word: listed entries, a user's, and guesses. */
final class Lattice {
  static final int NO_ROW = -1;

  private static final int ENTRY_SIZE = 4;

  /** They end in 0. */
  final char[] units = new char[Word.MOST_UNITS + 2];

  int length;

  /** A user's entry may be the whole stem. */
  boolean hasStem;

  /** A user's entry wins wherever it stands. */
  boolean hasOutright;

  /** The offset of the user's LD row for the whole run. */
  int userRow;

  private final Tables tables;
  private final StringTable userWords;
  private final Edges userEdges = new Edges();
  private final Guesses guesses;
  private final int[] slots = new int[Word.MOST_UNITS + 1];
  private int without;

  Lattice(Tables tables) {
    this.tables = tables;
    userWords = tables.strings(Table.USER_WORDS);
    guesses = new Guesses(tables.grammar);
  }

  /** Start on a run, and find the user's entries in it. */
  void open(Word word, int from, int to) {
    length = to - from;
    System.arraycopy(word.units, from, units, 0, length);
    units[length] = 0;
    userEdges.count = 0;
    hasStem = false;
    hasOutright = false;
    userRow = NO_ROW;
    for (int start = 0; start < length && !userWords.isEmpty(); start++) {
      int node = StringTable.ROOT;
      for (int end = start + 1; end <= length && node != StringTable.NO_NODE; end++) {
        node = userWords.follow(node, units[end - 1]);
        if (userWords.valueAt(node) != null) {
          addUserEntries(start, end, userWords.valueAt(node));
        }
      }
    }
  }

  private void addUserEntries(int start, int end, char[] entries) {
    for (int at = 0; at + ENTRY_SIZE <= entries.length; at += ENTRY_SIZE) {
      int offset = entries[at + 2] | entries[at + 3] << Character.SIZE;
      if (entries[at] == Lexicon.ROW) {
        userRow = start == 0 && end == length ? offset : userRow;
        continue;
      }
      WordClass wordClass = tables.classes[entries[at]];
      if (!tables.isPlain && (!isInside(end) || wordClass.has(WordClass.MAY_END_INSIDE))) {
        userEdges.add(
            entries[at], (short) entries[at + 1] * wordClass.weight(), ~offset, start, end);
        hasStem |= start == 0 && wordClass.has(WordClass.WHOLE_STEM);
        hasOutright |= wordClass.weight() > 1 && !wordClass.has(WordClass.WHOLE_STEM);
      }
    }
  }

  boolean isInside(int at) {
    return Hangul.isFinal(units[at]);
  }

  /** Needed before edges are listed. Those of classes with any of the flags are left out. */
  void prepare(Costs costs, int withoutFlags) {
    without = withoutFlags;
    guesses.price(units, length, costs);
  }

  void listEmptyEdges(int start, Edges edges) {
    edges.count = 0;
    listSlot(Lexicon.ROOT, start, start, edges);
  }

  /** The longest come first, so that the search can drop the others early. */
  void listEdges(int start, Edges edges) {
    edges.count = 0;
    int end = start;
    int slot = tables.lexicon.child(Lexicon.ROOT, units[end]);
    while (slot != Lexicon.NO_SLOT) {
      slots[++end] = slot;
      slot = end < length ? tables.lexicon.child(slot, units[end]) : Lexicon.NO_SLOT;
    }
    for (; end > start; end--) {
      listSlot(slots[end], start, end, edges);
    }
    for (int n = 0; n < userEdges.count; n++) {
      if (userEdges.starts[n] == start && !tables.classes[userEdges.classes[n]].has(without)) {
        edges.add(
            userEdges.classes[n], userEdges.costs[n], userEdges.forms[n], start, userEdges.ends[n]);
      }
    }
    if (!isInside(start)) {
      guesses.list(start, edges);
    }
  }

  private void listSlot(int slot, int start, int end, Edges edges) {
    Lexicon lexicon = tables.lexicon;
    int needed = isInside(end) ? WordClass.MAY_END_INSIDE : 0;
    int last = lexicon.endEntry(slot);
    for (int entry = lexicon.firstEntry(slot); entry < last; entry++) {
      int number = lexicon.classOf(entry);
      if (number != Lexicon.ROW
          && (tables.classes[number].flags() & (needed | without)) == needed) {
        edges.add(number, lexicon.costOf(entry), lexicon.formsOf(entry), start, end);
      }
    }
  }
}
