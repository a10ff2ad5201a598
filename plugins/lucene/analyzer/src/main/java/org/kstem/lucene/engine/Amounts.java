package org.kstem.lucene.engine;

import org.kstem.lucene.dictionary.Script;
import org.kstem.lucene.dictionary.StringTable;
import org.kstem.lucene.dictionary.Table;
import org.kstem.lucene.dictionary.Tables;

/** The value of digits or numerals with multipliers. Sums are kept in thousandths. */
final class Amounts {
  private static final int LONGEST_AMOUNT = 40;
  private static final int LONGEST_FACTOR = 6;
  private static final long TEN = 10;
  private static final long HUNDRED = 100;
  private static final long MYRIAD = 10_000;
  private static final long SCALE = 1000;
  private static final long LARGEST = 1_000_000_000_000_000L;
  private static final long NO_LIMIT = Long.MAX_VALUE;

  private final StringTable numerals;
  private final int point;
  private final Text text;
  private final Runs runs;

  private int at;

  /** The sums of the finished groups, and of the one below the next large multiplier. */
  private long total;

  private long group;

  /** The last place before the limit where a group was finished, and the total there. */
  private int shorterEnd;

  private long shorterTotal;

  Amounts(Tables tables, Text text, Runs runs) {
    this.text = text;
    this.runs = runs;
    numerals = tables.strings(Table.NUMERALS);
    point = tables.parameters.point();
  }

  /** 0 if there is no numeral. */
  private long valueAt(int place) {
    char[] value = numerals.get(text.chars[place]);
    return value == null
        ? 0
        : Math.min(value[0] | (long) value[1] << Character.SIZE, MYRIAD * MYRIAD);
  }

  long amount() {
    return (total + group) / SCALE;
  }

  /** Read the longest amount that ends before a limit. Returns its end, or the start if none. */
  int read(int start, int limit, boolean isSpelled) {
    shorterEnd = start;
    int end = readWhole(start, limit, isSpelled);
    if (end < limit) {
      return end;
    }
    total = shorterTotal;
    group = 0;
    return shorterEnd;
  }

  private int readWhole(int start, int limit, boolean isSpelled) {
    total = 0;
    group = 0;
    long small = MYRIAD; // each multiplier is below the last of its kind
    long large = NO_LIMIT;
    int end = start;
    at = start;
    while (at - start < LONGEST_AMOUNT) {
      boolean isSpaced = end > start && group == 0 && text.chars[at] == ' ';
      at += isSpaced ? 1 : 0;
      long factor = isSpelled ? readSpelledFactor() : readFactor();
      long multiplier = valueAt(at);
      if (factor == 0 && isSpaced) {
        break;
      }
      if (multiplier >= MYRIAD && multiplier < large && (factor + group != 0 || at == start)) {
        if (!closeGroup(factor, multiplier, large)) {
          break;
        }
        small = MYRIAD;
        large = multiplier;
        noteShorter(limit);
      } else if (multiplier >= TEN
          && multiplier < small
          && (factor != 0 || isSpelled || end > start)) {
        group += (factor == 0 ? SCALE : factor) * multiplier;
        small = multiplier;
      } else {
        if (factor != 0
            && end > start
            && factor < small * SCALE
            && (!isSpaced || factor >= HUNDRED * SCALE)) {
          group += factor;
          end = at;
        }
        break;
      }
      end = ++at;
    }
    return (total + group) % SCALE == 0 ? end : start;
  }

  private void noteShorter(int limit) {
    if (at + 1 < limit) {
      shorterEnd = at + 1;
      shorterTotal = total;
    }
  }

  private boolean closeGroup(long factor, long multiplier, long last) {
    long sum = group + factor == 0 ? SCALE : group + factor;
    if (sum > LARGEST / multiplier * SCALE
        || last != NO_LIMIT && sum * multiplier >= last * SCALE) {
      return false;
    }
    total += sum * multiplier;
    group = 0;
    return true;
  }

  private long readSpelledFactor() {
    long value = valueAt(at);
    if (value == 0 || value >= TEN) {
      return 0;
    }
    at++;
    return value * SCALE;
  }

  /** Move past a number, and return it. 0 if there is none that fits. */
  private long readFactor() {
    int end = text.scripts[at] == Script.DIGIT ? runs.endOfNumber(at) : at;
    long value = 0;
    long scale = SCALE;
    int points = 0;
    for (int n = at; n < end && end - at <= LONGEST_FACTOR; n++) {
      points += text.chars[n] == point ? 1 : 0;
      if (text.scripts[n] == Script.DIGIT) {
        value = TEN * value + text.chars[n] - '0';
        scale /= points > 0 ? TEN : 1;
      }
    }
    value *= points < 2 ? scale : 0;
    at = value == 0 ? at : end;
    return value;
  }
}
