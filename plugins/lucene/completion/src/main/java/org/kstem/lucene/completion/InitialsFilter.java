package org.kstem.lucene.completion;

import org.apache.lucene.analysis.TokenStream;

/** Writes each syllable of a term as its initial consonant. */
public final class InitialsFilter extends RewritingFilter {
  public InitialsFilter(TokenStream input, Keyboard keyboard) {
    super(input, keyboard::initials);
  }
}
