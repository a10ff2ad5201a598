package org.kstem.server;

import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.TokenStream;
import org.kstem.lucene.Dictionary;
import org.kstem.lucene.KstemNormalizationFilter;
import org.kstem.lucene.KstemTokenizer;
import org.kstem.lucene.Options;

/** An analyzer on {@link KstemTokenizer#flat}, so that phrases are found in every mode. */
final class FlatAnalyzer extends Analyzer {
  private final Dictionary dictionary;
  private final Options options;

  FlatAnalyzer(Dictionary dictionary, Options options) {
    this.dictionary = dictionary;
    this.options = options;
  }

  @Override
  protected TokenStreamComponents createComponents(String field) {
    return new TokenStreamComponents(KstemTokenizer.flat(dictionary, options));
  }

  @Override
  protected TokenStream normalize(String field, TokenStream stream) {
    return new KstemNormalizationFilter(stream, dictionary);
  }
}
