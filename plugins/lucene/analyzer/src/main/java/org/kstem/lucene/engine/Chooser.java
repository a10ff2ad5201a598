package org.kstem.lucene.engine;

import org.kstem.lucene.dictionary.Costs;
import org.kstem.lucene.dictionary.Lexicon;
import org.kstem.lucene.dictionary.Role;
import org.kstem.lucene.dictionary.Rule;
import org.kstem.lucene.dictionary.Tables;
import org.kstem.lucene.dictionary.WordClass;

/** Chooses one reading: a user's entry, else an LD row, else the lowest cost. */
final class Chooser {
  static final int NO_ENTRY = -1;

  private static final int LONGEST_UNSPLIT = 2;

  /** The last word's search, its reading, and the readings that its row leaves open. */
  final Viterbi wordSearch;

  final Reading chosen = new Reading();
  final Row openReadings = new Row();
  boolean isByRow;

  /** By a person: it has no rivals. */
  boolean isSettled;

  /** The last noun's search, and its parts. */
  final Viterbi nounSearch;

  final Reading parts = new Reading();

  private final Tables tables;
  private final boolean isOld;
  private final Row nounRow = new Row();

  Chooser(Tables tables, Settings settings) {
    this.tables = tables;
    isOld = settings.isOld();
    wordSearch = new Viterbi(tables);
    nounSearch = new Viterbi(tables);
  }

  /** The cheapest path through a search's open lattice; no steps if there is none. */
  void readCheapest(Viterbi viterbi, Rule rule, Reading reading) {
    Costs costs = rule == Rule.COMPOUND && !isOld ? tables.splitCosts : tables.costs;
    int without = isOld ? WordClass.NEW : 0;
    // Looking ahead could drop every node before an entry that must win.
    Viterbi.Pruning pruning =
        viterbi.lattice.hasOutright ? Viterbi.Pruning.AT_ENDS : Viterbi.Pruning.AHEAD;
    reading.clear();
    if (viterbi.lattice.hasStem && viterbi.search(rule, costs, without, Viterbi.Pruning.FROM_STEM)
        || viterbi.search(rule, costs, without | WordClass.WHOLE_STEM, pruning)) {
      viterbi.readPath(viterbi.best, reading);
    }
  }

  void choose(Word word, Rule rule) {
    Lattice lattice = wordSearch.lattice;
    lattice.open(word, 0, word.length);
    openReadings.clear();
    isByRow = false;
    isSettled = true;
    boolean mayBeUsers = lattice.hasStem || lattice.hasOutright;
    if (mayBeUsers) {
      readCheapest(wordSearch, rule, chosen);
      if (chosen.byUser) {
        return;
      }
    }
    if (rule == Rule.TEXT) {
      openReadings.open(tables, lattice, tables.lexicon.find(word.units, 0, word.length));
    }
    if (openReadings.isDecided()) {
      if (!openReadings.read(word.length, chosen)) {
        throw tables.damaged("an LD row does not spell its word", null);
      }
      isByRow = true;
      isSettled = openReadings.isSettled();
      return;
    }
    if (!mayBeUsers) {
      readCheapest(wordSearch, rule, chosen);
    }
    isSettled = chosen.count == 0;
    if (isSettled) {
      chosen.setNoun(word.length, Step.NO_FORMS, WordClass.WHOLE_STEM); // so that it is not split
    } else if (rule == Rule.AFTER_NUMBER
        && !isOld
        && (chosen.role(0) == Role.BOUND || chosen.role(0) == Role.SUFFIX)) {
      chosen.steps[0] = Step.withRole(chosen.steps[0], Role.OTHER); // a counter
    }
  }

  /**
   * Find a noun's {@link #parts}. Returns whether they are the path of a search that no user's
   * entry won.
   */
  boolean split(Word word, int start, int end, boolean maySearch) {
    Lattice lattice = nounSearch.lattice;
    lattice.open(word, start, end);
    if ((lattice.hasStem || lattice.hasOutright) && !word.isInside(start)) {
      readCheapest(nounSearch, Rule.COMPOUND, parts);
      if (parts.byUser && parts.isNominal()) {
        return false;
      }
    }
    int slot = tables.lexicon.find(word.units, start, end);
    nounRow.open(tables, lattice, slot);
    if (nounRow.isDecided()
        && (isOld || nounRow.isSettled())
        && nounRow.read(end - start, parts)
        && parts.endOfNoun(0) == parts.count) {
      return false;
    }
    int entry = listedNoun(slot);
    boolean isLong = isOld || word.begun[end] - word.begun[start] > LONGEST_UNSPLIT;
    if (entry == NO_ENTRY && maySearch && isLong && !word.isInside(start)) {
      readCheapest(nounSearch, Rule.COMPOUND, parts);
      if (parts.isNominal()) {
        return true;
      }
    }
    parts.setNoun(
        end - start, entry == NO_ENTRY ? Step.NO_FORMS : tables.lexicon.formsOf(entry), 0);
    return false;
  }

  /** The cheapest noun among a slot's entries. */
  int listedNoun(int slot) {
    Lexicon lexicon = tables.lexicon;
    for (int entry = lexicon.firstEntry(slot); entry < lexicon.endEntry(slot); entry++) {
      int number = lexicon.classOf(entry);
      if (number != Lexicon.ROW
          && tables.classes[number].role() == Role.NOUN
          && !(isOld && tables.classes[number].has(WordClass.NEW))) {
        return entry;
      }
    }
    return NO_ENTRY;
  }
}
