package org.kstem.lucene.engine;

import org.kstem.lucene.dictionary.Script;
import org.kstem.lucene.dictionary.StringTable;
import org.kstem.lucene.dictionary.Table;
import org.kstem.lucene.dictionary.Tables;

/** Numbers with their multipliers and counters. A reader returns the amount's end, or its start. */
final class Amounts {
  /** The levels of counters: what a number must be like for one to count. */
  private static final int AFTER_DIGITS = 0;

  private static final int SPELLED = 1;
  private static final int MONEY = 2;

  private final StringTable counters;
  private final Text text;
  private final Numerals numerals;
  private final Stretches stretches;

  Amounts(Tables tables, Text text, Runs runs, Stretches stretches) {
    this.text = text;
    this.stretches = stretches;
    counters = tables.strings(Table.COUNTERS);
    numerals = new Numerals(tables, text, runs);
  }

  boolean isNumeral(int at) {
    return numerals.valueAt(at) != 0;
  }

  int readSpelled(int start) {
    int end = numerals.read(start, true);
    if (end == start) {
      return start;
    }
    Token amount = new Token(Long.toString(numerals.amount()), start, end, Kind.NUMBER);
    if (!addCounted(amount, end - start > 1 ? SPELLED : MONEY)) {
      return start;
    }
    stretches.add(amount, 0);
    return end;
  }

  int readNumber(Token token) {
    int start = token.start;
    int end = numerals.read(start, false);
    if (end > start) {
      Token amount = new Token(Long.toString(numerals.amount()), start, end, Kind.NUMBER);
      if (addCounted(amount, AFTER_DIGITS) || !stretches.isStraddled(end)) {
        stretches.require(amount);
        return end;
      }
    }
    boolean isPadded = token.length == 2 && token.chars[token.offset] == '0';
    Token number =
        isPadded
            ? new Token(token.chars, token.offset + 1, 1, start, token.end, Kind.NUMBER)
            : token;
    addCounted(number, AFTER_DIGITS);
    if (isPadded) {
      stretches.require(number);
    }
    return start;
  }

  /** Add a number with each counter that follows it. Returns whether there was one. */
  private boolean addCounted(Token number, int level) {
    int first = text.chars[number.end] == ' ' ? number.end + 1 : number.end;
    boolean found = false;
    Token longest = null;
    int node = StringTable.ROOT;
    for (int at = first; text.scripts[at] == Script.HANGUL && node != StringTable.NO_NODE; at++) {
      node = counters.follow(node, text.chars[at]);
      char[] counter = counters.valueAt(node);
      if (counter == null || counter[0] < level) {
        continue;
      }
      boolean isWhole = !stretches.isStraddled(at + 1);
      if (isWhole || first == number.end) {
        Token counted = number.glued(text.token(first, at + 1, Kind.NUMBER));
        stretches.add(counted, 0);
        found = true;
        longest = isWhole ? counted : longest;
      }
    }
    if (longest != null) {
      stretches.require(longest);
    }
    return found;
  }
}
