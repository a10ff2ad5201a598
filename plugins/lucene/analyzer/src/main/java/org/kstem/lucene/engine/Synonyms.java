package org.kstem.lucene.engine;

import java.util.Objects;
import org.kstem.lucene.dictionary.StringTable;
import org.kstem.lucene.dictionary.Table;
import org.kstem.lucene.dictionary.Tables;

/** Adds the synonyms that were baked into the compiled file. */
final class Synonyms {
  private final StringTable synonyms;
  private final Text text;
  private final Tokens tokens;
  private final Cuts cuts;

  Synonyms(Tables tables, Text text, Tokens tokens, Cuts cuts) {
    this.text = text;
    this.tokens = tokens;
    this.cuts = cuts;
    synonyms = tables.strings(Table.SYNONYMS);
  }

  void add() {
    for (int n = 0; n < tokens.count() && !synonyms.isEmpty(); n++) {
      if (!tokens.get(n).has(Token.HIDDEN) && !tokens.get(n).is(Kind.BIGRAM)) {
        addFrom(n);
      }
    }
    tokens.mergeAdditions(0);
  }

  private void addFrom(int number) {
    Token first = tokens.get(number);
    int node = StringTable.ROOT;
    int next = number;
    while (node != StringTable.NO_NODE && next < tokens.count()) {
      Token last = tokens.get(next);
      node = synonyms.follow(node, last.chars, last.offset, last.offset + last.length);
      if (synonyms.valueAt(node) != null) {
        addValues(synonyms.valueAt(node), first.start, Math.max(first.end, last.end));
      }
      node =
          node == StringTable.NO_NODE || first.isStacked()
              ? StringTable.NO_NODE
              : synonyms.follow(node, ' ');
      do {
        next++;
      } while (next < tokens.count() && tokens.get(next).isStacked());
      if (node != StringTable.NO_NODE) { // the next term counts, however far off it is
        cuts.bridge(first.start, next < tokens.count() ? tokens.get(next).end : text.length);
      }
    }
  }

  private void addValues(char[] sequences, int start, int end) {
    for (int at = 0; at < sequences.length; at += 1 + sequences[at]) {
      Objects.checkFromIndexSize(at + 1, sequences[at], sequences.length);
      tokens.addAddition(new Token(sequences, at + 1, sequences[at], start, end, Kind.NOUN), 0);
    }
  }
}
