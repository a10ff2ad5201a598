package org.kstem.lucene.engine;

import org.kstem.lucene.Options.Compounds;
import org.kstem.lucene.dictionary.Lexicon;
import org.kstem.lucene.dictionary.Role;
import org.kstem.lucene.dictionary.Script;
import org.kstem.lucene.dictionary.Tables;
import org.kstem.lucene.dictionary.WordClass;

/** Adds what a query requires of two words if it leaves out the space between them. */
final class Glued {
  private static final int NO_TERM = -1;

  private final Lexicon lexicon;
  private final WordClass[] classes;
  private final Settings settings;
  private final Text text;
  private final Words words;
  private final Tokens tokens;
  private final Cuts cuts;
  private final Forms forms;
  private final Word word = new Word();

  Glued(Tables tables, Settings settings, Text text, Words words, Cuts cuts) {
    this.settings = settings;
    this.text = text;
    this.words = words;
    this.cuts = cuts;
    lexicon = tables.lexicon;
    classes = tables.classes;
    tokens = words.tokens;
    forms = new Forms(tables);
  }

  void add() {
    int start = 0; // of the nouns that touch, up to this term
    int reached = -1;
    for (int n = nextTerm(NO_TERM); n != NO_TERM; n = nextTerm(n)) {
      Token first = tokens.get(n);
      start = first.start == reached ? start : first.start;
      reached = isNoun(n) ? first.end : -1;
      if (text.scripts[first.end] == Script.SPACE && text.scripts[first.end + 1] == Script.HANGUL) {
        addAcrossSpace(n, start);
      }
    }
  }

  private void addAcrossSpace(int number, int start) {
    Token first = tokens.get(number);
    int next = nextTerm(number);
    next = next != NO_TERM && tokens.get(next).start == first.end + 1 ? next : NO_TERM;
    Token second = next == NO_TERM ? null : tokens.get(next);
    if (isNoun(number) && isNoun(next) && settings.compounds() != Compounds.WHOLE) {
      addNouns(start, first.end, endOfNouns(next));
    } else if ((second == null || second.is(Kind.PREDICATE))
        && settings.predicates()
        && (isNoun(number) || first.is(Kind.ADVERB) && isHangul(first))) {
      addPredicates(first, second);
    }
  }

  private int endOfNouns(int first) {
    int end = tokens.get(first).end;
    for (int n = nextTerm(first); isNoun(n) && tokens.get(n).start == end; n = nextTerm(n)) {
      end = tokens.get(n).end;
    }
    return end;
  }

  private int nextTerm(int number) {
    for (int n = number + 1; n < tokens.count(); n++) {
      if (!tokens.get(n).isStacked()) {
        return n;
      }
    }
    return NO_TERM;
  }

  private boolean isNoun(int number) {
    return number != NO_TERM && tokens.get(number).is(Kind.NOUN) && isHangul(tokens.get(number));
  }

  private boolean isHangul(Token token) {
    return Joins.isHangul(text, token);
  }

  /** A listed predicate that starts with {@code first}, and goes on into the next word. */
  private void addPredicates(Token first, Token second) {
    int end = text.skip(first.end + 1, Script.HANGUL);
    int slot = lexicon.followSyllables(Lexicon.ROOT, text.chars, first.start, first.end);
    word.set(text.chars, first.end + 1, Math.min(end, first.end + 1 + Joins.LONGEST), 0);
    for (int at = 0; at < word.length && slot != Lexicon.NO_SLOT; at++) {
      slot = lexicon.child(slot, word.units[at]);
      int entry = words.predicates.listed(slot, WordClass.INDEXED);
      if (entry == Chooser.NO_ENTRY) {
        continue;
      }
      long step = Step.of(lexicon.formsOf(entry), Word.MOST_SYLLABLES, Role.PREDICATE, 0);
      forms.firstInView(step, settings.view());
      Token lemma =
          new Token(
              forms.pool, forms.textOffset, forms.textLength, first.start, end, Kind.PREDICATE);
      if (second == null ? lemma.length > 0 : lemma.compareText(first.glued(second)) == 0) {
        cuts.bridge(first.start, end);
        tokens.addAddition(lemma, 0);
      }
    }
  }

  private boolean isListed(int slot) {
    return words.chooser.listedNoun(slot) != Chooser.NO_ENTRY;
  }

  /** Most pairs are split again where their space was, and so need no search. */
  private boolean mayBeMisread(int start, int space, int end) {
    int slot = lexicon.followSyllables(Lexicon.ROOT, text.chars, start, space);
    if (!isListed(slot)) {
      return true;
    }
    for (int at = space + 1; at + 1 < end && slot != Lexicon.NO_SLOT; at++) {
      slot = lexicon.followSyllables(slot, text.chars, at, at + 1);
      if (isListed(slot)) {
        return true;
      }
    }
    return !isListed(lexicon.followSyllables(Lexicon.ROOT, text.chars, space + 1, end));
  }

  private void addNouns(int start, int space, int end) {
    int seam = space - start;
    int length = end - start - 1;
    if (length > Joins.LONGEST
        || Math.min(seam, length - seam) < 2
        || !mayBeMisread(start, space, end)) {
      return;
    }
    char[] syllables = new char[length];
    System.arraycopy(text.chars, start, syllables, 0, seam);
    System.arraycopy(text.chars, space + 1, syllables, seam, length - seam);
    word.set(syllables, 0, length, 0);
    cuts.bridge(start, end);
    addTerms(word.length, start, seam);
    int last = word.length - (word.isInside(word.length - 1) ? 2 : 1);
    if (isParticle(lexicon.find(word.units, last, word.length))
        && isListed(lexicon.find(word.units, 0, last))) {
      addTerms(last, start, seam);
    }
  }

  private boolean isParticle(int slot) {
    for (int entry = lexicon.firstEntry(slot); entry < lexicon.endEntry(slot); entry++) {
      int number = lexicon.classOf(entry);
      if (number != Lexicon.ROW && classes[number].role() == Role.PARTICLE) {
        return true;
      }
    }
    return false;
  }

  /** Of the noun in the first units of the glued word, with their places in the text. */
  private void addTerms(int units, int start, int seam) {
    for (Token part : words.nouns.split(word, 0, units, false)) {
      int from = start + part.start + (part.start >= seam ? 1 : 0);
      int to = start + part.end + (part.end > seam ? 1 : 0);
      tokens.addAddition(new Token(part.chars, part.offset, part.length, from, to, Kind.NOUN), 0);
    }
  }
}
