package org.kstem.lucene.engine;

import java.nio.CharBuffer;
import org.kstem.lucene.Options.Compounds;
import org.kstem.lucene.dictionary.Script;
import org.kstem.lucene.dictionary.StringTable;
import org.kstem.lucene.dictionary.Table;
import org.kstem.lucene.dictionary.Tables;

/** A user's names: the entries that are matched in the text itself. */
final class Names {
  private final StringTable names;
  private final Compounds compounds;
  private final Text text;
  private final Runs runs;
  private final Words words;
  private final Cuts cuts;

  Names(Tables tables, Settings settings, Text text, Runs runs, Words words, Cuts cuts) {
    this.text = text;
    this.runs = runs;
    this.words = words;
    this.cuts = cuts;
    names = tables.strings(Table.NAMES);
    compounds = settings.compounds();
  }

  boolean isEmpty() {
    return names.isEmpty();
  }

  /**
   * Add the tokens of the longest name at a place. Returns its end, or the place if there is none.
   */
  int add(int start) {
    int end = start;
    char[] parts = null;
    int node = StringTable.ROOT;
    int at = start;
    while (at < text.length) {
      boolean isSpace = text.scripts[at] == Script.SPACE;
      node = names.follow(node, isSpace ? ' ' : text.chars[at]);
      if (node == StringTable.NO_NODE) {
        break;
      }
      at = isSpace ? text.skip(at, Script.SPACE) : at + 1;
      if (names.valueAt(node) != null && mayEnd(at)) {
        end = at;
        parts = names.valueAt(node);
      }
    }
    cuts.bridge(start, at); // white space can take a name further than a window looks ahead
    if (parts == null) {
      return start;
    }
    if (parts.length == 0 || compounds == Compounds.WHOLE) {
      words.tokens.add(runs.joined(start, end, Kind.NOUN));
    } else {
      addParts(start, end, parts);
    }
    return end;
  }

  private boolean mayEnd(int end) {
    byte last = text.scripts[end - 1];
    byte following = text.scripts[end];
    return switch (last) {
      case Script.HANGUL -> following != last || words.isTail(end, runs.endOfWord(end));
      case Script.LATIN, Script.DIGIT -> following != Script.LATIN && following != Script.DIGIT;
      case Script.LETTER, Script.HANJA, Script.JAMO -> following != last;
      default -> true;
    };
  }

  private void addParts(int start, int end, char[] lengths) {
    Token whole = runs.joined(start, end, Kind.COMPOUND);
    boolean stopsShort = CharBuffer.wrap(lengths).chars().sum() != whole.length;
    int at = start;
    for (int n = 0; n < lengths.length && at < end; n++) {
      int first = Math.min(text.skip(at, Script.SPACE), end - 1);
      at = first;
      for (int read = 0; read < Math.max(lengths[n], 1) && at < end; read++) {
        at = Math.min(text.skip(at, Script.SPACE) + 1, end);
      }
      words.tokens.add(runs.joined(first, at, Kind.NOUN));
      if (n == 0 && (compounds == Compounds.BOTH || stopsShort) && at < end) {
        words.tokens.add(whole);
      }
    }
  }
}
