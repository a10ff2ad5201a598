package org.kstem.lucene.completion;

import java.io.IOException;
import java.util.function.UnaryOperator;
import org.apache.lucene.analysis.TokenFilter;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.analysis.tokenattributes.CharTermAttribute;

/** Gives one term for another. */
abstract class RewritingFilter extends TokenFilter {
  private final CharTermAttribute term = addAttribute(CharTermAttribute.class);
  private final UnaryOperator<String> rewrite;

  RewritingFilter(TokenStream input, UnaryOperator<String> rewrite) {
    super(input);
    this.rewrite = rewrite;
  }

  @Override
  public final boolean incrementToken() throws IOException {
    if (!input.incrementToken()) {
      return false;
    }
    String letters = rewrite.apply(term.toString());
    term.setEmpty().append(letters);
    return true;
  }
}
