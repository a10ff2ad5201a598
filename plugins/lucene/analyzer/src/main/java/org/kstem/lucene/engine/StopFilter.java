package org.kstem.lucene.engine;

import org.kstem.lucene.Options.Mode;
import org.kstem.lucene.dictionary.Script;
import org.kstem.lucene.dictionary.StringTable;
import org.kstem.lucene.dictionary.Table;
import org.kstem.lucene.dictionary.Tables;

/** Hides stop words, so that none cuts a compound or takes a search away. */
final class StopFilter {
  private static final int LONGEST_PHRASE = 128;

  private enum Fate {
    KEPT,
    /** It leaves the terms and a query, but a document is still found by it. */
    INDEXED,
    DROPPED
  }

  private final StringTable stopWords;
  private final Settings settings;
  private final Text text;
  private final Tokens tokens;
  private final Cuts cuts;

  /** The last term's number, and what becomes of it and of what is stacked on it up to the end. */
  private int term;

  private Fate fate;
  private int end;
  private boolean isPart;
  private int phraseEnd;

  StopFilter(Tables tables, Settings settings, Text text, Tokens tokens, Cuts cuts) {
    this.settings = settings;
    this.text = text;
    this.tokens = tokens;
    this.cuts = cuts;
    stopWords = tables.strings(Table.STOP_WORDS);
  }

  void hide() {
    term = -1;
    fate = Fate.KEPT;
    phraseEnd = 0;
    for (int n = 0; n < tokens.count() && !stopWords.isEmpty(); n++) {
      Token token = tokens.get(n);
      boolean isStopWord =
          counts(stopWords.get(token.chars, token.offset, token.offset + token.length));
      if (!token.isStacked()) {
        judge(n, isStopWord);
      } else if (isStopWord && !isInnerNoun(token)) {
        token.flags |= Token.HIDDEN;
      }
      if (fate != Fate.KEPT && !(token.has(Token.ADDED) && token.end > end)) {
        demote(token);
      }
    }
  }

  private void demote(Token token) {
    boolean isIndexed =
        fate == Fate.INDEXED && settings.mode() == Mode.INDEX && !token.has(Token.EXTRA);
    token.flags =
        (byte) (isIndexed ? token.flags & Token.HIDDEN | Token.ADDED : token.flags | Token.HIDDEN);
  }

  /** A stop word's value may name the one view in which it is one. */
  private boolean counts(char[] onlyIn) {
    return onlyIn != null && (onlyIn.length == 0 || onlyIn[0] == settings.view());
  }

  private int termAfter(int number) {
    int next = number + 1;
    while (next < tokens.count() && tokens.get(next).isStacked()) {
      next++;
    }
    return next;
  }

  private void judge(int number, boolean isStopWord) {
    Token token = tokens.get(number);
    int after = termAfter(number);
    boolean isLaterPart = areBound(term, number, 0);
    isPart = isLaterPart || areBound(number, after, 0);
    if (!isLaterPart && token.start >= phraseEnd) {
      phraseEnd = endOfPhrase(number);
      cuts.bridge(token.start, phraseEnd);
    }
    fate = token.start < phraseEnd ? Fate.INDEXED : Fate.KEPT;
    end = fate == Fate.KEPT ? token.end : phraseEnd;
    if (isStopWord && !isPart) { // a query may write it as one word with its neighbour
      fate = areBound(term, number, 1) || areBound(number, after, 1) ? Fate.INDEXED : Fate.DROPPED;
      end = token.end;
    }
    if (isLaterPart || isStopWord && areBound(term, number, 1)) {
      cuts.bridge(tokens.get(term).start, token.end);
    }
    term = number;
  }

  /** Whether two terms could be parts of one noun, with no gap or with one space. */
  private boolean areBound(int one, int other, int gap) {
    if (one < 0 || other >= tokens.count()) {
      return false;
    }
    Token first = tokens.get(one);
    Token second = tokens.get(other);
    int kinds = 1 << first.kindNumber | 1 << second.kindNumber;
    return second.start == first.end + gap
        && (kinds & ~(1 << Kind.FOREIGN.ordinal())) == 1 << Kind.NOUN.ordinal()
        && (gap == 0 || text.chars[first.end] == ' ');
  }

  /** The end of the longest stop word that is written from a term's start on, or 0. */
  private int endOfPhrase(int number) {
    int last = number;
    int node = StringTable.ROOT;
    int found = 0;
    int limit = Math.min(tokens.get(number).start + LONGEST_PHRASE, text.length);
    for (int at = tokens.get(number).start; at < limit && node != StringTable.NO_NODE; at++) {
      if (text.scripts[at] != Script.SPACE) {
        node = stopWords.follow(node, text.chars[at]);
        while (termAfter(last) < tokens.count() && tokens.get(termAfter(last)).start <= at) {
          last = termAfter(last);
        }
        found = counts(stopWords.valueAt(node)) && mayEnd(last, at + 1) ? at + 1 : found;
      }
    }
    return found;
  }

  private boolean mayEnd(int last, int at) {
    int lastEnd = tokens.get(last).end;
    return lastEnd == at
        ? !areBound(last, termAfter(last), 0)
        : lastEnd < at && text.scripts[at] != Script.HANGUL;
  }

  private boolean isInnerNoun(Token token) {
    Token whole = term < 0 ? null : tokens.get(term);
    return whole != null
        && whole.is(Kind.NOUN)
        && token.is(Kind.NOUN)
        && token.end <= whole.end
        && (isPart || token.start != whole.start || token.end != whole.end);
  }
}
