package org.kstem.lucene;

import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.lucene.analysis.Tokenizer;
import org.apache.lucene.analysis.tokenattributes.CharTermAttribute;
import org.apache.lucene.analysis.tokenattributes.OffsetAttribute;
import org.apache.lucene.analysis.tokenattributes.PositionIncrementAttribute;
import org.apache.lucene.analysis.tokenattributes.TypeAttribute;
import org.kstem.lucene.Options.Mode;

/** Tokens as strings, for comparing. */
final class Analysis {
  private Analysis() {}

  /** Each as "term start end position kind". */
  static List<String> tokens(Dictionary dictionary, Options options, Reader text)
      throws IOException {
    List<String> tokens = new ArrayList<>();
    try (Tokenizer tokenizer = new KstemTokenizer(dictionary, options)) {
      CharTermAttribute term = tokenizer.getAttribute(CharTermAttribute.class);
      OffsetAttribute offsets = tokenizer.getAttribute(OffsetAttribute.class);
      tokenizer.setReader(text);
      tokenizer.reset();
      int position = -1;
      while (tokenizer.incrementToken()) {
        position += tokenizer.getAttribute(PositionIncrementAttribute.class).getPositionIncrement();
        String kind = tokenizer.getAttribute(TypeAttribute.class).type();
        tokens.add(
            term
                + " "
                + offsets.startOffset()
                + " "
                + offsets.endOffset()
                + " "
                + position
                + " "
                + kind);
      }
      tokenizer.end();
    }
    return tokens;
  }

  static List<String> tokens(Dictionary dictionary, Options options, String text)
      throws IOException {
    return tokens(dictionary, options, new StringReader(text));
  }

  static List<String> terms(Dictionary dictionary, String text) throws IOException {
    return tokens(dictionary, Options.DEFAULT.withMode(Mode.TERMS), text).stream()
        .map(token -> token.split(" ")[0])
        .toList();
  }

  static Path fixture(String name) {
    return Path.of(System.getProperty("kstem.fixtures"), name);
  }
}
