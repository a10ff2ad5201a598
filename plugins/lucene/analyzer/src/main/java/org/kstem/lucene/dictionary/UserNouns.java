package org.kstem.lucene.dictionary;

import java.nio.ByteBuffer;

/**
 * A section like {@code user nouns}: the classes and costs of the entries that a user's noun gives.
 */
public final class UserNouns {
  /** One is the whole stem of a word, and the other stands inside longer words. */
  public static final int ENTRIES = 2;

  /** The last stands for all longer ones. */
  private static final int LENGTHS = 3;

  private static final int ROWS = LENGTHS * Hangul.FINALS * ENTRIES;
  private static final int ROW_SIZE = WordClass.SIZE + 2 * Short.BYTES;

  private final WordClass[] classes = new WordClass[ROWS];
  private final int[] costs = new int[ROWS];
  private final int[] slopes = new int[ROWS];

  UserNouns(CompiledFile file, String section, Grammar grammar) {
    ByteBuffer rows = file.buffer(section);
    file.require(rows.remaining() == ROWS * ROW_SIZE, "its classes for user words are incomplete");
    for (int row = 0; row < ROWS; row++) {
      classes[row] = WordClass.read(rows);
      costs[row] = rows.getShort();
      slopes[row] = rows.getShort();
      file.require(grammar.fits(classes[row]), "its classes for user words cannot be read");
    }
  }

  private static int rowOf(String noun, int entry) {
    int last = Hangul.finalOf(noun.charAt(noun.length() - 1));
    return ((Math.min(noun.length(), LENGTHS) - 1) * Hangul.FINALS + last) * ENTRIES + entry;
  }

  public WordClass classOf(String noun, int entry) {
    return classes[rowOf(noun, entry)];
  }

  public int costOf(String noun, int entry) {
    int row = rowOf(noun, entry);
    return costs[row] + slopes[row] * (noun.length() - LENGTHS);
  }
}
