package org.kstem.lucene.completion;

import java.io.IOException;
import org.apache.lucene.analysis.TokenFilter;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.analysis.tokenattributes.CharTermAttribute;

/** Writes each syllable of a term as its initial consonant. */
public final class InitialsFilter extends TokenFilter {
  private final CharTermAttribute term = addAttribute(CharTermAttribute.class);
  private final Keyboard keyboard;

  public InitialsFilter(TokenStream input, Keyboard keyboard) {
    super(input);
    this.keyboard = keyboard;
  }

  @Override
  public boolean incrementToken() throws IOException {
    if (!input.incrementToken()) {
      return false;
    }
    String letters = keyboard.initials(term.toString());
    term.setEmpty().append(letters);
    return true;
  }
}
