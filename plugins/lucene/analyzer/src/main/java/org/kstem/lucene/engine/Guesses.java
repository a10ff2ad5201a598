package org.kstem.lucene.engine;

import java.util.Arrays;
import org.kstem.lucene.dictionary.Costs;
import org.kstem.lucene.dictionary.Grammar;
import org.kstem.lucene.dictionary.Hangul;

/** The edges that guess at unknown nouns. Running sums make each one's cost two look-ups. */
final class Guesses {
  private static final int SIZE = Word.MOST_SYLLABLES * Costs.GUESSES;

  private final Grammar grammar;

  /** By syllable, then guess: its cost as the first, less that of all up to it as inner ones. */
  private final int[] opening = new int[SIZE];

  /** Its cost as the last of several, with that of all before it as inner ones. */
  private final int[] closing = new int[SIZE];

  private final int[] alone = new int[SIZE];
  private final int[] classes = new int[SIZE];
  private final int[] inside = new int[Costs.GUESSES];
  private final int[] syllableAt = new int[Word.MOST_UNITS];
  private final int[] ends = new int[Word.MOST_SYLLABLES];
  private Costs costs;
  private int syllables;

  Guesses(Grammar grammar) {
    this.grammar = grammar;
  }

  void price(char[] units, int length, Costs prices) {
    costs = prices;
    Arrays.fill(inside, 0);
    syllables = 0;
    int before = 0;
    int at = 0;
    while (at < length) {
      int last = Hangul.isFinal(units[at + 1]) ? units[at + 1] - Hangul.OPEN_SYLLABLES : 0;
      int syllable = Hangul.openSyllable(units[at]) + last;
      int pair = at == 0 ? 0 : costs.findPair(before, syllable);
      for (int guess = 0; guess < Costs.GUESSES; guess++) {
        int cell = syllables * Costs.GUESSES + guess;
        int asFirst = costs.ofSyllable(syllable, guess, Costs.FIRST);
        int asLast = costs.ofSyllable(syllable, guess, Costs.LAST);
        alone[cell] = asFirst + asLast;
        closing[cell] = inside[guess] + asLast + costs.ofPair(pair, guess);
        inside[guess] += costs.ofSyllable(syllable, guess, Costs.INSIDE);
        opening[cell] = asFirst - inside[guess];
        classes[cell] = grammar.guessClass(guess, last);
      }
      syllableAt[at] = syllables;
      at += last == 0 ? 1 : 2;
      ends[syllables++] = at;
      before = syllable;
    }
  }

  void list(int start, Edges edges) {
    int first = syllableAt[start];
    for (int guess = 0; guess < Costs.GUESSES; guess++) {
      for (int length = Math.min(Costs.LONGEST_GUESS, syllables - first); length > 0; length--) {
        int last = first + length - 1;
        int cell = last * Costs.GUESSES + guess;
        int cost = costs.ofLength(guess, length);
        if (cost != Costs.NO_SUCH_LENGTH) {
          cost += length > 1 ? opening[first * Costs.GUESSES + guess] + closing[cell] : alone[cell];
          edges.add(classes[cell], cost, Step.NO_FORMS, start, ends[last]);
        }
      }
    }
  }
}
