package org.kstem.lucene.engine;

/**
 * What the readers of notation share: adding a text for a stretch, and requiring it in place of its
 * tokens.
 */
final class Stretches {
  private final Tokens tokens;
  private final Cuts cuts;

  /** The token that the current stretch starts with. */
  private int anchor;

  /** How far a query is settled. */
  private int covered;

  Stretches(Tokens tokens, Cuts cuts) {
    this.tokens = tokens;
    this.cuts = cuts;
  }

  void reset() {
    covered = 0;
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
