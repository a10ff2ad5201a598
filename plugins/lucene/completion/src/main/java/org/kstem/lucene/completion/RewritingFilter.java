package org.kstem.lucene.completion;

import java.io.IOException;
import java.util.function.UnaryOperator;
import org.apache.lucene.analysis.TokenFilter;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.analysis.tokenattributes.CharTermAttribute;
import org.apache.lucene.index.IndexWriter;

/** Gives one term for another. */
abstract class RewritingFilter extends TokenFilter {
  /** In code points. Lucene rejects a document with a longer term, and ㅘ gives two letters. */
  private static final int LONGEST = IndexWriter.MAX_TERM_LENGTH / 4;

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
    int count = letters.codePointCount(0, letters.length());
    term.setEmpty().append(letters, 0, letters.offsetByCodePoints(0, Math.min(count, LONGEST)));
    return true;
  }
}
