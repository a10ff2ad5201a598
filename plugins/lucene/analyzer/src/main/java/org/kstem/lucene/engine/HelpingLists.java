package org.kstem.lucene.engine;

import org.kstem.lucene.Options.Compounds;
import org.kstem.lucene.Options.Mode;
import org.kstem.lucene.dictionary.Rule;
import org.kstem.lucene.dictionary.Table;
import org.kstem.lucene.dictionary.Tables;

/** What a user's words, synonyms and stop words do to the tokens, under {@code helping-lists}. */
final class HelpingLists {
  private final boolean isIndex;
  private final Text text;
  private final Cuts cuts;
  private final KeyMatcher entries;
  private final KeyMatcher synonyms;
  private final StopFilter stopFilter;

  /** It reads without the user's words. Null if there are none, and for the terms alone. */
  private final Pipeline plain;

  private final PlainReading plainReading;

  HelpingLists(
      Tables tables, Settings settings, WordCache cache, Spans spans, Tokens tokens, Cuts cuts) {
    this.cuts = cuts;
    text = spans.text;
    isIndex = settings.mode() == Mode.INDEX;
    boolean isWhole = settings.compounds() == Compounds.WHOLE;
    entries = new KeyMatcher(tables, Table.USER_KEYS, isWhole, spans, tokens, cuts);
    synonyms = new KeyMatcher(tables, Table.SYNONYMS, isWhole, spans, tokens, cuts);
    stopFilter = new StopFilter(tables, settings, text, tokens, cuts);
    boolean readsTwice = tables.hasUserWords() && settings.mode() != Mode.TERMS;
    plain = readsTwice ? new Pipeline(tables.withoutUserWords(), settings, cache, text) : null;
    plainReading = readsTwice ? new PlainReading(tables, spans, tokens, plain.tokens) : null;
  }

  /** The arguments are those that the text was read with. */
  void apply(int from, Rule rule, boolean inWord) {
    if (plain != null) {
      plain.read(from, rule, inWord);
      cuts.keepShared(plain.cuts, text.length);
      plainReading.add();
    }
    if (isIndex) {
      entries.add();
      synonyms.add();
    }
    stopFilter.hide();
  }
}
