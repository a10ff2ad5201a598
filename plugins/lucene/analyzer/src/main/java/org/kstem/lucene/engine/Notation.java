package org.kstem.lucene.engine;

import org.kstem.lucene.dictionary.Script;
import org.kstem.lucene.dictionary.Tables;

/** Numbers, dates, Latin names and addresses in one notation, however they are written. */
final class Notation {
  private final Text text;
  private final Tokens tokens;
  private final Cuts cuts;
  private final Stretches stretches;
  private final Addresses addresses;
  private final LatinNames names;
  private final DigitGroups groups;
  private final Amounts amounts;

  /** How far Latin names are read, and numbers are. */
  private int named;

  private int counted;

  Notation(Tables tables, Text text, Runs runs, Tokens tokens, Cuts cuts) {
    this.text = text;
    this.tokens = tokens;
    this.cuts = cuts;
    stretches = new Stretches(tokens, cuts);
    addresses = new Addresses(tables, text, stretches);
    names = new LatinNames(tables, text, runs, stretches);
    groups = new DigitGroups(tables, text, runs, stretches);
    amounts = new Amounts(tables, text, runs, stretches);
  }

  void add() {
    stretches.reset();
    named = 0;
    counted = 0;
    for (int n = 0; n < tokens.count(); n++) {
      Token token = tokens.get(n);
      if (n > 0 && tokens.get(n - 1).start == token.start) {
        continue;
      }
      stretches.startAt(n);
      if (token.is(Kind.NUMBER)
          || token.is(Kind.FOREIGN) && text.scripts[token.start] == Script.LATIN) {
        readWritten(token);
      } else if (mayStartNumerals(token.start)) {
        count(token.start, amounts.readSpelled(token.start));
      }
    }
    tokens.mergeAdditions(0);
  }

  private void readWritten(Token token) {
    int start = token.start;
    addresses.read(start);
    boolean isNumber =
        token.is(Kind.NUMBER)
            && start >= counted
            && !count(start, groups.readDate(start))
            && !count(start, groups.readTelephone(start));
    if (start >= named) {
      named = names.read(start);
      cuts.bridge(start, named);
    }
    if (isNumber) {
      groups.readDotted(start);
      count(start, amounts.readNumber(token));
    }
  }

  private boolean mayStartNumerals(int start) {
    byte before = start == 0 ? Script.SPACE : text.scripts[start - 1];
    return start >= counted
        && before != Script.HANGUL
        && before != Script.DIGIT
        && amounts.isNumeral(start);
  }

  /** Note how far a reader got, and return whether it read anything. */
  private boolean count(int start, int end) {
    counted = end > start ? end : counted;
    return end > start;
  }
}
