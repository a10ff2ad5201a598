package org.kstem.lucene.engine;

import java.util.ArrayList;
import java.util.List;
import org.kstem.lucene.Options.Compounds;
import org.kstem.lucene.dictionary.Role;
import org.kstem.lucene.dictionary.Switch;
import org.kstem.lucene.dictionary.Tables;
import org.kstem.lucene.dictionary.View;
import org.kstem.lucene.dictionary.WordClass;

/** A noun's terms, and the inner nouns that the index holds beside them. */
final class Nouns {
  private static final int NO_PREFIX = -1;

  /** Of the last noun. */
  final List<Token> terms = new ArrayList<>();

  /** Whether that noun as written goes beside its terms. */
  boolean withWhole;

  private final Settings settings;
  private final Chooser chooser;
  private final Tokens tokens;
  private final Forms forms;
  private final RivalParts rivalParts;
  private final boolean hasSyllables;

  private boolean addsInner;
  private int prefixStart;
  private int covered;

  Nouns(Tables tables, Settings settings, Chooser chooser, Tokens tokens) {
    this.settings = settings;
    this.chooser = chooser;
    this.tokens = tokens;
    forms = new Forms(tables);
    rivalParts = new RivalParts(tables, settings, chooser.nounSearch, tokens);
    hasSyllables = tables.isOn(Switch.INNER_PARTS);
  }

  /** Split the noun in some units, and find its terms. */
  List<Token> split(Word word, int start, int end, boolean withInner) {
    boolean isWhole = settings.compounds() == Compounds.WHOLE;
    boolean isSearched = chooser.split(word, start, end, !isWhole);
    read(word, start, chooser.parts, 0, chooser.parts.count, withInner);
    if (isSearched && withInner) {
      rivalParts.add(word, start, end);
      if (!rivalParts.names.isEmpty()) {
        addSplitNames(word);
      }
    }
    return terms;
  }

  /** Splitting them replaces what was found for the noun, so that is put back. */
  private void addSplitNames(Word word) {
    List<Token> own = List.copyOf(terms);
    boolean wasWithWhole = withWhole;
    for (RivalParts.Name name : rivalParts.names) {
      for (Token term : split(word, name.start(), name.end(), false)) {
        tokens.addAddition(term, 0);
      }
    }
    terms.clear();
    terms.addAll(own);
    withWhole = wasWithWhole;
  }

  /** Find the terms of a noun whose parts are some steps of a reading. */
  void read(Word word, int start, Reading reading, int first, int last, boolean withInner) {
    int end = start + reading.length(first, last);
    terms.clear();
    withWhole = settings.compounds() == Compounds.BOTH;
    addsInner = withInner;
    if (settings.compounds() == Compounds.WHOLE) {
      readFoldedWhole(word, start, end, reading.steps[first]);
    } else {
      readParts(word, start, end, reading, first);
    }
    if (terms.isEmpty()) {
      terms.add(word.token(start, end, Kind.NOUN));
    }
  }

  private void readFoldedWhole(Word word, int start, int end, long step) {
    forms.openInNoun(step, false);
    while (forms.advance()) {
      if (forms.isIn(settings.view() & View.FOLDED) && forms.end - forms.start == end - start) {
        terms.clear();
        terms.add(word.token(start, end, Kind.NOUN, forms));
      }
    }
  }

  /** A prefix goes on the term after it, and a suffix on the one before. */
  private void readParts(Word word, int start, int end, Reading reading, int first) {
    prefixStart = NO_PREFIX;
    covered = start;
    boolean isNegated = false;
    int at = start;
    for (int n = first; at < end; n++) {
      long step = reading.steps[n];
      int next = at + Step.length(step);
      if (next == at) {
        continue;
      }
      if (addsInner) {
        rivalParts.addFreeAffix(word, at, step);
      }
      if (Step.role(step) == Role.PREFIX && next < end) {
        prefixStart = prefixStart == NO_PREFIX ? at : prefixStart;
        isNegated |= Step.has(step, WordClass.NEGATING);
      } else if (isGlue(step) && prefixStart == NO_PREFIX && !terms.isEmpty() && covered == at) {
        Token before = terms.remove(terms.size() - 1);
        addInner(before);
        terms.add(before.glued(word.token(at, next, Kind.NOUN)));
        covered = next;
      } else {
        readForms(word, at, step, addsInner && !isNegated);
        isNegated = false;
      }
      at = next;
    }
  }

  private boolean isGlue(long step) {
    boolean isAffix = Step.role(step) == Role.SUFFIX || Step.role(step) == Role.PREFIX;
    boolean followsSyllable = !terms.isEmpty() && terms.get(terms.size() - 1).length == 1;
    return isAffix
        && (Step.has(step, WordClass.INDEXED)
            || followsSyllable && forms.hasView(step, settings.view()))
        && !settings.isOld();
  }

  private void readForms(Word word, int at, long step, boolean adds) {
    forms.openInNoun(step, Step.has(step, WordClass.INDEXED) || prefixStart != NO_PREFIX);
    while (forms.advance()) {
      withWhole |= forms.isIn(View.WITH_WHOLE);
      if (forms.isIn(settings.view()) && at + forms.start >= covered) {
        Token term = formToken(word, at);
        if (prefixStart != NO_PREFIX) {
          if (adds) {
            addInner(term);
          }
          term = word.token(prefixStart, at, Kind.NOUN).glued(term);
        }
        terms.add(term);
        prefixStart = NO_PREFIX;
        covered = at + forms.end;
      } else if (adds && forms.isIn(View.added(settings.view()))) {
        Token inner = formToken(word, at);
        if (hasSyllables || inner.length > 1) {
          tokens.addAddition(inner, 0);
        }
      }
    }
  }

  private Token formToken(Word word, int at) {
    return word.token(at + forms.start, at + forms.end, Kind.NOUN, forms);
  }

  private void addInner(Token inner) {
    if (addsInner && inner.length > 1) {
      tokens.addAddition(inner, 0);
    }
  }
}
