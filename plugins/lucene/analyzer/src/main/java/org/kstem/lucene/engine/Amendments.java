package org.kstem.lucene.engine;

import java.util.Arrays;
import org.kstem.lucene.dictionary.Program;

/** What a rule may do to the tokens: add some for a stretch, and require them in its place. */
final class Amendments {
  /** For each group, how far its rules have read. */
  final int[] claimed = new int[Program.GROUPS];

  private final Tokens tokens;
  private final Cuts cuts;

  /** The token that the current stretch starts with. */
  private int anchor;

  /** How far a query is settled. */
  private int covered;

  Amendments(Tokens tokens, Cuts cuts) {
    this.tokens = tokens;
    this.cuts = cuts;
  }

  void reset() {
    covered = 0;
    Arrays.fill(claimed, 0);
  }

  Token first() {
    return tokens.get(anchor);
  }

  void claim(int group, int end) {
    claimed[group] = Math.max(claimed[group], end);
  }

  private static boolean isSeenByQuery(Token token) {
    return token.has(Token.REQUIRED) || !token.has(Token.ADDED);
  }

  /** The index also has tokens where a query has none, and what both require must agree. */
  boolean isAnchorOfQuery() {
    for (int n = anchor; n < tokens.count() && tokens.get(n).start == first().start; n++) {
      if (isSeenByQuery(tokens.get(n))) {
        return true;
      }
    }
    return false;
  }

  boolean endsNoun(int end) {
    for (int n = anchor; n < tokens.count() && tokens.get(n).start < end; n++) {
      Token token = tokens.get(n);
      if (token.end == end && token.is(Kind.NOUN) && isSeenByQuery(token)) {
        return true;
      }
    }
    return false;
  }

  /** Hide the additions that have just this span, unless a query requires them. */
  void drop(int start, int end) {
    for (int n = anchor; n < tokens.count() && tokens.get(n).start < end; n++) {
      Token token = tokens.get(n);
      if (token.start == start && token.end == end && !isSeenByQuery(token)) {
        token.flags |= Token.HIDDEN;
      }
    }
  }

  void startAt(int token) {
    anchor = token;
  }

  int anchor() {
    return anchor;
  }

  /** A name may be as long as the text, so the tokens behind a piece are not gone over again. */
  void skipTo(int start) {
    while (anchor < tokens.count() && tokens.get(anchor).end <= start) {
      anchor++;
    }
  }

  void add(Token token, int flags) {
    cuts.bridge(token.start, token.end);
    tokens.addAddition(token, flags);
  }

  void require(Token token) {
    add(token, replace(token.start, token.end));
  }

  boolean isStraddled(int end) {
    for (int n = anchor; n < tokens.count() && tokens.get(n).start < end; n++) {
      if (tokens.get(n).has(Token.REQUIRED) && tokens.get(n).end > end) {
        return true;
      }
    }
    return false;
  }

  /**
   * Let a query do without the tokens of a stretch, if it can. Returns the flags for what replaces
   * them.
   */
  int replace(int start, int end) {
    cuts.bridge(start, end);
    if (start < covered || isStraddled(end)) {
      return 0;
    }
    for (int n = anchor; n < tokens.count() && tokens.get(n).start < end; n++) {
      if (tokens.get(n).start >= start) {
        tokens.get(n).waive();
      }
    }
    covered = end;
    return Token.REQUIRED;
  }
}
