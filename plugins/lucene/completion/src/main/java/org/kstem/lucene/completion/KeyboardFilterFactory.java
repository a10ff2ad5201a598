package org.kstem.lucene.completion;

import java.util.Map;
import org.apache.lucene.analysis.TokenFilterFactory;
import org.apache.lucene.analysis.TokenStream;
import org.kstem.lucene.Dictionary;

/** Makes a {@link KeyboardFilter}. It takes no arguments. */
public final class KeyboardFilterFactory extends TokenFilterFactory {
  public static final String NAME = "kstemKeyboard";

  private final Keyboard keyboard;

  public KeyboardFilterFactory(Map<String, String> arguments) {
    super(arguments);
    if (!arguments.isEmpty()) {
      throw new IllegalArgumentException("Unknown parameters: " + arguments);
    }
    keyboard = new Keyboard(Dictionary.builtIn());
  }

  /** The service loader asks for this constructor, and never calls it. */
  public KeyboardFilterFactory() {
    throw defaultCtorException();
  }

  @Override
  public TokenStream create(TokenStream input) {
    return new KeyboardFilter(input, keyboard);
  }
}
