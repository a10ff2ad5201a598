package org.kstem.lucene;

import java.io.IOException;
import org.apache.lucene.analysis.Tokenizer;
import org.apache.lucene.analysis.tokenattributes.CharTermAttribute;
import org.apache.lucene.analysis.tokenattributes.OffsetAttribute;
import org.apache.lucene.analysis.tokenattributes.PositionIncrementAttribute;
import org.apache.lucene.analysis.tokenattributes.PositionLengthAttribute;
import org.apache.lucene.analysis.tokenattributes.TypeAttribute;
import org.apache.lucene.util.AttributeFactory;
import org.kstem.lucene.engine.TokenReader;

/**
 * Korean text as kstem's tokens. A token's type is its kind: noun, predicate, adverb, foreign,
 * number or other; or, stacked on those, compound, bigram or addition.
 */
public final class KstemTokenizer extends Tokenizer {
  private final CharTermAttribute term = addAttribute(CharTermAttribute.class);
  private final OffsetAttribute offsets = addAttribute(OffsetAttribute.class);
  private final TypeAttribute type = addAttribute(TypeAttribute.class);
  private final PositionIncrementAttribute increment =
      addAttribute(PositionIncrementAttribute.class);
  private final PositionLengthAttribute positionLength =
      addAttribute(PositionLengthAttribute.class);
  private final TokenReader tokens;
  private boolean isFlat;
  private int position;
  private int start;
  private int end;

  public KstemTokenizer(Dictionary dictionary, Options options) {
    this(DEFAULT_TOKEN_ATTRIBUTE_FACTORY, dictionary, options);
  }

  public KstemTokenizer(AttributeFactory factory, Dictionary dictionary, Options options) {
    super(factory);
    tokens = dictionary.newReader(options);
    tokens.reset(input); // which says what is wrong, if it is read before reset()
  }

  /**
   * Gives every token a position length of 1, as an index holds it. Elasticsearch and OpenSearch
   * turn a phrase with longer tokens into span queries, which miss the very text that it came from.
   */
  public static KstemTokenizer flat(Dictionary dictionary, Options options) {
    KstemTokenizer tokenizer = new KstemTokenizer(dictionary, options);
    tokenizer.isFlat = true;
    return tokenizer;
  }

  @Override
  public boolean incrementToken() throws IOException {
    if (!tokens.advance()) {
      return false;
    }
    moveSpan();
    clearAttributes();
    term.copyBuffer(tokens.termChars(), tokens.termOffset(), tokens.termLength());
    offsets.setOffset(start, end);
    type.setType(tokens.kind().label());
    increment.setPositionIncrement(tokens.position() - position);
    positionLength.setPositionLength(isFlat ? 1 : tokens.positionLength());
    position = tokens.position();
    return true;
  }

  /**
   * Lucene rejects a document whose offsets go backwards. A compound may start before its first
   * term. And a filter may have cut the last token into parts that start after this one does: the
   * attribute, which it shares, then still holds the last part's offsets.
   */
  private void moveSpan() {
    int lastPart = offsets.startOffset() <= end ? offsets.startOffset() : 0;
    start = Math.max(Math.max(start, lastPart), correctOffset(tokens.start()));
    end = Math.max(start, correctOffset(tokens.end()));
  }

  @Override
  public void reset() throws IOException {
    super.reset();
    tokens.reset(input);
    position = -1;
    start = 0;
    end = 0;
  }

  @Override
  public void end() throws IOException {
    super.end();
    int length = correctOffset(tokens.sourceLength());
    offsets.setOffset(length, length);
  }

  @Override
  public void close() throws IOException {
    super.close();
    tokens.reset(input);
  }
}
