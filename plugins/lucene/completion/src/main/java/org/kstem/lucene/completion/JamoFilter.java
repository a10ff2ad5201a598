package org.kstem.lucene.completion;

import org.apache.lucene.analysis.TokenStream;

/** Writes each term as its keystrokes, so that a half-typed syllable is a prefix of it. */
public final class JamoFilter extends RewritingFilter {
  public JamoFilter(TokenStream input, Keyboard keyboard) {
    super(input, keyboard::keystrokes);
  }
}
