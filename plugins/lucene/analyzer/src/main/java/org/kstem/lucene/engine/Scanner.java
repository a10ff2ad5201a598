package org.kstem.lucene.engine;

import org.kstem.lucene.dictionary.Rule;
import org.kstem.lucene.dictionary.Script;

/** Goes through a text run by run, and adds each one's tokens. */
final class Scanner {
  private final Text text;
  private final Runs runs;
  private final Names names;
  private final Words words;
  private final Cuts cuts;

  /** For the next run of Hangul. */
  private Rule rule;

  /** Whether a run has come since the last space. */
  private boolean inWord;

  Scanner(Text text, Runs runs, Names names, Words words, Cuts cuts) {
    this.text = text;
    this.runs = runs;
    this.names = names;
    this.words = words;
    this.cuts = cuts;
  }

  void scan(int from, Rule firstRule, boolean startsInWord) {
    rule = firstRule;
    inWord = startsInWord;
    int at = from;
    while (at < text.length) {
      cuts.mark(at, rule, inWord);
      int end = names.isEmpty() || text.scripts[at] == Script.SPACE ? at : names.add(at);
      at = end > at ? ended(end, Rule.AFTER_FOREIGN) : step(at);
    }
    cuts.mark(at, rule, inWord);
  }

  private int step(int at) {
    byte script = text.scripts[at];
    return switch (script) {
      case Script.HANGUL -> addWord(at, Rule.TEXT);
      case Script.HANJA -> addWord(at, Rule.AFTER_FOREIGN);
      case Script.DIGIT ->
          add(runs.joined(at, runs.endOfNumber(at), Kind.NUMBER), Rule.AFTER_NUMBER);
      case Script.LATIN ->
          add(text.token(at, runs.endOfLatin(at), Kind.FOREIGN), Rule.AFTER_FOREIGN);
      case Script.LETTER ->
          add(text.token(at, text.skip(at, script), Kind.FOREIGN), Rule.AFTER_FOREIGN);
      case Script.JAMO -> add(text.token(at, text.skip(at, script), Kind.OTHER), Rule.TEXT);
      default -> skipMark(at);
    };
  }

  private int addWord(int start, Rule after) {
    int end = runs.endOfWord(start);
    words.add(start, end, rule);
    return ended(end, after);
  }

  private int add(Token token, Rule after) {
    words.tokens.add(token);
    return ended(token.end, after);
  }

  private int ended(int end, Rule after) {
    rule = after;
    inWord = true;
    return end;
  }

  private int skipMark(int at) {
    boolean closes =
        text.scripts[at] == Script.CLOSER || text.chars[at] == '.' && rule != Rule.TEXT;
    rule = closes && inWord ? Rule.AFTER_MARK : Rule.TEXT;
    inWord &= text.scripts[at] != Script.SPACE;
    return at + 1;
  }
}
