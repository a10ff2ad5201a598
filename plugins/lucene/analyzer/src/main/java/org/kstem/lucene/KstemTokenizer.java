package org.kstem.lucene;

import java.io.IOException;
import org.apache.lucene.analysis.Tokenizer;

/** Korean text as kstem's tokens. */
public final class KstemTokenizer extends Tokenizer {
  public KstemTokenizer(Dictionary dictionary, Options options) {}

  @Override
  public boolean incrementToken() throws IOException { throw new UnsupportedOperationException(); }
}
