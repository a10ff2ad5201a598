package org.kstem.lucene.engine;

import java.util.Arrays;
import org.kstem.lucene.dictionary.Script;
import org.kstem.lucene.dictionary.Tables;

/** Answers questions about stretches of a text as it is written. */
final class Spans {
  final Text text;

  private final Tables tables;
  private final Chooser chooser;
  private final Word word = new Word();

  Spans(Tables tables, Text text, Chooser chooser) {
    this.tables = tables;
    this.text = text;
    this.chooser = chooser;
  }

  boolean isHangul(int start, int end) {
    int at = start;
    while (at < end && text.scripts[at] == Script.HANGUL) {
      at++;
    }
    return at == end;
  }

  boolean isRespelled(Token token) {
    return !Arrays.equals(
        token.chars, token.offset, token.offset + token.length, text.chars, token.start, token.end);
  }

  /** Whether it is a listed noun. */
  boolean isListed(int start, int end) {
    if (end - start > Word.MOST_SYLLABLES || !isHangul(start, end)) {
      return false;
    }
    word.set(text.chars, start, end, start);
    return chooser.listedNoun(tables.lexicon.find(word.units, 0, word.length)) != Chooser.NO_ENTRY;
  }
}
