package org.kstem.lucene;

import java.util.Objects;
import org.apache.lucene.analysis.Analyzer;

/** {@link KstemTokenizer} as an analyzer. */
public final class KstemAnalyzer extends Analyzer {
  private final Dictionary dictionary;
  private final Options options;

  public KstemAnalyzer(Dictionary dictionary, Options options) {
    this.dictionary = Objects.requireNonNull(dictionary, "dictionary");
    this.options = Objects.requireNonNull(options, "options");
  }

  @Override
  protected TokenStreamComponents createComponents(String field) {
    return new TokenStreamComponents(new KstemTokenizer(dictionary, options));
  }
}
