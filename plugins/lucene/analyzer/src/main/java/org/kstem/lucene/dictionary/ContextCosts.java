package org.kstem.lucene.dictionary;

import java.nio.LongBuffer;
import java.util.Arrays;

/** What a reading costs beside a cue, by the hashes of their names. */
public final class ContextCosts {
  private static final long GOLDEN = 0x9E3779B97F4A7C15L;
  private static final int READING_SHIFT = 29;
  private static final int BUCKET_SHIFT = 24;

  private final long[] buckets;

  ContextCosts(CompiledFile file, boolean isNeeded) {
    LongBuffer section = file.buffer("context costs").asLongBuffer();
    buckets = new long[section.remaining()];
    section.get(buckets);
    file.require(
        !isNeeded
            || Integer.bitCount(buckets.length) == 1
                && Arrays.stream(buckets).anyMatch(bucket -> bucket == 0),
        "its context costs cannot be read");
  }

  public static long hash(long before, char character) {
    return (before + character) * GOLDEN;
  }

  public static long hash(long before, char[] text, int from, int to) {
    long hash = before;
    for (int at = from; at < to; at++) {
      hash = hash(hash, text[at]);
    }
    return hash;
  }

  public static long hash(String name) {
    return hash(0, name.toCharArray(), 0, name.length());
  }

  public boolean has(long reading, long cue) {
    return row(reading, cue) != 0;
  }

  /** 0 if there is no such row. */
  public int cost(long reading, long cue) {
    return (short) row(reading, cue);
  }

  private long row(long reading, long cue) {
    long key = (reading ^ reading >>> READING_SHIFT) * GOLDEN + cue >>> Short.SIZE;
    int mask = buckets.length - 1;
    int at = (int) (key >>> BUCKET_SHIFT) & mask;
    while (buckets[at] != 0 && buckets[at] >>> Short.SIZE != key) {
      at = at + 1 & mask;
    }
    return buckets[at];
  }
}
