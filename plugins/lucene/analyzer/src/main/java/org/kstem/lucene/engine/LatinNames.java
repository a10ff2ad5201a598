package org.kstem.lucene.engine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.kstem.lucene.dictionary.Script;
import org.kstem.lucene.dictionary.StringTable;
import org.kstem.lucene.dictionary.Table;
import org.kstem.lucene.dictionary.Tables;

/**
 * Names of Latin letters and numbers. The index gets every few parts in a row; a query, the tight
 * ones.
 */
final class LatinNames {
  private static final int MOST_PARTS = 4;
  private static final int LONGEST_PART = 40;
  private static final int SHORT_PART = 2;
  private static final int LONGEST_SPACED = 7;
  private static final int ASCII = 0x80;

  /** {@code isTight} is to the part before. */
  private record Part(int start, int end, boolean isNumber, boolean isTight) {
    int length() {
      return end - start;
    }
  }

  private final StringTable links;
  private final StringTable plainLetters;
  private final int thousands;
  private final Text text;
  private final Runs runs;
  private final Amendments amendments;
  private final List<Part> parts = new ArrayList<>();
  private final char[] joined = new char[MOST_PARTS * LONGEST_PART];

  LatinNames(Tables tables, Text text, Runs runs, Amendments amendments) {
    this.text = text;
    this.runs = runs;
    this.amendments = amendments;
    links = tables.strings(Table.LINKS);
    plainLetters = tables.strings(Table.PLAIN_LETTERS);
    thousands = tables.parameters.thousands();
  }

  /** Returns the name's end. */
  int read(int start) {
    parts.clear();
    int end = start;
    for (Part part = partAt(start, false); part != null; part = partAfter(part)) {
      parts.add(part);
      end = part.end;
    }
    int anchor = amendments.anchor();
    for (int first = 0; first < parts.size(); first++) {
      amendments.skipTo(parts.get(first).start);
      addFrom(first);
    }
    amendments.startAt(anchor);
    return end;
  }

  private Part partAt(int at, boolean isTight) {
    return switch (text.scripts[at]) {
      case Script.DIGIT -> new Part(at, runs.endOfNumber(at), true, isTight);
      case Script.LATIN ->
          new Part(at, runs.endOfSuffix(text.skip(at, Script.LATIN)), false, isTight);
      default -> null;
    };
  }

  /** The next part of the same name, or null. */
  private Part partAfter(Part before) {
    Part touching = partAt(before.end, true);
    if (touching != null) {
      return touching;
    }
    boolean isSpace = text.scripts[before.end] == Script.SPACE;
    Part part =
        isSpace || links.get(text.chars[before.end]) != null ? partAt(before.end + 1, false) : null;
    if (part == null || before.isNumber && part.isNumber) {
      return null;
    }
    boolean isMixed = before.isNumber != part.isNumber;
    boolean hasShort = Math.min(before.length(), part.length()) <= SHORT_PART;
    if (isSpace) {
      return isMixed || hasShort && part.end - before.start <= LONGEST_SPACED ? part : null;
    }
    return new Part(part.start, part.end, part.isNumber, isMixed || hasShort);
  }

  private void addFrom(int first) {
    Part opening = parts.get(first);
    boolean isTightStretch = !opening.isTight;
    int length = 0;
    for (int n = first;
        n < Math.min(parts.size(), first + MOST_PARTS) && parts.get(n).length() <= LONGEST_PART;
        n++) {
      length = append(parts.get(n), length);
      boolean isNumber = n == first && opening.isNumber;
      boolean goesOn = n + 1 < parts.size() && parts.get(n + 1).isTight;
      Token token =
          new Token(
              Arrays.copyOf(joined, length),
              opening.start,
              parts.get(n).end,
              isNumber ? Kind.NUMBER : Kind.FOREIGN);
      if (isTightStretch && !goesOn && !isNumber) {
        amendments.require(token);
      } else {
        amendments.add(token, 0);
      }
      isTightStretch &= goesOn;
    }
  }

  /** In plain letters, and without marks for thousands. */
  private int append(Part part, int from) {
    int length = from;
    for (int at = part.start; at < part.end; at++) {
      char character = text.chars[at];
      char[] plain = character < ASCII ? null : plainLetters.get(character);
      if (!part.isNumber || character != thousands) {
        joined[length++] = plain == null ? character : plain[0];
      }
    }
    return length;
  }
}
