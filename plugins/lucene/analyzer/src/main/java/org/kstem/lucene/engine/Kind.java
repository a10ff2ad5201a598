package org.kstem.lucene.engine;

import java.util.Locale;

/** What a token is. Those from {@link #COMPOUND} on share another token's position. */
public enum Kind {
  NOUN,
  PREDICATE,
  ADVERB,
  FOREIGN,
  NUMBER,
  OTHER,
  COMPOUND,
  BIGRAM,
  ADDITION;

  private final String label = name().toLowerCase(Locale.ROOT);

  public String label() {
    return label;
  }
}
