package org.kstem.lucene.engine;

/** The bigrams of the switch {@code pairs-of-all-terms}. Python's pairs.py is the definition. */
final class Pairs {
  private static final char MARK = '_';
  private static final int LONGEST_PAIRED = 16;

  private Pairs() {}

  /** A term's pairs follow it and any compound after it. */
  static void addMore(Tokens tokens) {
    Token[] given = new Token[tokens.count()];
    for (int n = 0; n < given.length; n++) {
      given[n] = tokens.get(n);
    }
    tokens.truncate(0);
    int waiting = -1;
    for (int n = 0; n <= given.length; n++) {
      if (n == given.length || !given[n].is(Kind.COMPOUND)) {
        if (waiting >= 0 && !given[waiting].isStacked() && given[waiting].length > 0) {
          addPairsOf(tokens, given[waiting]);
        }
        waiting = n;
      }
      if (n < given.length) {
        tokens.add(given[n]);
      }
    }
  }

  private static void addPairsOf(Tokens tokens, Token term) {
    char[] text = term.chars;
    if (term.is(Kind.NOUN)) {
      add(tokens, term, text[term.offset + term.length - 1], MARK);
      return;
    }
    if (term.is(Kind.FOREIGN) || term.is(Kind.NUMBER)) {
      add(tokens, term, MARK, text[term.offset]);
    }
    int length = Math.min(term.length - (term.is(Kind.PREDICATE) ? 1 : 0), LONGEST_PAIRED);
    for (int at = term.offset + 1; at < term.offset + length; at++) {
      if (!add(tokens, term, text[at - 1], text[at])) {
        return;
      }
    }
  }

  private static boolean add(Tokens tokens, Token term, char first, char second) {
    boolean isPair = isPairable(first) && isPairable(second);
    if (isPair) {
      tokens.add(new Token(new char[] {MARK, first, second}, term.start, term.end, Kind.BIGRAM));
    }
    return isPair;
  }

  private static boolean isPairable(char character) {
    return character < 0x80 || character >= 0xAC00 && character <= 0xD7A3;
  }
}
