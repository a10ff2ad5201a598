package org.kstem.lucene.engine;

import java.io.IOException;
import java.io.Reader;
import org.kstem.lucene.Options;
import org.kstem.lucene.Options.Mode;
import org.kstem.lucene.Options.Positions;
import org.kstem.lucene.dictionary.Program;
import org.kstem.lucene.dictionary.Rule;
import org.kstem.lucene.dictionary.Tables;

/**
 * A cursor over the tokens of a stream of text, which it reads a window at a time. Each window is
 * cut where that changes no token; see {@link Cuts}. One thread uses it, for one text after
 * another.
 */
public final class TokenReader {
  /** Also the bound on a term's length, which keeps it within Lucene's limit of 32,766 bytes. */
  private static final int WINDOW = 8192;

  /** More than a token depends on: a name with the word after it, or an address. */
  private static final int LOOKAHEAD = 512;

  private static final int BUFFER_SIZE = 1024;

  private final Text text;
  private final Pipeline pipeline;
  private final Tokens tokens;
  private final boolean mayStack;
  private final boolean countsQueryTerms;
  private final char[] buffer = new char[BUFFER_SIZE];

  private Reader input;
  private int buffered;
  private int consumed;
  private boolean isInputOver;

  /** Where this window's tokens stop, or 0 before the first window. */
  private int cut;

  private boolean isLastWindow;
  private int next;
  private Token token;

  /** Of the last token that was not stacked. */
  private int lastPosition;

  /** Where the group of tokens that start together ends, and its first required token. */
  private int groupEnd;

  private int firstRequired;

  public TokenReader(Tables tables, Options options, WordCache cache) {
    boolean isByQuery = options.positions() == Positions.QUERY;
    Settings settings =
        Settings.of(
            isByQuery && options.mode() == Mode.TERMS ? options.withMode(Mode.QUERY) : options);
    countsQueryTerms = isByQuery && settings.mode() == Mode.INDEX;
    text = new Text(tables.characters);
    pipeline = new Pipeline(tables, settings, cache, text);
    tokens = pipeline.tokens;
    mayStack = settings.mode() != Mode.QUERY;
  }

  public void reset(Reader source) {
    input = source;
    buffered = 0;
    consumed = 0;
    isInputOver = false;
    cut = 0;
    isLastWindow = false;
    next = 0;
    lastPosition = -1;
    text.clear();
    tokens.clear();
  }

  /** Move to the next token. False at the end. */
  public boolean advance() throws IOException {
    while (next >= tokens.count() || tokens.get(next).start >= cut) {
      if (isLastWindow) {
        return false;
      }
      readWindow();
    }
    token = tokens.get(next);
    boolean advances = countsQueryTerms ? beginsQueryTerm() : !isStacked(token);
    lastPosition += advances ? 1 : 0;
    next++;
    return true;
  }

  /** Tokens that start with a query term share its position, though some come before it. */
  private boolean beginsQueryTerm() {
    if (next < groupEnd) {
      return next > firstRequired && token.has(Token.REQUIRED);
    }
    firstRequired = -1;
    for (groupEnd = next;
        groupEnd < tokens.count() && tokens.get(groupEnd).start <= token.start;
        groupEnd++) {
      if (firstRequired < 0 && tokens.get(groupEnd).has(Token.REQUIRED)) {
        firstRequired = groupEnd;
      }
    }
    return firstRequired >= 0;
  }

  private void readWindow() throws IOException {
    boolean isFirst = cut == 0;
    Rule rule = isFirst ? Rule.TEXT : pipeline.cuts.ruleAt(cut);
    boolean inWord = !isFirst && pipeline.cuts.isInWord(cut);
    int from = Math.min(cut, Program.FARTHEST_BACK);
    text.dropFirst(cut - from);
    fillWindow();
    isLastWindow = text.length < WINDOW;
    pipeline.run(from, rule, inWord);
    cut = isLastWindow ? text.length : pipeline.cuts.choose(from, text.length - LOOKAHEAD);
    next = 0;
    groupEnd = 0;
  }

  private void fillWindow() throws IOException {
    while (true) {
      // Half a surrogate pair waits for the other.
      boolean isSplit =
          !isInputOver && buffered > consumed && Character.isHighSurrogate(buffer[buffered - 1]);
      consumed = text.append(buffer, consumed, isSplit ? buffered - 1 : buffered, WINDOW);
      if (text.length >= WINDOW || isInputOver) {
        return;
      }
      buffered -= consumed;
      System.arraycopy(buffer, consumed, buffer, 0, buffered);
      consumed = 0;
      int count = input.read(buffer, buffered, buffer.length - buffered);
      isInputOver = count < 0;
      buffered += Math.max(count, 0);
    }
  }

  private boolean isStacked(Token candidate) {
    return mayStack && candidate.isStacked();
  }

  /** The term is {@link #termLength} of these from {@link #termOffset}, until the next move. */
  public char[] termChars() {
    return token.chars;
  }

  public int termOffset() {
    return token.offset;
  }

  public int termLength() {
    return token.length;
  }

  /** In the source's UTF-16 code units. */
  public int start() {
    return text.sourceStarts[token.start];
  }

  public int end() {
    return text.sourceEnds[Math.max(token.end - 1, token.start)];
  }

  public Kind kind() {
    return mayStack && token.has(Token.ADDED) ? Kind.ADDITION : token.kind();
  }

  public int position() {
    return Math.max(lastPosition, 0);
  }

  /**
   * How many positions the token covers: a compound or an addition takes in the terms inside it.
   */
  public int positionLength() {
    if (countsQueryTerms || !isStacked(token) || token.is(Kind.BIGRAM)) {
      return 1;
    }
    int last = lastPosition;
    for (int n = next; n < tokens.count() && tokens.get(n).start < token.end; n++) {
      last += !tokens.get(n).isStacked() && tokens.get(n).end <= token.end ? 1 : 0;
    }
    return Math.max(last - position(), 0) + 1;
  }

  /** How much of the source has been read: all of it, once the tokens are over. */
  public int sourceLength() {
    return text.sourceLength;
  }
}
