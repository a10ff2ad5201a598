package org.kstem.lucene.dictionary;

/** Where in the grammar a search starts. */
public enum Rule {
  TEXT,
  AFTER_NUMBER,
  AFTER_FOREIGN,
  AFTER_MARK,
  COMPOUND,
  WORD
}
