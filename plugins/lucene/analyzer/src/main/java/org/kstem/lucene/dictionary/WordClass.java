package org.kstem.lucene.dictionary;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** A row of the section {@code classes}: how an entry joins others. */
public record WordClass(
    int needs, int offers, int symbol, int link, int weight, int role, int flags) {
  public static final int INDEXED = 1;
  public static final int MAY_END_INSIDE = 2;
  public static final int GUESSED = 8;
  public static final int WHOLE_STEM = 16;
  public static final int NEW = 32;
  public static final int NEGATING = 64;
  public static final int JOINS_NOUN = 128;

  static final int SIZE = 16;

  static WordClass read(ByteBuffer rows) {
    return new WordClass(
        rows.getInt(),
        rows.getInt(),
        rows.getChar(),
        rows.getChar(),
        rows.getChar(),
        Byte.toUnsignedInt(rows.get()),
        Byte.toUnsignedInt(rows.get()));
  }

  static List<WordClass> readAll(ByteBuffer rows) {
    List<WordClass> classes = new ArrayList<>();
    while (rows.remaining() >= SIZE) {
      classes.add(read(rows));
    }
    return classes;
  }

  public boolean has(int flag) {
    return (flags & flag) != 0;
  }
}
