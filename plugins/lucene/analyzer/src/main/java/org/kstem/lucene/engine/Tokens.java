package org.kstem.lucene.engine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.kstem.lucene.Options.Mode;

/** Tokens in the order of their starts, and the additions that wait to be merged among them. */
final class Tokens {
  private static final int FIRST_SIZE = 16;

  private final boolean keepsAll;
  private final List<Token> additions = new ArrayList<>();
  private Token[] items = new Token[FIRST_SIZE];
  private int count;

  Tokens(Mode mode) {
    keepsAll = mode == Mode.INDEX;
  }

  int count() {
    return count;
  }

  Token get(int number) {
    return items[number];
  }

  void set(int number, Token token) {
    items[number] = token;
  }

  void add(Token token) {
    if (count == items.length) {
      items = Arrays.copyOf(items, 2 * count);
    }
    items[count++] = token;
  }

  void truncate(int kept) {
    Arrays.fill(items, kept, count, null);
    count = kept;
  }

  void clear() {
    truncate(0);
    additions.clear();
  }

  /** Only the index keeps an addition that is not required. */
  void addAddition(Token token, int flags) {
    if (keepsAll || (flags & Token.REQUIRED) != 0) {
      additions.add(token.withFlags(Token.ADDED | flags));
    }
  }

  /** Put the additions among the tokens from {@code first} on. */
  void mergeAdditions(int first) {
    if (additions.isEmpty()) {
      return;
    }
    additions.sort(Tokens::compare);
    int end = count + additions.size();
    if (end > items.length) {
      items = Arrays.copyOf(items, 2 * end);
    }
    int from = first + additions.size();
    int to = first;
    System.arraycopy(items, first, items, from, count - first);
    for (Token addition : additions) {
      int stop = from;
      while (stop < end && items[stop].start <= addition.start) {
        stop++;
      }
      System.arraycopy(items, from, items, to, stop - from);
      to += stop - from;
      from = stop;
      Token twin = addition.has(Token.HIDDEN) ? null : twinOf(addition, first, to);
      if (twin == null) {
        items[to++] = addition;
      } else {
        twin.flags |= (byte) (addition.flags & Token.REQUIRED);
      }
    }
    System.arraycopy(items, from, items, to, end - from);
    count = end;
    truncate(to + end - from);
    additions.clear();
  }

  private Token twinOf(Token addition, int first, int end) {
    Token twin = null;
    for (int n = end - 1; n >= first && items[n].start == addition.start; n--) {
      if (!items[n].has(Token.EXTRA | Token.HIDDEN) && items[n].compareText(addition) == 0) {
        twin = items[n];
      }
    }
    return twin;
  }

  private static int compare(Token a, Token b) {
    if (a.start != b.start) {
      return a.start - b.start;
    }
    int order = a.end != b.end ? a.end - b.end : a.compareText(b);
    if (order != 0) {
      return order;
    }
    return a.flags != b.flags ? b.flags - a.flags : a.kindNumber - b.kindNumber;
  }
}
