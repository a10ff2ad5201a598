package org.kstem.lucene.dictionary;

/** The values of the section {@code scripts}. */
public final class Script {
  public static final byte SPACE = ' ';
  public static final byte HANGUL = 'h';
  public static final byte HANJA = 'c';
  public static final byte DIGIT = 'd';
  public static final byte LATIN = 'a';
  public static final byte LETTER = 'l';
  public static final byte JAMO = 'j';
  public static final byte CLOSER = ')';

  private Script() {}
}
