package org.kstem.lucene;

import java.util.Objects;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.TokenStream;

/** {@link KstemTokenizer} as an analyzer. */
public final class KstemAnalyzer extends Analyzer {
  private final Dictionary dictionary;
  private final Options options;

  /** For documents, with the built-in dictionary. */
  public KstemAnalyzer() {
    this(Dictionary.builtIn(), Options.DEFAULT);
  }

  public KstemAnalyzer(Dictionary dictionary, Options options) {
    this.dictionary = Objects.requireNonNull(dictionary, "dictionary");
    this.options = Objects.requireNonNull(options, "options");
  }

  @Override
  protected TokenStreamComponents createComponents(String field) {
    return new TokenStreamComponents(new KstemTokenizer(dictionary, options));
  }

  @Override
  protected TokenStream normalize(String field, TokenStream stream) {
    return new KstemNormalizationFilter(stream, dictionary);
  }
}
