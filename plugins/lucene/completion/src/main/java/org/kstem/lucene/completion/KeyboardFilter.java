package org.kstem.lucene.completion;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Queue;
import org.apache.lucene.analysis.TokenFilter;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.analysis.tokenattributes.CharTermAttribute;
import org.apache.lucene.analysis.tokenattributes.PositionIncrementAttribute;

/** Stacks on each term what its keys give in the keyboard's other mode, Hangul or Latin. */
public final class KeyboardFilter extends TokenFilter {
  private final CharTermAttribute term = addAttribute(CharTermAttribute.class);
  private final PositionIncrementAttribute increment =
      addAttribute(PositionIncrementAttribute.class);
  private final Queue<String> readings = new ArrayDeque<>();
  private final Keyboard keyboard;
  private State typed;

  public KeyboardFilter(TokenStream input, Keyboard keyboard) {
    super(input);
    this.keyboard = keyboard;
  }

  @Override
  public boolean incrementToken() throws IOException {
    if (!readings.isEmpty()) {
      restoreState(typed);
      term.setEmpty().append(readings.remove());
      increment.setPositionIncrement(0);
      return true;
    }
    if (!input.incrementToken()) {
      return false;
    }
    if (readings.addAll(keyboard.inOtherMode(term.toString()))) {
      typed = captureState();
    }
    return true;
  }

  @Override
  public void reset() throws IOException {
    super.reset();
    readings.clear();
  }
}
