package org.kstem.lucene.completion;

import java.io.IOException;
import org.apache.lucene.analysis.TokenFilter;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.analysis.tokenattributes.CharTermAttribute;

/** Writes each term as its keystrokes, so that a half-typed syllable is a prefix of it. */
public final class JamoFilter extends TokenFilter {
  private final CharTermAttribute term = addAttribute(CharTermAttribute.class);
  private final Keyboard keyboard;

  public JamoFilter(TokenStream input, Keyboard keyboard) {
    super(input);
    this.keyboard = keyboard;
  }

  @Override
  public boolean incrementToken() throws IOException {
    if (!input.incrementToken()) {
      return false;
    }
    String letters = keyboard.keystrokes(term.toString());
    term.setEmpty().append(letters);
    return true;
  }
}
