package org.kstem.lucene.engine;

import java.util.List;
import org.kstem.lucene.Options.Mode;
import org.kstem.lucene.dictionary.Role;
import org.kstem.lucene.dictionary.Tables;
import org.kstem.lucene.dictionary.WordClass;

/** From the steps of a reading to its tokens. */
final class Terms {
  private static final char BIGRAM_MARK = '_';
  private static final int NO_TOKEN = -1;

  private final Settings settings;
  private final Nouns nouns;
  private final Tokens tokens;
  private final Forms forms;

  Terms(Tables tables, Settings settings, Nouns nouns, Tokens tokens) {
    this.settings = settings;
    this.nouns = nouns;
    this.tokens = tokens;
    forms = new Forms(tables);
  }

  /** With {@code isSplit}, the reading's nouns have their parts already. */
  void addReading(Word word, Reading reading, boolean isSplit) {
    int first = tokens.count();
    int predicate = NO_TOKEN; // whose endings are being read
    int at = 0;
    int n = 0;
    while (n < reading.count) {
      long step = reading.steps[n];
      int last = reading.endOfNoun(n);
      int next = Math.max(last, n + 1);
      int end = at + reading.length(n, next);
      if (last > n && end > at) {
        if (isSplit || last == n + 1 && Step.has(step, WordClass.WHOLE_STEM)) {
          nouns.read(word, at, reading, n, last, settings.mode() == Mode.INDEX);
          addNounTerms(word, at, end);
        } else {
          addNoun(word, at, end);
        }
        predicate = NO_TOKEN;
      } else if (Step.role(step) != Role.ENDING) {
        predicate = addOther(word, at, step, first);
      } else if (predicate != NO_TOKEN) {
        tokens.get(predicate).end = word.textEnd(end);
      }
      n = next;
      at = end;
    }
  }

  void addNoun(Word word, int start, int end) {
    nouns.split(word, start, end, settings.mode() == Mode.INDEX);
    addNounTerms(word, start, end);
  }

  private void addNounTerms(Word word, int start, int end) {
    List<Token> terms = nouns.terms;
    Token whole =
        nouns.withWhole || settings.bigrams() ? word.token(start, end, Kind.COMPOUND) : null;
    int paired = 0;
    for (int n = 0; n < terms.size(); n++) {
      Token term = terms.get(n);
      tokens.add(term);
      if (n == 0 && nouns.withWhole && (term.start != whole.start || term.end != whole.end)) {
        tokens.add(whole);
      }
      addOpeningPair(term);
      // Each pair follows the last term that starts no later than it does.
      int limit = n + 1 < terms.size() ? terms.get(n + 1).start : Integer.MAX_VALUE;
      for (;
          settings.bigrams() && paired + 1 < whole.length && whole.start + paired < limit;
          paired++) {
        int at = whole.offset + paired;
        addBigram(whole.chars[at], whole.chars[at + 1], whole.start + paired, 2);
      }
    }
  }

  /** A term's first syllable, paired with the boundary before it. */
  private void addOpeningPair(Token term) {
    if (settings.bigrams() && term.length > 0) {
      addBigram(BIGRAM_MARK, term.chars[term.offset], term.start, 1);
    }
  }

  private void addBigram(char first, char second, int start, int span) {
    tokens.add(
        new Token(new char[] {BIGRAM_MARK, first, second}, start, start + span, Kind.BIGRAM));
  }

  /**
   * For a step that is no part of a noun. Returns the number of its token, if that is a predicate.
   */
  private int addOther(Word word, int at, long step, int first) {
    if (settings.predicates()
        && !settings.isOld()
        && Step.has(step, WordClass.JOINS_NOUN)
        && Step.length(step) > 0) {
      int joined = joinToNoun(word, at, step, first);
      if (joined != NO_TOKEN) {
        return joined;
      }
    }
    Token term = otherTerm(word, at, step);
    if (term == null) {
      return NO_TOKEN;
    }
    int number = tokens.count();
    tokens.add(term);
    addOpeningPair(term);
    return Step.role(step) == Role.PREDICATE ? number : NO_TOKEN;
  }

  /** Null if the step gives no term. */
  Token otherTerm(Word word, int at, long step) {
    Kind kind =
        switch (Step.role(step)) {
          case Role.PREDICATE -> Kind.PREDICATE;
          case Role.ADVERB -> Kind.ADVERB;
          default -> Kind.OTHER;
        };
    boolean isWanted =
        Step.has(step, WordClass.INDEXED) && (settings.predicates() || kind == Kind.OTHER);
    return isWanted && Step.role(step) < Role.ENDING && Step.length(step) > 0
        ? lemma(word, at, step, kind)
        : null;
  }

  private Token lemma(Word word, int at, long step, Kind kind) {
    return word.token(at, at + Step.length(step), kind, forms.firstInView(step, settings.view()));
  }

  /** Put a predicate on the end of the noun's term that ends where it starts, if there is one. */
  private int joinToNoun(Word word, int at, long step, int first) {
    Token lemma = lemma(word, at, step, Kind.PREDICATE);
    if (at == 0) {
      tokens.addAddition(lemma, Token.HIDDEN); // for a noun before the space
    }
    for (int n = tokens.count() - 1; n >= first; n--) {
      Token noun = tokens.get(n);
      if (noun.is(Kind.NOUN) && noun.end == lemma.start) {
        tokens.addAddition(noun, 0);
        if (Step.has(step, WordClass.INDEXED)) {
          tokens.addAddition(lemma, 0);
        }
        tokens.set(n, noun.glued(lemma));
        return n;
      }
    }
    return NO_TOKEN;
  }
}
