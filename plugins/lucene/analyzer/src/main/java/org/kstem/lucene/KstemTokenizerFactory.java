package org.kstem.lucene;

import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import org.apache.lucene.analysis.Tokenizer;
import org.apache.lucene.analysis.TokenizerFactory;
import org.apache.lucene.util.AttributeFactory;
import org.apache.lucene.util.ResourceLoader;
import org.apache.lucene.util.ResourceLoaderAware;
import org.kstem.lucene.Options.Mode;
import org.kstem.lucene.dictionary.CompiledFile;

/**
 * Makes {@link KstemTokenizer} for Solr and {@code CustomAnalyzer}. It takes the {@link Options} by
 * name, {@code compiled} for a file from {@code kstem compile}, and Nori's {@code userDictionary}.
 */
public final class KstemTokenizerFactory extends TokenizerFactory implements ResourceLoaderAware {
  /** Lucene's own {@code kStem} is an English stemmer. */
  public static final String NAME = "kstemKorean";

  private final NamedSettings settings;
  private Dictionary dictionary;

  public KstemTokenizerFactory(Map<String, String> arguments) {
    super(arguments);
    settings = new NamedSettings(arguments, Mode.INDEX);
    if (!arguments.isEmpty()) {
      throw new IllegalArgumentException("Unknown parameters: " + arguments);
    }
  }

  /** Only for the service loader. */
  public KstemTokenizerFactory() {
    throw defaultCtorException();
  }

  @Override
  public void inform(ResourceLoader loader) throws IOException {
    dictionary =
        settings.dictionary(
            name -> {
              try (InputStream stream = loader.openResource(name)) {
                return stream.readNBytes(CompiledFile.LARGEST);
              }
            });
  }

  @Override
  public Tokenizer create(AttributeFactory factory) {
    if (dictionary == null && settings.namesFiles()) {
      throw new IllegalStateException("call inform() first, to read the files that were named");
    }
    return new KstemTokenizer(
        factory, dictionary == null ? Dictionary.builtIn() : dictionary, settings.options);
  }
}
