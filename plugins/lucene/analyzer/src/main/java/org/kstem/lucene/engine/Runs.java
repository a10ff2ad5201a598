package org.kstem.lucene.engine;

import org.kstem.lucene.dictionary.Parameters;
import org.kstem.lucene.dictionary.Script;
import org.kstem.lucene.dictionary.StringTable;
import org.kstem.lucene.dictionary.Table;
import org.kstem.lucene.dictionary.Tables;

/** Where a run of one script ends. */
final class Runs {
  /** The digits between two marks for thousands. */
  private static final int GROUP = 3;

  private final Text text;
  private final Parameters marks;
  private final StringTable suffixes;

  Runs(Tables tables, Text text) {
    this.text = text;
    marks = tables.parameters;
    suffixes = tables.strings(Table.LATIN_SUFFIXES);
  }

  static boolean isPlain(char character) {
    return character >= 'a' && character <= 'z' || character >= '0' && character <= '9';
  }

  /** For Hangul and Hanja. */
  int endOfWord(int start) {
    byte[] scripts = text.scripts;
    int at = start + 1;
    while (scripts[at] == scripts[start] && at - start < Word.MOST_SYLLABLES) {
      at++;
    }
    return at;
  }

  int digitsAt(int start) {
    return text.skip(start, Script.DIGIT) - start;
  }

  int endOfNumber(int start) {
    int at = text.skip(start, Script.DIGIT);
    boolean mayBeGrouped = at - start <= GROUP;
    while (mayBeGrouped && text.chars[at] == marks.thousands() && digitsAt(at + 1) == GROUP) {
      at += 1 + GROUP;
    }
    while (text.chars[at] == marks.point() && text.scripts[at + 1] == Script.DIGIT) {
      at = text.skip(at + 1, Script.DIGIT);
    }
    return at;
  }

  int endOfLatin(int start) {
    int at = start;
    while (text.scripts[at] == Script.LATIN || text.scripts[at] == Script.DIGIT) {
      at++;
    }
    return endOfSuffix(at);
  }

  /** Past the ++ of C++. */
  int endOfSuffix(int start) {
    int end = start;
    int node = StringTable.ROOT;
    for (int at = start; at < text.length && node != StringTable.NO_NODE; at++) {
      node = suffixes.follow(node, text.chars[at]);
      char[] isAlone = suffixes.valueAt(node);
      if (isAlone != null && !(isAlone[0] != 0 && isPlain(text.chars[at + 1]))) {
        end = at + 1;
      }
    }
    return end;
  }

  /** A stretch without its white space and, in a number, without its marks for thousands. */
  Token joined(int start, int end, Kind kind) {
    char[] joined = new char[end - start];
    int length = 0;
    for (int at = start; at < end; at++) {
      if (text.scripts[at] != Script.SPACE
          && !(kind == Kind.NUMBER && text.chars[at] == marks.thousands())) {
        joined[length++] = text.chars[at];
      }
    }
    return new Token(joined, 0, length, start, end, kind);
  }
}
