package org.kstem.lucene.engine;

import org.kstem.lucene.dictionary.Script;
import org.kstem.lucene.dictionary.StringTable;
import org.kstem.lucene.dictionary.Table;
import org.kstem.lucene.dictionary.Tables;

/**
 * Dates, telephone numbers and dotted numbers. A reader returns its end, or its start if there is
 * none.
 */
final class DigitGroups {
  private static final int[] HIGHEST_IN_DATE = {9999, 12, 31};
  private static final int YEAR_DIGITS = 4;
  private static final String DATE_MARKS = "-./";
  private static final String AREA_MARKS = "-. )";
  private static final String LINE_MARKS = "-. ";
  private static final int LINE_DIGITS = 4;
  private static final int LONGEST_SPAN_OF_YEARS = 500;
  private static final int LONGEST_DOTTED = 12;
  private static final int RADIX = 10;

  private final StringTable dateCounters;
  private final StringTable dots;
  private final char point;
  private final Text text;
  private final Runs runs;
  private final Stretches stretches;
  private final int[] starts = new int[HIGHEST_IN_DATE.length];
  private final int[] ends = new int[HIGHEST_IN_DATE.length];

  DigitGroups(Tables tables, Text text, Runs runs, Stretches stretches) {
    this.text = text;
    this.runs = runs;
    this.stretches = stretches;
    dateCounters = tables.strings(Table.DATE_COUNTERS);
    dots = tables.strings(Table.DOTS);
    point = (char) tables.parameters.point();
  }

  private int value(int start, int end) {
    int value = 0;
    for (int at = start; at < end; at++) {
      value = RADIX * value + text.chars[at] - '0';
    }
    return value;
  }

  int readDate(int start) {
    if (!findDate(start)) {
      return start;
    }
    int end = ends[ends.length - 1];
    int flags = stretches.replace(start, end);
    for (int n = 0; n < starts.length; n++) {
      String number = Integer.toString(value(starts[n], ends[n]));
      char[] counter = dateCounters.get((char) ('0' + n));
      String counted = counter == null ? number : number + String.valueOf(counter);
      stretches.add(new Token(number, starts[n], ends[n], Kind.NUMBER), 0);
      stretches.add(new Token(counted, starts[n], ends[n], Kind.NUMBER), flags);
    }
    return end;
  }

  private boolean findDate(int start) {
    char[] chars = text.chars;
    if (runs.digitsAt(start) != YEAR_DIGITS || DATE_MARKS.indexOf(chars[start + YEAR_DIGITS]) < 0) {
      return false;
    }
    starts[0] = start;
    ends[0] = start + YEAR_DIGITS;
    for (int n = 1; n < starts.length; n++) {
      int mark = ends[n - 1];
      starts[n] = chars[mark + 1] == ' ' ? mark + 2 : mark + 1;
      ends[n] = starts[n] + runs.digitsAt(starts[n]);
      if (chars[mark] != chars[ends[0]] || ends[n] - starts[n] > 2) {
        return false;
      }
    }
    for (int n = 0; n < starts.length; n++) {
      int value = value(starts[n], ends[n]);
      if (value < 1 || value > HIGHEST_IN_DATE[n]) {
        return false;
      }
    }
    return true;
  }

  int readTelephone(int start) {
    char[] chars = text.chars;
    int area = runs.digitsAt(start);
    boolean hasArea = chars[start] == '0' && area >= 2 && area <= LINE_DIGITS;
    int middle = start;
    if (hasArea) {
      char mark = chars[start + area];
      if (AREA_MARKS.indexOf(mark) < 0) {
        return start;
      }
      middle = start + area + (mark == ')' && chars[start + area + 1] == ' ' ? 2 : 1);
    }
    int digits = runs.digitsAt(middle);
    int last = middle + digits + 1;
    int end = last + LINE_DIGITS;
    boolean isLinked = hasArea ? LINE_MARKS.indexOf(chars[last - 1]) >= 0 : chars[last - 1] == '-';
    if (digits < LINE_DIGITS - 1
        || digits > LINE_DIGITS
        || !isLinked
        || runs.digitsAt(last) != LINE_DIGITS) {
      return start;
    }
    int span = value(last, end) - value(middle, last - 1);
    if (!hasArea && span >= 0 && span <= LONGEST_SPAN_OF_YEARS) {
      return start;
    }
    String local = text.substring(middle, last - 1) + text.substring(last, end);
    stretches.require(
        new Token(
            hasArea ? text.substring(start, start + area) + local : local,
            start,
            end,
            Kind.NUMBER));
    if (hasArea) {
      stretches.add(new Token(local, middle, end, Kind.NUMBER), 0);
    }
    return end;
  }

  /** Digits with any kind of dot between them, as with the point. */
  void readDotted(int start) {
    int first = start + runs.digitsAt(start);
    int end = first;
    while (text.scripts[end + 1] == Script.DIGIT
        && dots.get(text.chars[end]) != null
        && end - start <= LONGEST_DOTTED) {
      end += 1 + runs.digitsAt(end + 1);
    }
    if (end > first && end - start <= LONGEST_DOTTED) {
      char[] dotted = new char[end - start];
      for (int at = start; at < end; at++) {
        dotted[at - start] = text.scripts[at] == Script.DIGIT ? text.chars[at] : point;
      }
      stretches.require(new Token(dotted, start, end, Kind.NUMBER));
    }
  }
}
