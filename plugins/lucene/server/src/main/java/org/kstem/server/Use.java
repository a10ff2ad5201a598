package org.kstem.server;

import org.apache.lucene.analysis.Tokenizer;
import org.kstem.lucene.Dictionary;
import org.kstem.lucene.KstemPrefixTokenizer;
import org.kstem.lucene.KstemTokenizer;
import org.kstem.lucene.Options;
import org.kstem.lucene.Options.Mode;

/** What tokens are for: the values of the tokenizer's {@code mode}. Each has an analyzer. */
public enum Use {
  TERMS(Mode.TERMS),
  INDEX(Mode.INDEX),
  QUERY(Mode.QUERY),
  PREFIX(Mode.TERMS);

  final Mode mode;

  Use(Mode mode) {
    this.mode = mode;
  }

  /** Whole phrases need {@link KstemTokenizer#flat} to be found. */
  Tokenizer tokenizer(Dictionary dictionary, Options options) {
    return this == PREFIX
        ? new KstemPrefixTokenizer(dictionary, options)
        : KstemTokenizer.flat(dictionary, options);
  }
}
