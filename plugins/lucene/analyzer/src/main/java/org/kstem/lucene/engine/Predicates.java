package org.kstem.lucene.engine;

import org.kstem.lucene.dictionary.Lexicon;
import org.kstem.lucene.dictionary.Role;
import org.kstem.lucene.dictionary.Rule;
import org.kstem.lucene.dictionary.Switch;
import org.kstem.lucene.dictionary.Tables;
import org.kstem.lucene.dictionary.WordClass;

/** Listed predicates that a word's reading hides, and that a query requires in its place. */
final class Predicates {
  private final Tables tables;
  private final Lexicon lexicon;
  private final Chooser chooser;
  private final Terms terms;
  private final Tokens tokens;

  /** That a bare stem may cost; 0 if there is nothing to do. */
  private final int most;

  Predicates(Tables tables, Settings settings, Chooser chooser, Terms terms, Tokens tokens) {
    this.tables = tables;
    this.chooser = chooser;
    this.terms = terms;
    this.tokens = tokens;
    lexicon = tables.lexicon;
    most = settings.predicates() ? tables.number(Switch.QUERY_PREDICATES) : 0;
  }

  /** The cheapest predicate with a flag among a slot's entries. */
  int listed(int slot, int flag) {
    for (int entry = lexicon.firstEntry(slot); entry < lexicon.endEntry(slot); entry++) {
      int number = lexicon.classOf(entry);
      if (number != Lexicon.ROW
          && tables.classes[number].role() == Role.PREDICATE
          && tables.classes[number].has(flag)) {
        return entry;
      }
    }
    return Chooser.NO_ENTRY;
  }

  /** Whether or not it is indexed. */
  private Token lemma(Word word, int start, int end, int entry) {
    return terms.otherTerm(
        word,
        start,
        Step.of(lexicon.formsOf(entry), end - start, Role.PREDICATE, WordClass.INDEXED));
  }

  /** For the word last chosen, whose tokens start at {@code first}. */
  void add(Word word, Rule rule, int first) {
    if (most == 0 || chooser.isSettled) {
      return;
    }
    Reading chosen = chooser.chosen;
    boolean isUnread =
        chosen.endOfNoun(0) == chosen.count
            || chosen.role(0) == Role.PREFIX
            || chosen.hasGuess(0, chosen.count);
    if (!(rule == Rule.TEXT && isUnread && addBareStem(word, first))) {
      for (int n = 0; n + 1 < chosen.count; n++) {
        if (chosen.role(n) == Role.ADVERB) {
          addAfterAdverb(word, n, first);
        }
      }
    }
    tokens.mergeAdditions(first);
  }

  /** A stem alone, or one whose last syllable joins a noun. */
  private boolean addBareStem(Word word, int first) {
    int slot = lexicon.find(word.units, 0, word.length);
    int noun = chooser.listedNoun(slot);
    boolean isNoun = noun != Chooser.NO_ENTRY;
    int stem = listed(slot, WordClass.INDEXED);
    if (stem != Chooser.NO_ENTRY) {
      int cost = lexicon.costOf(stem);
      if (cost > most || isNoun && lexicon.costOf(noun) <= cost + most) {
        return false;
      }
      requireInstead(lemma(word, 0, word.length, stem), first);
      return true;
    }
    int at = word.length - (word.isInside(word.length - 1) ? 2 : 1);
    stem =
        at == 0 || isNoun
            ? Chooser.NO_ENTRY
            : listed(lexicon.find(word.units, at, word.length), WordClass.JOINS_NOUN);
    if (stem == Chooser.NO_ENTRY) {
      return false;
    }
    requireInstead(word.token(0, at, Kind.NOUN).glued(lemma(word, at, word.length, stem)), first);
    return true;
  }

  /** An adverb and a predicate that gives no term may be listed as one. */
  private void addAfterAdverb(Word word, int adverb, int first) {
    Reading chosen = chooser.chosen;
    long light = chosen.steps[adverb + 1];
    if (Step.role(light) != Role.ENDING && Step.has(light, WordClass.INDEXED)
        || Step.length(light) == 0) {
      return;
    }
    int start = chosen.length(0, adverb);
    int last = adverb + 2;
    int end = chosen.length(0, last);
    int entry = listed(lexicon.find(word.units, start, end), WordClass.INDEXED);
    if (entry != Chooser.NO_ENTRY) {
      Token lemma = lemma(word, start, end, entry);
      while (last < chosen.count && chosen.role(last) == Role.ENDING) {
        last++;
      }
      lemma.end = word.textEnd(chosen.length(0, last));
      requireInstead(lemma, first);
    }
  }

  private void requireInstead(Token predicate, int first) {
    for (int n = first; n < tokens.count(); n++) {
      Token token = tokens.get(n);
      if (token.start >= predicate.start && token.start < predicate.end) {
        token.waive();
      }
    }
    tokens.addAddition(predicate, Token.REQUIRED);
  }
}
