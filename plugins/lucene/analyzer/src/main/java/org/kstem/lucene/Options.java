package org.kstem.lucene;

import java.util.Arrays;
import java.util.Locale;
import java.util.Objects;

/**
 * Which tokens to make, under the names of the Python Stemmer's options.
 *
 * @param predicates whether verbs, adjectives and adverbs give terms
 * @param bigrams whether pairs of syllables are stacked on the terms
 * @param spellings whether variant spellings are folded into one
 * @param conventions 2, or 1 for the terms of kstem 0.1 in every mode
 */
public record Options(
    Mode mode,
    Compounds compounds,
    boolean predicates,
    boolean bigrams,
    boolean spellings,
    int conventions) {

  private static final int CONVENTIONS = 2;

  /** The Stemmer's defaults, in the mode for documents. */
  public static final Options DEFAULT =
      new Options(Mode.INDEX, Compounds.PARTS, true, false, true, CONVENTIONS);

  /** The three views of a text. */
  public enum Mode {
    /** One reading: for phrases and ranking. */
    TERMS,
    /** The terms, and stacked on them whatever else a searcher might type. */
    INDEX,
    /** What a match must hold. Nothing is stacked. */
    QUERY;

    /** The mode with this name, in any case. */
    public static Mode parse(String name) {
      return named("mode", values(), name);
    }
  }

  /** What a compound noun gives. */
  public enum Compounds {
    PARTS,
    WHOLE,
    BOTH;

    /** The choice with this name, in any case. */
    public static Compounds parse(String name) {
      return named("compounds", values(), name);
    }
  }

  public Options {
    Objects.requireNonNull(mode, "mode");
    Objects.requireNonNull(compounds, "compounds");
    if (conventions < 1 || conventions > CONVENTIONS) {
      throw new IllegalArgumentException("conventions is 1 or 2, not " + conventions);
    }
  }

  public Options withMode(Mode value) {
    return new Options(value, compounds, predicates, bigrams, spellings, conventions);
  }

  public Options withCompounds(Compounds value) {
    return new Options(mode, value, predicates, bigrams, spellings, conventions);
  }

  public Options withPredicates(boolean value) {
    return new Options(mode, compounds, value, bigrams, spellings, conventions);
  }

  public Options withBigrams(boolean value) {
    return new Options(mode, compounds, predicates, value, spellings, conventions);
  }

  public Options withSpellings(boolean value) {
    return new Options(mode, compounds, predicates, bigrams, value, conventions);
  }

  public Options withConventions(int value) {
    return new Options(mode, compounds, predicates, bigrams, spellings, value);
  }

  private static <E extends Enum<E>> E named(String option, E[] values, String name) {
    for (E value : values) {
      if (value.name().equalsIgnoreCase(name)) {
        return value;
      }
    }
    String choices = Arrays.toString(values).toLowerCase(Locale.ROOT);
    throw new IllegalArgumentException(option + " is one of " + choices + ", not '" + name + "'");
  }
}
