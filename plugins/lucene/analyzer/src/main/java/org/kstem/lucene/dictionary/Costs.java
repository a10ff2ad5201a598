package org.kstem.lucene.dictionary;

import java.util.Arrays;
import java.util.stream.IntStream;

/** The costs of connections and of guessed nouns. */
public final class Costs {
  public static final int GUESSES = 2;
  public static final int LONGEST_GUESS = 12;
  public static final int NO_SUCH_LENGTH = Short.MIN_VALUE;

  /** The places of a syllable in a guess. */
  public static final int FIRST = 0;

  public static final int INSIDE = 1;
  public static final int LAST = 2;

  private static final int MOST_LINKS = 2000;
  private static final int PLACES = 3;
  private static final int PAIR_HASH = 0x9E3779B1;
  private static final int PAIR_SHIFT = 8;

  /** By the later link, then the earlier. */
  public final short[] connections;

  /** By link, the lowest of its connections to any later one. */
  public final int[] leastAfter;

  private final short[] syllables;
  private final short[] lengths;
  private final int[] pairs;

  Costs(CompiledFile file, String prefix, int links) {
    short[] stored = file.shorts(prefix + "connections");
    syllables = file.shorts(prefix + "guess syllables");
    lengths = file.shorts(prefix + "guess lengths");
    pairs = file.ints(prefix + "guess pairs");
    int buckets = pairs.length / 2;
    file.require(
        links <= MOST_LINKS
            && stored.length <= links * links
            && (stored.length == links * links || !prefix.isEmpty())
            && syllables.length == Hangul.SYLLABLES * GUESSES * PLACES
            && lengths.length == GUESSES * (LONGEST_GUESS + 1)
            && Integer.bitCount(buckets) == 1
            && IntStream.range(0, buckets).anyMatch(n -> pairs[2 * n] == 0),
        "its costs are incomplete");
    connections = Arrays.copyOf(stored, links * links);
    leastAfter = new int[links];
    for (int at = 0; at < connections.length; at++) {
      leastAfter[at % links] = Math.min(leastAfter[at % links], connections[at]);
    }
  }

  public int ofSyllable(int syllable, int guess, int place) {
    return syllables[((syllable - Hangul.FIRST_SYLLABLE) * GUESSES + guess) * PLACES + place];
  }

  public int ofLength(int guess, int length) {
    return lengths[guess * (LONGEST_GUESS + 1) + length];
  }

  /** The bucket of two syllables, or a free one, whose costs are 0. */
  public int findPair(int first, int second) {
    int key = first << Character.SIZE | second;
    int mask = pairs.length / 2 - 1;
    int bucket = key * PAIR_HASH >>> PAIR_SHIFT & mask;
    while (pairs[2 * bucket] != key && pairs[2 * bucket] != 0) {
      bucket = bucket + 1 & mask;
    }
    return bucket;
  }

  public int ofPair(int bucket, int guess) {
    return (short) (pairs[2 * bucket + 1] >> guess * Short.SIZE);
  }
}
