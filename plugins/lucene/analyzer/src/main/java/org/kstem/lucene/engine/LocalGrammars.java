package org.kstem.lucene.engine;

import org.kstem.lucene.dictionary.Hangul;
import org.kstem.lucene.dictionary.Instruction;
import org.kstem.lucene.dictionary.Instruction.Effect;
import org.kstem.lucene.dictionary.Instruction.Op;
import org.kstem.lucene.dictionary.Instruction.Reader;
import org.kstem.lucene.dictionary.Program;
import org.kstem.lucene.dictionary.Script;
import org.kstem.lucene.dictionary.Switch;
import org.kstem.lucene.dictionary.Tables;
import org.kstem.lucene.engine.Matcher.Outcome;

/** Tries the local grammars wherever a token starts, and does what their matches say. */
final class LocalGrammars {
  /** A longer run is not measured, and so rules out no rule. */
  private static final int LONGEST_RUN = 8;

  /** Lucene takes 32,766 bytes. Only a rule that repeats a very long number can pass this. */
  private static final int LONGEST_TERM = 10_000;

  private final Program program;
  private final boolean heedsQuery;
  private final Text text;
  private final Words words;
  private final Cuts cuts;
  private final Amendments amendments;
  private final Matcher matcher;
  private final Addresses addresses;
  private final LatinNames names;
  private final Word word = new Word();

  /** How far Latin names are read. */
  private int named;

  LocalGrammars(Tables tables, Text text, Runs runs, Words words, Cuts cuts) {
    this.text = text;
    this.words = words;
    this.cuts = cuts;
    program = tables.program;
    heedsQuery = tables.isOn(Switch.LOCAL_GRAMMARS);
    amendments = new Amendments(words.tokens, cuts);
    matcher = new Matcher(tables, text, words.chooser, amendments);
    addresses = new Addresses(tables, text, amendments);
    names = new LatinNames(tables, text, runs, amendments);
  }

  void apply() {
    Tokens tokens = words.tokens;
    amendments.reset();
    named = 0;
    for (int n = 0; n < tokens.count(); n++) {
      int start = tokens.get(n).start;
      long likely = n > 0 && tokens.get(n - 1).start == start ? 0 : likelyRules(start);
      amendments.startAt(n);
      for (int base = 0; likely != 0 && base < program.rules.length; base += Long.SIZE) {
        applyRules(base, likely);
      }
    }
    tokens.mergeAdditions(0);
  }

  private long likelyRules(int start) {
    long likely = program.rulesOpening(text.chars[start], text.chars[start + 1]);
    byte script = text.scripts[start];
    int end = start + 1;
    while (end - start < LONGEST_RUN && text.scripts[end] == script) {
      end++;
    }
    if (end - start == LONGEST_RUN || script != Script.HANGUL && script != Script.DIGIT) {
      return likely;
    }
    int past = text.chars[end] == ' ' ? end + 1 : end;
    boolean isBeforeDigit = script == Script.DIGIT && text.scripts[past + 1] == Script.DIGIT;
    return likely & program.rulesPastRun(text.chars[past], isBeforeDigit);
  }

  private void applyRules(int base, long likely) {
    for (long left = likely; left != 0; left &= left - 1) {
      int number = base + Long.numberOfTrailingZeros(left);
      if (number < program.rules.length) {
        Instruction first = program.instructions[program.rules[number] + 1];
        if (first.op() == Op.READER) {
          read(first, amendments.first());
        } else {
          match(program.rules[number]);
        }
      }
    }
  }

  private void read(Instruction reader, Token token) {
    boolean isLatin = token.is(Kind.FOREIGN) && text.scripts[token.start] == Script.LATIN;
    if (!isLatin && !token.is(Kind.NUMBER)) {
      return;
    }
    if (reader.names(Reader.ADDRESS)) {
      addresses.read(token.start);
    } else if (token.start >= named) {
      named = names.read(token.start);
      cuts.bridge(token.start, named);
    }
  }

  private void match(int rule) {
    int anchor = amendments.first().start;
    int replaced = 0;
    for (Outcome outcome : matcher.outcomes(rule, anchor)) {
      cuts.bridge(anchor, outcome.end());
      switch (outcome.effect()) {
        case REPLACE -> replaced = replace(outcome);
        case CLAIM -> amendments.claim(outcome.group(), outcome.end());
        case DROP -> amendments.drop(outcome.start(), outcome.end());
        case REQUIRE, REQUIRE_NOUNS -> add(outcome, replaced);
        default -> add(outcome, 0);
      }
    }
  }

  private int replace(Outcome outcome) {
    boolean may = outcome.start() < outcome.end() && (!heedsQuery || amendments.isAnchorOfQuery());
    return may ? amendments.replace(outcome.start(), outcome.end()) : 0;
  }

  private void add(Outcome outcome, int flags) {
    char[] term = outcome.text();
    if (term.length == 0 || term.length > LONGEST_TERM || outcome.start() >= outcome.end()) {
      return;
    }
    if (outcome.effect().compareTo(Effect.INDEX_NOUNS) >= 0 && isNounLike(term)) {
      addNouns(outcome, flags);
    } else {
      amendments.add(new Token(term, outcome.start(), outcome.end(), kindOf(term[0])), flags);
    }
  }

  private static Kind kindOf(char first) {
    if (first >= '0' && first <= '9') {
      return Kind.NUMBER;
    }
    return Hangul.isSyllable(first) ? Kind.NOUN : Kind.FOREIGN;
  }

  private static boolean isNounLike(char[] term) {
    for (char character : term) {
      if (!Hangul.isSyllable(character)) {
        return false;
      }
    }
    return term.length <= Primitives.LONGEST_NOUN;
  }

  /** Each term has the span that it would have if the noun stood at the stretch's end. */
  private void addNouns(Outcome outcome, int flags) {
    int end = outcome.end();
    int origin = Math.max(outcome.start(), end - outcome.text().length);
    word.set(outcome.text(), 0, outcome.text().length, 0);
    for (Token term : words.nouns.split(word, 0, word.length, false)) {
      int start = term.start > 0 ? Math.min(origin + term.start, end - 1) : outcome.start();
      int stop = Math.min(origin + term.end, end);
      amendments.add(
          new Token(term.chars, term.offset, term.length, start, stop, Kind.NOUN), flags);
    }
  }
}
