package org.kstem.lucene.engine;

import org.kstem.lucene.Options;
import org.kstem.lucene.Options.Compounds;
import org.kstem.lucene.Options.Mode;
import org.kstem.lucene.dictionary.Rule;
import org.kstem.lucene.dictionary.View;

/** The options as the engine asks about them. */
record Settings(Mode mode, Compounds compounds, int view, boolean predicates, boolean bigrams) {
  static Settings of(Options options) {
    boolean isOld = options.conventions() == 1;
    int view = options.spellings() ? View.FOLDED : View.WRITTEN;
    return new Settings(
        isOld ? Mode.TERMS : options.mode(),
        options.compounds(),
        isOld ? View.OLD : view,
        options.predicates(),
        options.bigrams());
  }

  boolean isOld() {
    return view == View.OLD;
  }

  Settings withMode(Mode other) {
    return new Settings(other, compounds, view, predicates, bigrams);
  }

  /** A small number that differs for each setting and rule, as a word's tokens may. */
  int variant(Rule rule) {
    int number = rule.ordinal();
    number = number << 2 | mode.ordinal();
    number = number << 2 | compounds.ordinal();
    number = number << 2 | view / View.WRITTEN;
    return number << 2 | (predicates ? 2 : 0) | (bigrams ? 1 : 0);
  }
}
