package org.kstem.lucene.engine;

import org.kstem.lucene.Options.Mode;
import org.kstem.lucene.dictionary.Rule;
import org.kstem.lucene.dictionary.StringTable;
import org.kstem.lucene.dictionary.Switch;
import org.kstem.lucene.dictionary.Table;
import org.kstem.lucene.dictionary.Tables;

/** The stages that make the tokens of one window of text. */
final class Pipeline {
  final Tokens tokens;
  final Cuts cuts = new Cuts();

  private final Tables tables;
  private final Mode mode;
  private final int view;
  private final Text text;
  private final Scanner scanner;
  private final boolean hasContext;
  private final boolean hasMorePairs;
  private final Context context;
  private final Joins joins;
  private final LocalGrammars localGrammars;
  private final Synonyms synonyms;
  private final StringTable stopWords;

  /** Null for a file without the switch {@code helping-lists}. */
  private final HelpingLists lists;

  Pipeline(Tables tables, Settings settings, WordCache cache, Text text) {
    this.tables = tables;
    this.text = text;
    hasContext = settings.mode() != Mode.TERMS && tables.isOn(Switch.QUERY_CONTEXT);
    // A query chooses among all of a word's readings.
    Words words =
        new Words(tables, hasContext ? settings.withMode(Mode.INDEX) : settings, cache, text);
    Runs runs = new Runs(tables, text);
    mode = settings.mode();
    view = settings.view();
    hasMorePairs =
        settings.bigrams()
            && !settings.isOld()
            && mode != Mode.QUERY
            && tables.isOn(Switch.PAIRS_OF_ALL_TERMS);
    tokens = words.tokens;
    scanner =
        new Scanner(text, runs, new Names(tables, settings, text, runs, words, cuts), words, cuts);
    context = new Context(tables, text, tokens, cuts);
    joins = new Joins(tables, settings, text, words, cuts);
    localGrammars = new LocalGrammars(tables, text, runs, words, cuts);
    synonyms = new Synonyms(tables, text, tokens, cuts);
    stopWords = tables.strings(Table.STOP_WORDS);
    boolean isHelping = tables.isOn(Switch.HELPING_LISTS) && !settings.isOld();
    lists =
        isHelping
            ? new HelpingLists(
                tables, settings, cache, new Spans(tables, text, words.chooser), tokens, cuts)
            : null;
  }

  /** Read the text from a place on, where the scanner has the given state. */
  void run(int from, Rule rule, boolean inWord) {
    text.pad();
    try {
      read(from, rule, inWord);
      if (lists != null) {
        lists.apply(from, rule, inWord);
      } else if (mode == Mode.INDEX) {
        synonyms.add();
      }
      dropTokens();
      if (hasMorePairs) {
        Pairs.addMore(tokens);
      }
    } catch (IndexOutOfBoundsException e) {
      // The JVM checks the offsets that are too many to check when the file is opened.
      throw tables.damaged("an entry points outside its section", e);
    }
  }

  /** All that comes before synonyms and stop words. */
  void read(int from, Rule rule, boolean inWord) {
    tokens.clear();
    cuts.clear(text.length);
    scanner.scan(from, rule, inWord);
    if (hasContext) {
      context.choose();
    }
    if (mode == Mode.INDEX) {
      joins.add();
    }
    if (mode != Mode.TERMS) {
      localGrammars.apply();
      context.requireChosen();
    }
  }

  /** Drop stop words, with what is stacked on them, and whatever the mode does not give. */
  private void dropTokens() {
    int needed = mode == Mode.QUERY ? Token.REQUIRED : 0;
    int kept = 0;
    int stoppedEnd = 0;
    for (int n = 0; n < tokens.count(); n++) {
      Token token = tokens.get(n);
      boolean isStopped = lists == null && !stopWords.isEmpty() && isStopWord(token);
      if (!token.isStacked()) {
        stoppedEnd = isStopped ? token.end : 0;
      }
      isStopped |= token.has(Token.ADDED) ? token.end <= stoppedEnd : stoppedEnd != 0;
      if (!isStopped && (token.flags & (needed | Token.HIDDEN)) == needed) {
        if (kept < n) {
          tokens.set(kept, token);
        }
        kept++;
      }
    }
    tokens.truncate(kept);
  }

  private boolean isStopWord(Token token) {
    char[] onlyIn = stopWords.get(token.chars, token.offset, token.offset + token.length);
    return onlyIn != null && (onlyIn.length == 0 || onlyIn[0] == view);
  }
}
