package org.kstem.lucene.dictionary;

/** What a step does in a word. Those up to {@link #BOUND} are nominal. */
public final class Role {
  public static final int NOUN = 0;
  public static final int PREFIX = 1;
  public static final int SUFFIX = 2;
  public static final int BOUND = 3;
  public static final int PREDICATE = 4;
  public static final int ADVERB = 5;
  public static final int OTHER = 6;
  public static final int ENDING = 7;
  public static final int PARTICLE = 8;

  private Role() {}
}
