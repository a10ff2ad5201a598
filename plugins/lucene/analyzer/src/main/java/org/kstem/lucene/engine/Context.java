package org.kstem.lucene.engine;

import static org.kstem.lucene.dictionary.ContextCosts.hash;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.kstem.lucene.dictionary.ContextCosts;
import org.kstem.lucene.dictionary.Script;
import org.kstem.lucene.dictionary.Tables;

/** Lets a query's other words choose among the readings that a word puts in the index. */
final class Context {
  private static final long ALWAYS = hash("*");

  /** By a token's flags ADDED and REQUIRED. */
  private static final long[] STATUSES = {hash("term"), hash("rival"), hash("both"), hash("alone")};

  private final ContextCosts costs;
  private final Text text;
  private final Tokens tokens;
  private final Cues cues;
  private final List<Change> changes = new ArrayList<>();

  /** The word in doubt, and the tokens that start in it. */
  private int start;

  /** Where its last term starts: the readings of the rest compete. */
  private int focus;

  private int end;
  private int first;
  private int limit;
  private boolean hasTerm;

  /** What a word requires alone, and what it requires here: null for no term. */
  private record Change(Token alone, Token preferred) {}

  Context(Tables tables, Text text, Tokens tokens, Cuts cuts) {
    this.text = text;
    this.tokens = tokens;
    costs = tables.contextCosts;
    cues = new Cues(text, tokens, cuts);
  }

  /** Choose, while the tokens are still those of each word alone. */
  void choose() {
    changes.clear();
    for (first = 0; first < tokens.count(); first = limit) {
      start = tokens.get(first).start;
      limit = first + 1;
      if (text.scripts[start] == Script.HANGUL) {
        end = text.skip(start, Script.HANGUL);
        while (start > 0 && text.scripts[start - 1] == Script.HANGUL) {
          start--;
        }
        while (limit < tokens.count() && tokens.get(limit).start < end) {
          limit++;
        }
        boolean mayDoubt = limit - first > 1 || tokens.get(first).has(Token.ADDED);
        if (mayDoubt && !cues.isInWord(start - 1) && !cues.isInWord(end)) {
          chooseForWord();
        }
      }
    }
  }

  /** After notation, which must not depend on them, put the choices into effect. */
  void requireChosen() {
    for (Change change : changes) {
      if (change.alone.has(Token.REQUIRED)) { // or notation has the word
        change.alone.waive();
        if (change.preferred != null) {
          change.preferred.flags |= Token.REQUIRED;
        }
      }
    }
  }

  private void chooseForWord() {
    hasTerm = false;
    focus = start;
    for (int n = first; n < limit; n++) {
      if (!tokens.get(n).isStacked()) {
        hasTerm = true;
        focus = tokens.get(n).start;
      }
    }
    Token alone = requiredAlone();
    if (alone == null || !isKnown(alone)) {
      return;
    }
    List<Token> others = otherCandidates(alone);
    if (others.isEmpty()) {
      return;
    }
    boolean hasBefore = cues.readBefore(start, first);
    if (!cues.readAfter(end, limit, hasTerm) && !hasBefore) {
      return;
    }
    Token best = alone;
    int lowest = costOf(alone);
    for (Token candidate : others) {
      int cost = costOf(candidate);
      if (cost < lowest) {
        lowest = cost;
        best = candidate;
      }
    }
    if (!alone.equals(best)) {
      changes.add(new Change(alone, best));
    }
  }

  /** The one required token from the focus on, if there is just one. */
  private Token requiredAlone() {
    Token alone = null;
    for (int n = first; n < limit; n++) {
      Token token = tokens.get(n);
      if (isPlain(token) && token.has(Token.REQUIRED) && token.end > focus) {
        if (alone != null || !isWhole(token)) {
          return null;
        }
        alone = token;
      }
    }
    return alone != null && (focus == start || alone.has(Token.ADDED)) ? alone : null;
  }

  /** Null among them stands for no term. */
  private List<Token> otherCandidates(Token alone) {
    List<Token> others = new ArrayList<>();
    for (int n = first; n < limit; n++) {
      Token token = tokens.get(n);
      if (!token.equals(alone) && isPlain(token) && isWhole(token) && isKnown(token)) {
        others.add(token);
      }
    }
    if (!hasTerm && isKnown(null)) {
      others.add(null);
    }
    return others;
  }

  private static boolean isPlain(Token token) {
    return !token.has(Token.EXTRA | Token.HIDDEN);
  }

  private boolean isWhole(Token token) {
    return token.start == focus && token.end <= end;
  }

  private boolean isKnown(Token candidate) {
    return costs.has(shapeOf(candidate), ALWAYS);
  }

  private long shapeOf(Token candidate) {
    if (candidate == null) {
      return hash(hash(0, '0'), text.chars[end - 1]);
    }
    int from = candidate.offset;
    boolean isAsWritten =
        candidate.end < end
            || Arrays.equals(
                candidate.chars, from, from + candidate.length, text.chars, focus, end);
    return isAsWritten
        ? hash(hash(0, '-'), text.chars, candidate.end, end)
        : hash(hash(0, '~'), text.chars[end - 1]);
  }

  private int costOf(Token candidate) {
    long word = hash(hash(0, text.chars, focus, end), '=');
    long name = candidate == null ? word : Cues.withTerm(word, candidate);
    long status =
        STATUSES[candidate == null ? 0 : candidate.flags & (Token.ADDED | Token.REQUIRED)];
    return costOf(shapeOf(candidate), status) + costOf(name, status);
  }

  private int costOf(long reading, long status) {
    return costs.cost(reading, ALWAYS) + costs.cost(reading, status) + cues.costOf(costs, reading);
  }
}
