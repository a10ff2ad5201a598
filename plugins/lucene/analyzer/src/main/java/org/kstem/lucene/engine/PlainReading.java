package org.kstem.lucene.engine;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.kstem.lucene.dictionary.StringTable;
import org.kstem.lucene.dictionary.Table;
import org.kstem.lucene.dictionary.Tables;

/** Adds to the tokens that were read with a user's words those that were read without them. */
final class PlainReading {
  private static final int MOST_SUFFIXES = 2;

  private final Spans spans;
  private final StringTable keys;
  private final StringTable wholeWords;
  private final Side own;
  private final Side plain;

  /** Of the stretch, which no required token of either reading straddles. */
  private int end;

  /** The tokens of one reading in the stretch. */
  private final class Side {
    final Tokens tokens;
    final List<Token> required = new ArrayList<>();
    int first;
    int taken;

    Side(Tokens tokens) {
      this.tokens = tokens;
    }

    /** Begin a stretch, and return where its next token starts. */
    int begin() {
      first = taken;
      required.clear();
      return taken < tokens.count() ? tokens.get(taken).start : Integer.MAX_VALUE;
    }

    boolean take() {
      int before = taken;
      while (taken < tokens.count() && tokens.get(taken).start < end) {
        Token token = tokens.get(taken++);
        if (token.has(Token.REQUIRED)) {
          required.add(token);
          end = Math.max(end, token.end);
        }
      }
      return taken > before;
    }
  }

  PlainReading(Tables tables, Spans spans, Tokens ownTokens, Tokens plainTokens) {
    this.spans = spans;
    keys = tables.strings(Table.USER_KEYS);
    wholeWords = tables.strings(Table.WHOLE_WORDS);
    own = new Side(ownTokens);
    plain = new Side(plainTokens);
  }

  void add() {
    own.taken = 0;
    plain.taken = 0;
    while (own.taken < own.tokens.count() || plain.taken < plain.tokens.count()) {
      int start = Math.min(own.begin(), plain.begin());
      end = start + 1;
      boolean isGrowing = true;
      while (isGrowing) {
        isGrowing = own.take() || plain.take();
      }
      addStretch(start);
    }
    own.tokens.mergeAdditions(0);
  }

  private void addStretch(int start) {
    boolean isWhole = !wholeWords.isEmpty() && own.required.stream().anyMatch(this::isWholeWord);
    boolean isPlain = !isWhole && !requireTheSame() && isAskedPlainly(start);
    if (isPlain) {
      own.required.forEach(Token::waive);
    }
    for (int n = plain.first; n < plain.taken; n++) {
      Token token = plain.tokens.get(n);
      if (!token.has(Token.HIDDEN | Token.EXTRA) && !(isWhole && token.end <= end)) {
        own.tokens.addAddition(token, isPlain ? token.flags & Token.REQUIRED : 0);
      }
    }
  }

  private boolean isWholeWord(Token token) {
    return wholeWords.get(token.chars, token.offset, token.offset + token.length) != null;
  }

  private boolean requireTheSame() {
    boolean areSame = own.required.size() == plain.required.size();
    for (int n = 0; areSame && n < own.required.size(); n++) {
      Token token = own.required.get(n);
      Token other = plain.required.get(n);
      areSame = token.start == other.start && token.compareText(other) == 0;
    }
    return areSame;
  }

  /** Whether a query would lose matches by the user's reading of the stretch. */
  private boolean isAskedPlainly(int start) {
    List<Token> required = plain.required;
    if (required.isEmpty()
        || required.get(0).start != start
        || required.get(required.size() - 1).end != end
        || !spans.isHangul(start, end)
        || !required.stream().allMatch(token -> token.is(Kind.NOUN))) {
      return false;
    }
    return required.stream().anyMatch(spans::isRespelled)
        || keys.get(spans.text.chars, start, end) == null
            && required.stream().allMatch(this::isKnown);
  }

  /** Whether a noun is listed, perhaps less its suffixes. */
  private boolean isKnown(Token noun) {
    int shortest = Math.min(Math.max(noun.end - MOST_SUFFIXES, noun.start + 2), noun.end);
    return IntStream.rangeClosed(shortest, noun.end).anyMatch(at -> spans.isListed(noun.start, at));
  }
}
