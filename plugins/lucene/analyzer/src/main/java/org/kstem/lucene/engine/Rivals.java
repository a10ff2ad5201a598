package org.kstem.lucene.engine;

import java.util.Arrays;
import org.kstem.lucene.Options.Mode;
import org.kstem.lucene.dictionary.Lexicon;
import org.kstem.lucene.dictionary.Parameters;
import org.kstem.lucene.dictionary.Role;
import org.kstem.lucene.dictionary.Rule;
import org.kstem.lucene.dictionary.Switch;
import org.kstem.lucene.dictionary.Tables;
import org.kstem.lucene.dictionary.WordClass;

/** The terms of a word's other good readings. */
final class Rivals {
  /** Places in a word are bits of a long. */
  private static final int MOST_UNITS = Long.SIZE;

  /** The slack of a reading that an LD row leaves open, which every margin allows. */
  private static final int OPEN = -1;

  private final Tables tables;
  private final Parameters margins;
  private final Mode mode;
  private final Chooser chooser;
  private final Nouns nouns;
  private final Terms terms;
  private final Tokens tokens;
  private final Reading reading = new Reading();

  /** By the unit where each rival noun starts, a bit for its length. */
  private final long[] rivalNouns = new long[MOST_UNITS];

  /** A bit for each unit where the chosen reading starts a word, as a rival must. */
  private long starts;

  /** Of the noun that the chosen reading starts with, or 0; and whether it holds no guess. */
  private int chosenEnd;

  private boolean isListed;

  /** Whether a query takes the word for a noun alone. */
  private boolean isBareNoun;

  Rivals(Tables tables, Mode mode, Chooser chooser, Nouns nouns, Terms terms, Tokens tokens) {
    this.tables = tables;
    this.mode = mode;
    this.chooser = chooser;
    this.nouns = nouns;
    this.terms = terms;
    this.tokens = tokens;
    margins = tables.parameters;
  }

  /** For the word last chosen, whose tokens start at {@code first}. */
  void add(Word word, Rule rule, int first) {
    Reading chosen = chooser.chosen;
    int nounSteps = chosen.endOfNoun(0);
    boolean mayBeBare = rule == Rule.TEXT && nounSteps < chosen.count;
    if (chooser.isSettled
        || word.length >= MOST_UNITS
        || word.begun[word.length] > margins.longestRivalled()
        || mode == Mode.QUERY && !mayBeBare) {
      return;
    }
    chosenEnd = chosen.length(0, nounSteps);
    isListed = !chosen.hasGuess(0, nounSteps);
    starts = wordStarts(chosen);
    isBareNoun = false;
    Arrays.fill(rivalNouns, 0, word.length, 0);
    addDeterminer(word, chosen);
    noteReadings(word, rule);
    if (rule == Rule.TEXT && mode == Mode.INDEX) {
      noteDeclinedNouns(word);
    }
    if (isBareNoun && mayBeBare) {
      for (int n = first; n < tokens.count(); n++) {
        tokens.get(n).waive();
      }
      addNoun(word, 0, word.length, Token.REQUIRED);
      rivalNouns[0] &= ~(1L << word.length);
    }
    rivalNouns[0] &= ~(1L << chosenEnd);
    for (int start = 0; start < word.length && mode == Mode.INDEX; start++) {
      for (long lengths = rivalNouns[start]; lengths != 0; lengths &= lengths - 1) {
        addNoun(word, start, start + Long.numberOfTrailingZeros(lengths), 0);
      }
    }
  }

  /** One that gives no term before a noun. Written apart, a query requires it. */
  private void addDeterminer(Word word, Reading chosen) {
    long opening = chosen.steps[0];
    if (Step.role(opening) == Role.OTHER
        && !Step.has(opening, WordClass.INDEXED)
        && Step.length(opening) > 0
        && chosen.endOfNoun(1) > 1
        && tables.isOn(Switch.INNER_PARTS)) {
      tokens.addAddition(word.token(0, Step.length(opening), Kind.NOUN), 0);
    }
  }

  private static long wordStarts(Reading chosen) {
    long found = 1;
    int at = 0;
    int n = 0;
    while (n < chosen.count) {
      int next = Math.max(chosen.endOfNoun(n), n + 1);
      found |= chosen.role(n) < Role.ENDING ? 1L << at : 0;
      at += chosen.length(n, next);
      n = next;
    }
    return found;
  }

  private void noteReadings(Word word, Rule rule) {
    Viterbi viterbi = chooser.wordSearch;
    if (chooser.isByRow) {
      chooser.readCheapest(viterbi, rule, reading);
    }
    int count = viterbi.findNear(margins.widestMargin());
    for (int n = 0; n < count; n++) {
      int node = viterbi.near(n);
      if (viterbi.opensPath(node)) {
        viterbi.readPath(node, reading);
        noteReading(word, viterbi.slack(node));
      }
    }
    while (chooser.openReadings.read(word.length, reading)) {
      noteReading(word, OPEN);
    }
  }

  private void noteReading(Word word, int slack) {
    int at = 0;
    int n = 0;
    while (n < reading.count) {
      int last = reading.endOfNoun(n);
      int next = Math.max(last, n + 1);
      int end = at + reading.length(n, next);
      if ((starts >> at & 1) != 0) {
        if (last > n && end > at) {
          noteNoun(word, at, end, n, last, slack);
        } else {
          noteOther(word, at, n, slack);
        }
      }
      n = next;
      at = end;
    }
  }

  private void noteNoun(Word word, int start, int end, int first, int last, int slack) {
    boolean isGuessed = reading.hasGuess(first, last);
    if (slack <= nounMargin(word, start, end, isGuessed)) {
      rivalNouns[start] |= 1L << end - start;
    }
    if (last - first == reading.count) {
      isBareNoun |=
          slack
              <= (isGuessed || last > 1
                  ? margins.guessedQueryMargin()
                  : margins.listedQueryMargin());
    }
  }

  private int nounMargin(Word word, int start, int end, boolean isGuessed) {
    if (start == 0 && end < chosenEnd && isListed) {
      return chooser.isByRow ? OPEN : margins.shorterMargin();
    }
    if (word.begun[end] - word.begun[start] < 2) {
      return margins.syllableMargin();
    }
    return isGuessed ? margins.guessedMargin() : margins.listedMargin();
  }

  /** A predicate that ends inside the chosen noun, before another word, is seldom meant. */
  private int predicateMargin(int number) {
    int next = number + 1;
    while (next < reading.count && reading.role(next) == Role.ENDING) {
      next++;
    }
    boolean isInside =
        number == 0
            && next < reading.count
            && reading.role(next) != Role.PARTICLE
            && reading.length(0, next) < chosenEnd;
    if (!isInside || !tables.isOn(Switch.INNER_PARTS)) {
      return margins.predicateMargin();
    }
    return isListed ? OPEN : margins.otherMargin();
  }

  private void noteOther(Word word, int at, int number, int slack) {
    boolean isPredicate = reading.role(number) == Role.PREDICATE;
    int margin = isPredicate ? predicateMargin(number) : margins.otherMargin();
    Token term =
        mode == Mode.INDEX && slack <= margin
            ? terms.otherTerm(word, at, reading.steps[number])
            : null;
    if (term != null) {
      int last = number + 1;
      while (isPredicate && last < reading.count && reading.role(last) == Role.ENDING) {
        last++;
      }
      term.end = word.textEnd(at + reading.length(number, last));
      tokens.addAddition(term, 0);
    }
  }

  /** However rare a listed noun is, the word may be that noun with a particle. */
  private void noteDeclinedNouns(Word word) {
    Lexicon lexicon = tables.lexicon;
    int shortest = chooser.isByRow && isListed ? chosenEnd : 0;
    int slot = Lexicon.ROOT;
    for (int end = 1; end < word.length && slot != Lexicon.NO_SLOT; end++) {
      slot = lexicon.child(slot, word.units[end - 1]);
      if (word.isInside(end)
          || end < shortest
          || end == chosenEnd
          || word.begun[end] < 2 && isListed) {
        continue;
      }
      int noun = chooser.listedNoun(slot);
      if (noun != Chooser.NO_ENTRY
          && hasParticle(
              lexicon.find(word.units, end, word.length), tables.classes[lexicon.classOf(noun)])) {
        rivalNouns[0] |= 1L << end;
      }
    }
  }

  private boolean hasParticle(int slot, WordClass noun) {
    Lexicon lexicon = tables.lexicon;
    int free = tables.classes[tables.grammar.endClass].needs();
    for (int entry = lexicon.firstEntry(slot);
        entry < lexicon.endEntry(slot) && lexicon.classOf(entry) != Lexicon.ROW;
        entry++) {
      WordClass particle = tables.classes[lexicon.classOf(entry)];
      if (particle.role() == Role.PARTICLE
          && (particle.needs() & noun.offers()) != 0
          && (particle.offers() & free) != 0) {
        return true;
      }
    }
    return false;
  }

  private void addNoun(Word word, int start, int end, int flags) {
    for (Token term : nouns.split(word, start, end, false)) {
      tokens.addAddition(term, flags);
    }
  }
}
