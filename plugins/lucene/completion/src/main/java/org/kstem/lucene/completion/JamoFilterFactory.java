package org.kstem.lucene.completion;

import java.util.Map;
import org.apache.lucene.analysis.TokenFilterFactory;
import org.apache.lucene.analysis.TokenStream;
import org.kstem.lucene.Dictionary;

/** Makes a {@link JamoFilter}. It takes no arguments. */
public final class JamoFilterFactory extends TokenFilterFactory {
  public static final String NAME = "kstemJamo";

  private final Keyboard keyboard;

  public JamoFilterFactory(Map<String, String> arguments) {
    super(arguments);
    if (!arguments.isEmpty()) {
      throw new IllegalArgumentException("Unknown parameters: " + arguments);
    }
    keyboard = new Keyboard(Dictionary.builtIn());
  }

  /** The service loader asks for this constructor, and never calls it. */
  public JamoFilterFactory() {
    throw defaultCtorException();
  }

  @Override
  public TokenStream create(TokenStream input) {
    return new JamoFilter(input, keyboard);
  }

  @Override
  public TokenStream normalize(TokenStream input) {
    return create(input);
  }
}
