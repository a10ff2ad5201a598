package org.kstem.elasticsearch;

import java.util.function.Supplier;
import org.apache.lucene.analysis.Tokenizer;
import org.elasticsearch.plugin.Inject;
import org.elasticsearch.plugin.NamedComponent;
import org.elasticsearch.plugin.analysis.TokenizerFactory;
import org.kstem.server.Names;

/** Reads its settings at once: the server never asks for a tokenizer that no analyzer uses. */
@NamedComponent(Names.TOKENIZER)
public final class KoreanTokenizer implements TokenizerFactory {
  private final Supplier<Tokenizer> tokenizers;

  @Inject
  public KoreanTokenizer(DeclaredSettings settings) {
    tokenizers = Node.COMPONENTS.tokenizer(new SettingsByName(settings));
  }

  @Override
  public Tokenizer create() {
    return tokenizers.get();
  }
}
