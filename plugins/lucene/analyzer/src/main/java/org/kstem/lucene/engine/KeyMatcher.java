package org.kstem.lucene.engine;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.kstem.lucene.dictionary.Gaps;
import org.kstem.lucene.dictionary.StringTable;
import org.kstem.lucene.dictionary.Table;
import org.kstem.lucene.dictionary.Tables;

/** Finds the keys of a user's nouns, or of synonyms, in a text that has its tokens. */
final class KeyMatcher {
  private static final int MOST_STATES = 256;
  private static final int SHORTEST_INNER_ENTRY = 3;

  /** From one term of a key to the next, and back to a number. */
  private static final int LONGEST_JUMP = 16;

  private record State(int at, int node, boolean isAfterGap) {}

  private final StringTable keys;
  private final boolean isForSynonyms;
  private final boolean takesFirstOnly;
  private final char[] pool;
  private final Gaps gaps;
  private final Spans spans;
  private final Text text;
  private final Tokens tokens;
  private final Cuts cuts;
  private final List<Token> seen = new ArrayList<>();
  private final List<State> states = new ArrayList<>();

  /** Where the match starts, and the first of {@link #seen} there. */
  private int start;

  private int first;

  KeyMatcher(Tables tables, Table table, boolean isWhole, Spans spans, Tokens tokens, Cuts cuts) {
    this.spans = spans;
    this.tokens = tokens;
    this.cuts = cuts;
    text = spans.text;
    keys = tables.strings(table);
    isForSynonyms = table == Table.SYNONYMS;
    takesFirstOnly = isWhole && !isForSynonyms;
    pool = tables.overlayPool;
    gaps = new Gaps(tables.characters);
  }

  void add() {
    seen.clear();
    for (int n = 0; n < tokens.count() && !keys.isEmpty(); n++) {
      if (!tokens.get(n).has(Token.HIDDEN) && !tokens.get(n).is(Kind.BIGRAM)) {
        seen.add(tokens.get(n));
      }
    }
    for (first = 0; first < seen.size(); first = after(start + 1)) {
      start = seen.get(first).start;
      addMatches();
    }
    tokens.mergeAdditions(0);
  }

  /** The number of the first token that starts at a place or later. */
  private int after(int place) {
    int number = first;
    while (number < seen.size() && seen.get(number).start < place) {
      number++;
    }
    return number;
  }

  private List<Token> between(int from, int to) {
    return seen.subList(after(from), after(to));
  }

  private void addMatches() {
    states.clear();
    states.add(new State(start, StringTable.ROOT, true));
    int taken = 0;
    while (taken < states.size()) {
      State state = states.get(taken++);
      boolean isEnd = false;
      for (Token token : between(start, state.at)) {
        isEnd |= token.end == state.at;
      }
      char[] value = state.isAfterGap ? null : keys.valueAt(state.node);
      if (value != null
          && (isEnd || (isForSynonyms ? leavesNoun(state.at) : mayEndEntry(state.at)))) {
        addValue(value, state.at);
      }
      addSteps(state, isEnd);
    }
  }

  private void step(int at, int node, boolean isAfterGap) {
    if (node != StringTable.NO_NODE && states.size() < MOST_STATES) {
      State state = new State(at, node, isAfterGap);
      if (!states.contains(state)) {
        states.add(state);
        cuts.bridge(start, isAfterGap ? Math.min(at + 1, text.length) : at);
      }
    }
  }

  private void addSteps(State state, boolean isEnd) {
    int at = state.at;
    if (at < text.length) {
      step(at + 1, keys.follow(state.node, text.chars[at]), false);
    }
    for (Token token : between(at, at + 1)) {
      if (spans.isRespelled(token)) {
        int end = token.offset + token.length;
        step(token.end, keys.follow(state.node, token.chars, token.offset, end), false);
      }
    }
    if (!state.isAfterGap) {
      addGaps(state, isEnd);
    }
  }

  private void addGaps(State state, boolean isEnd) {
    boolean isDeterminer = state.at == start + 1 && seen.get(first).is(Kind.OTHER);
    int end = gaps.endOf(text.chars, text.length, state.at);
    if (end > state.at && !isDeterminer) {
      step(end, state.node, true);
    }
    List<Token> following = between(state.at, state.at + LONGEST_JUMP);
    if (isEnd && !following.isEmpty()) {
      step(following.get(0).start, keys.follow(state.node, ' '), true);
    }
  }

  /** Inside a word if it is long and has no gap, or after a suffix that gives no term. */
  private boolean mayEndEntry(int end) {
    int reached = between(start, end).stream().mapToInt(token -> token.end).max().orElse(0);
    return end - start >= SHORTEST_INNER_ENTRY && spans.isHangul(start, end)
        || reached == end - 1 && spans.isHangul(reached, end);
  }

  /** Whether a noun that starts with the match goes on with a listed one. */
  private boolean leavesNoun(int end) {
    return end - start > 1
        && between(start, start + 1).stream()
            .anyMatch(
                token ->
                    token.is(Kind.NOUN)
                        && token.end - end >= (spans.isRespelled(token) ? 1 : 2)
                        && spans.isListed(end, token.end));
  }

  private void addValue(char[] value, int end) {
    if (!isForSynonyms) {
      addTerms(value, 0, value.length, end);
    }
    for (int at = 0; isForSynonyms && at + 1 < value.length; at += 2) {
      int offset = value[at] | value[at + 1] << Character.SIZE;
      addTerms(pool, offset + 1, offset + 1 + pool[offset], end);
    }
  }

  private void addTerms(char[] sequences, int from, int to, int end) {
    List<Token> held = between(start, end);
    for (int at = from; at < to && !(takesFirstOnly && at > from); at += 1 + sequences[at]) {
      Objects.checkFromIndexSize(at + 1, sequences[at], sequences.length);
      int mark = sequences[at] > 1 && sequences[at + 1] == ' ' ? 1 : 0; // only after a number
      Token term = new Token(sequences, at + 1 + mark, sequences[at] - mark, start, end, Kind.NOUN);
      boolean isWanted = isForSynonyms && addAfterNumbers(term) || mark == 0;
      if (isWanted && held.stream().allMatch(token -> token.compareText(term) != 0)) {
        tokens.addAddition(term, 0);
      }
    }
  }

  /** A query requires 10kg as one term. Returns whether there was a number. */
  private boolean addAfterNumbers(Token term) {
    int gap = start > 0 && text.chars[start - 1] == ' ' ? start - 1 : start;
    boolean hasNumber = false;
    for (int n = first - 1; n >= 0 && seen.get(n).start + LONGEST_JUMP >= start; n--) {
      Token number = seen.get(n);
      if (number.is(Kind.NUMBER) && number.end == gap) {
        tokens.addAddition(number.glued(term), 0);
        cuts.bridge(number.start, term.end);
        hasNumber = true;
      }
    }
    return hasNumber;
  }
}
