package org.kstem.server;

import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.analysis.Tokenizer;
import org.kstem.lucene.Dictionary;
import org.kstem.lucene.Options;
import org.kstem.lucene.completion.Keyboard;

/**
 * Makes Lucene's components from an index's settings, for either server. Each method throws a
 * {@link BadSetting} at once, so that the index is refused.
 */
public final class Components {
  /** The settings of the tokenizer and the analyzers. */
  public static final List<String> SETTINGS =
      Stream.concat(OptionSettings.NAMES.stream(), Dictionaries.NAMES.stream()).toList();

  /** The settings of the token filters. */
  public static final List<String> FILTER_SETTINGS =
      List.of(Dictionaries.PIN, Dictionaries.COMPILED);

  // A server makes every filter for every index, whether it is used or not.
  private final Map<Dictionary, Keyboard> keyboards =
      Collections.synchronizedMap(new WeakHashMap<>());
  private final Dictionaries dictionaries;

  /** Files that settings name are looked for under {@code config}, the node's config folder. */
  public Components(Path config) {
    dictionaries = new Dictionaries(config);
  }

  public Supplier<Tokenizer> tokenizer(Settings settings) {
    OptionSettings reader = new OptionSettings(settings);
    Use use = reader.use();
    Options options = reader.read(use.mode);
    Dictionary dictionary = dictionaries.find(settings, options);
    return () -> use.tokenizer(dictionary, options);
  }

  public Analyzer analyzer(Settings settings, Use use) {
    if (settings.text("mode") != null) {
      throw BadSetting.of("mode", "only the tokenizer has it; an analyzer's type is its mode");
    }
    Options options = new OptionSettings(settings).read(use.mode);
    return new ServerAnalyzer(use, dictionaries.find(settings, options), options);
  }

  public UnaryOperator<TokenStream> filter(
      Settings settings, BiFunction<TokenStream, Keyboard, TokenStream> filter) {
    Keyboard keyboard =
        keyboards.computeIfAbsent(dictionaries.find(settings, Options.DEFAULT), Keyboard::new);
    return input -> filter.apply(input, keyboard);
  }
}
