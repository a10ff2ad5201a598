package org.kstem.lucene;

import java.io.IOException;
import org.apache.lucene.analysis.TokenFilter;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.analysis.tokenattributes.CharTermAttribute;

/** Normalises each term as the tokenizer would, for prefix, wildcard and fuzzy queries. */
public final class KstemNormalizationFilter extends TokenFilter {
  private final CharTermAttribute term = addAttribute(CharTermAttribute.class);
  private final Dictionary dictionary;

  public KstemNormalizationFilter(TokenStream input, Dictionary dictionary) {
    super(input);
    this.dictionary = dictionary;
  }

  @Override
  public boolean incrementToken() throws IOException {
    if (!input.incrementToken()) {
      return false;
    }
    String normal = dictionary.normalize(term.toString());
    term.setEmpty().append(normal);
    return true;
  }
}
