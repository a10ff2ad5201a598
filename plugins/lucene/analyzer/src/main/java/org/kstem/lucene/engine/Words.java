package org.kstem.lucene.engine;

import java.util.Arrays;
import org.kstem.lucene.Options.Mode;
import org.kstem.lucene.dictionary.Hangul;
import org.kstem.lucene.dictionary.Role;
import org.kstem.lucene.dictionary.Rule;
import org.kstem.lucene.dictionary.Script;
import org.kstem.lucene.dictionary.Tables;

/** The tokens of a run of Hangul or Hanja, which depend on that run alone. */
final class Words {
  final Chooser chooser;
  final Nouns nouns;
  final Tokens tokens;
  final Predicates predicates;

  private final Tables tables;
  private final Settings settings;
  private final WordCache cache;
  private final Text text;
  private final Terms terms;
  private final Rivals rivals;
  private final Word word = new Word();
  private final int[] variants;

  /** In the mode index, what reads a noun as a query would. */
  private final Words asQuery;

  Words(Tables tables, Settings settings, WordCache cache, Text text) {
    this.tables = tables;
    this.settings = settings;
    this.cache = cache;
    this.text = text;
    tokens = new Tokens(settings.mode());
    chooser = new Chooser(tables, settings);
    nouns = new Nouns(tables, settings, chooser, tokens);
    terms = new Terms(tables, settings, nouns, tokens);
    rivals = new Rivals(tables, settings.mode(), chooser, nouns, terms, tokens);
    predicates = new Predicates(tables, settings, chooser, terms, tokens);
    variants =
        Arrays.stream(Rule.values())
            .mapToInt(rule -> settings.variant(rule) << 1 | (tables.isPlain ? 1 : 0))
            .toArray();
    asQuery =
        settings.mode() == Mode.INDEX
            ? new Words(tables, settings.withMode(Mode.QUERY), cache, text)
            : null;
  }

  void add(int start, int end, Rule rule) {
    int variant = variants[rule.ordinal()];
    if (!cache.replay(variant, text.chars, start, end, tokens)) {
      int first = tokens.count();
      if (text.scripts[start] == Script.HANJA) {
        addHanja(start, end);
      } else {
        addHangul(start, end, rule);
      }
      cache.store(variant, text.chars, start, end, tokens, first);
    }
  }

  /** Hanja always spell a noun. */
  private void addHanja(int start, int end) {
    int first = tokens.count();
    char[] syllables = tables.hanja.read(text.chars, start, end, settings.isOld());
    for (char syllable : syllables) {
      if (!Hangul.isSyllable(syllable)) {
        throw tables.damaged("a Hanja has no reading", null);
      }
    }
    word.set(syllables, 0, syllables.length, start);
    terms.addNoun(word, 0, word.length);
    tokens.mergeAdditions(first);
  }

  private void addHangul(int start, int end, Rule rule) {
    int first = tokens.count();
    word.set(text.chars, start, end, start);
    chooser.choose(word, rule);
    terms.addReading(
        word, chooser.chosen, chooser.isByRow && (chooser.isSettled || settings.isOld()));
    if (settings.mode() != Mode.TERMS) {
      rivals.add(word, rule, first);
      tokens.mergeAdditions(first);
      predicates.add(word, rule, first);
    }
    if (settings.mode() == Mode.INDEX && !chooser.isSettled) {
      addBareNouns(rule);
      tokens.mergeAdditions(first);
    }
  }

  /**
   * So that a noun typed alone finds it before any particle, add what a query makes of each noun
   * alone.
   */
  private void addBareNouns(Rule rule) {
    Reading reading = chooser.chosen;
    int at = 0;
    int n = 0;
    while (n < reading.count) {
      int last = reading.endOfNoun(n);
      int next = Math.max(last, n + 1);
      int end = at + reading.length(n, next);
      boolean isWholeWord = rule == Rule.TEXT && end - at == word.length;
      if (last > n && end > at && !isWholeWord && !word.isInside(at) && !word.isInside(end)) {
        asQuery.tokens.clear();
        asQuery.add(word.textEnd(at), word.textEnd(end), Rule.TEXT);
        for (int number = 0; number < asQuery.tokens.count(); number++) {
          if (asQuery.tokens.get(number).has(Token.REQUIRED)) {
            tokens.addAddition(asQuery.tokens.get(number), 0);
          }
        }
      }
      n = next;
      at = end;
    }
  }

  /** Whether a name may end before this Hangul: it must start with a particle or a real word. */
  boolean isTail(int start, int end) {
    word.set(text.chars, start, end, start);
    chooser.wordSearch.lattice.open(word, 0, word.length);
    Reading reading = chooser.chosen;
    chooser.readCheapest(chooser.wordSearch, Rule.AFTER_FOREIGN, reading);
    if (reading.count == 0) {
      return false;
    }
    int role = reading.role(0);
    return role == Role.PARTICLE
        || role == Role.ENDING
        || role == Role.SUFFIX
        || !reading.hasGuess(0, 1) && word.begun[reading.length(0, 1)] > 1;
  }
}
