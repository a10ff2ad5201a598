package org.kstem.server;

import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.TokenStream;
import org.kstem.lucene.Dictionary;
import org.kstem.lucene.KstemNormalizationFilter;
import org.kstem.lucene.Options;

/** The tokenizer for one use, as an analyzer. */
final class ServerAnalyzer extends Analyzer {
  private final Use use;
  private final Dictionary dictionary;
  private final Options options;

  ServerAnalyzer(Use use, Dictionary dictionary, Options options) {
    this.use = use;
    this.dictionary = dictionary;
    this.options = options;
  }

  @Override
  protected TokenStreamComponents createComponents(String field) {
    return new TokenStreamComponents(use.tokenizer(dictionary, options));
  }

  @Override
  protected TokenStream normalize(String field, TokenStream stream) {
    return new KstemNormalizationFilter(stream, dictionary);
  }
}
