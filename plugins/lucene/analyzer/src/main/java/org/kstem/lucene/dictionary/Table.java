package org.kstem.lucene.dictionary;

/** The tables of the section {@code strings}, in the order of their numbers. */
public enum Table {
  USER_WORDS,
  NAMES,
  STOP_WORDS,
  LATIN_SUFFIXES,
  SYNONYMS,
  NUMERALS,
  COUNTERS,
  DATE_COUNTERS,
  LINKS,
  DOTS,
  DOMAINS,
  PLAIN_LETTERS,
  USER_KEYS,
  WHOLE_WORDS,
  GRAMMAR_WORDS
}
