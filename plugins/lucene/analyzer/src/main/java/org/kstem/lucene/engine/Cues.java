package org.kstem.lucene.engine;

import static org.kstem.lucene.dictionary.ContextCosts.hash;

import java.util.Arrays;
import java.util.Locale;
import org.kstem.lucene.dictionary.ContextCosts;
import org.kstem.lucene.dictionary.Script;

/** What the words on either side of a word say about it. */
final class Cues {
  private static final int MOST = 5;
  private static final long NOTHING_BEFORE = hash("<");
  private static final long ENDING = hash("<-");
  private static final long TERM_BEFORE = hash("<<");
  private static final long NOTHING_AFTER = hash(">");
  private static final long OPENING = hash(">-");
  private static final long TERM_AFTER = hash(">>");
  private static final long NO_TERM_AFTER = hash(">0");
  private static final long KEYWORDS = hash("keywords");
  private static final long[] KIND_BEFORE = byKind("<");
  private static final long[] KIND_AFTER = byKind(">");

  private final Text text;
  private final Tokens tokens;
  private final Cuts cuts;
  private final long[] hashes = new long[MOST];
  private int count;

  /** Whether no neighbour is more than a bare noun. */
  private boolean areKeywords;

  Cues(Text text, Tokens tokens, Cuts cuts) {
    this.text = text;
    this.tokens = tokens;
    this.cuts = cuts;
  }

  private static long[] byKind(String side) {
    return Arrays.stream(Kind.values())
        .mapToLong(kind -> hash(side + kind.name().toLowerCase(Locale.ROOT)))
        .toArray();
  }

  boolean isInWord(int at) {
    int script = at < 0 ? Script.SPACE : text.scripts[at];
    return script == Script.HANGUL
        || script == Script.DIGIT
        || script == Script.LATIN
        || script == Script.HANJA
        || script == Script.LETTER;
  }

  /** Start with the word before, if there is one. The tokens from {@code first} on come later. */
  boolean readBefore(int wordStart, int first) {
    count = 0;
    areKeywords = true;
    int end = wordStart - 1;
    if (!isInWord(end - 1) || text.scripts[end] != Script.SPACE) {
      hashes[count++] = NOTHING_BEFORE;
      return false;
    }
    int start = end;
    while (isInWord(start - 1)) {
      start--;
    }
    cuts.bridge(start, wordStart + 1);
    Token last = lastTerm(start, end, first);
    boolean isBare = last != null && last.end == end && !last.is(Kind.PREDICATE);
    hashes[count++] = isBare ? KIND_BEFORE[last.kindNumber] : hash(ENDING, text.chars[end - 1]);
    areKeywords = isKeyword(last, end);
    if (last != null) {
      hashes[count++] = withTerm(TERM_BEFORE, last);
    }
    return true;
  }

  private static boolean isKeyword(Token last, int wordEnd) {
    return last != null && last.end == wordEnd && !last.is(Kind.PREDICATE) && !last.is(Kind.ADVERB);
  }

  private Token lastTerm(int start, int end, int first) {
    for (int n = first - 1; n >= 0 && tokens.get(n).start >= start; n--) {
      if (!tokens.get(n).isStacked() && tokens.get(n).start < end) {
        return tokens.get(n);
      }
    }
    return null;
  }

  /** Go on with the word after, if one counts. Its tokens come from {@code limit} on. */
  boolean readAfter(int wordEnd, int limit, boolean mayCount) {
    int start = wordEnd + 1;
    if (!mayCount || text.scripts[wordEnd] != Script.SPACE || !isInWord(start)) {
      hashes[count++] = NOTHING_AFTER;
      return false;
    }
    int end = start;
    while (isInWord(end)) {
      end++;
    }
    cuts.bridge(wordEnd - 1, end);
    hashes[count++] = hash(OPENING, text.chars[start]);
    Token first = null;
    Token last = null;
    for (int n = limit; n < tokens.count() && tokens.get(n).start < end; n++) {
      if (!tokens.get(n).isStacked() && tokens.get(n).start >= start) {
        last = tokens.get(n);
        first = first == null ? last : first;
      }
    }
    areKeywords &= isKeyword(last, end);
    if (first == null) {
      hashes[count++] = NO_TERM_AFTER;
    } else {
      long kind = KIND_AFTER[first.kindNumber];
      hashes[count++] = last.end == end ? kind : hash(kind, '-');
      hashes[count++] = withTerm(TERM_AFTER, first);
    }
    return true;
  }

  static long withTerm(long before, Token term) {
    return hash(before, term.chars, term.offset, term.offset + term.length);
  }

  int costOf(ContextCosts costs, long reading) {
    int cost = areKeywords ? costs.cost(reading, KEYWORDS) : 0;
    for (int n = 0; n < count; n++) {
      cost += costs.cost(reading, hashes[n]);
    }
    return cost;
  }
}
