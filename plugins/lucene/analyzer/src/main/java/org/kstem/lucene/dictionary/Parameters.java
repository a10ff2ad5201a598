package org.kstem.lucene.dictionary;

import java.nio.ByteBuffer;

/** The section {@code parameters}. */
public record Parameters(
    int beam,
    int allowance,
    int listedMargin,
    int guessedMargin,
    int shorterMargin,
    int syllableMargin,
    int predicateMargin,
    int otherMargin,
    int partMargin,
    int listedQueryMargin,
    int guessedQueryMargin,
    int longestRivalled,
    int widestMargin,
    int thousands,
    int point) {

  private static final int COUNT = 15;

  static Parameters read(CompiledFile file) {
    ByteBuffer in = file.buffer("parameters");
    file.require(in.remaining() == COUNT * Integer.BYTES, "its parameters are incomplete");
    return new Parameters(
        in.getInt(),
        in.getInt(),
        in.getInt(),
        in.getInt(),
        in.getInt(),
        in.getInt(),
        in.getInt(),
        in.getInt(),
        in.getInt(),
        in.getInt(),
        in.getInt(),
        in.getInt(),
        in.getInt(),
        in.getInt(),
        in.getInt());
  }
}
