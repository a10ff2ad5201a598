package org.kstem.lucene.engine;

import org.kstem.lucene.dictionary.StringTable;
import org.kstem.lucene.dictionary.Table;
import org.kstem.lucene.dictionary.Tables;

/** E-mail addresses and hosts. */
final class Addresses {
  private static final int LONGEST = 254;
  private static final String MARKS = "._+-@";
  private static final int NO_LABEL = -1;

  private final StringTable domains;
  private final Text text;
  private final Amendments amendments;

  Addresses(Tables tables, Text text, Amendments amendments) {
    this.text = text;
    this.amendments = amendments;
    domains = tables.strings(Table.DOMAINS);
  }

  private static boolean isInAddress(char character) {
    return Runs.isPlain(character) || MARKS.indexOf(character) >= 0;
  }

  void read(int start) {
    char[] chars = text.chars;
    int end = endOf(start);
    int host = start;
    int label = NO_LABEL; // the host's last
    for (int at = start; at < end; at++) {
      if (chars[at] == '@') {
        host = at + 1;
        label = NO_LABEL;
      } else if (chars[at] == '.') {
        label = at + 1;
      }
    }
    if (label == NO_LABEL || host == start && domains.get(chars, label, end) == null) {
      return;
    }
    amendments.require(text.token(start, end, Kind.FOREIGN));
    for (int at = Math.max(host, start + 1); at < label; at++) {
      if (at == host || chars[at - 1] == '.') {
        amendments.add(text.token(at, end, Kind.FOREIGN), 0);
      }
    }
  }

  private int endOf(int start) {
    char[] chars = text.chars;
    if (start > 0 && isInAddress(chars[start - 1])) {
      return start;
    }
    int end = start;
    while (isInAddress(chars[end])) {
      if (++end - start > LONGEST) {
        return start;
      }
    }
    while (end > start && !Runs.isPlain(chars[end - 1])) {
      end--;
    }
    return end;
  }
}
