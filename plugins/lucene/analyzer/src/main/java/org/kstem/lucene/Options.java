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
 * @param positions which tokens of the index take a position each
 */
public record Options(
    Mode mode,
    Compounds compounds,
    boolean predicates,
    boolean bigrams,
    boolean spellings,
    int conventions,
    Positions positions) {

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

  /** Which tokens stand in a row in the index, and so are those of a phrase. */
  public enum Positions {
    /** The terms. */
    TERMS,
    /**
     * The query terms, as a filter that makes phrases of them needs: {@code synonym_graph} does.
     * The mode {@link Mode#TERMS} then gives the query terms too.
     */
    QUERY;

    /** The choice with this name, in any case. */
    public static Positions parse(String name) {
      return named("positions", values(), name);
    }
  }

  /** With the positions of the terms. */
  public Options(
      Mode mode,
      Compounds compounds,
      boolean predicates,
      boolean bigrams,
      boolean spellings,
      int conventions) {
    this(mode, compounds, predicates, bigrams, spellings, conventions, Positions.TERMS);
  }

  public Options {
    Objects.requireNonNull(positions, "positions");
    Objects.requireNonNull(mode, "mode");
    Objects.requireNonNull(compounds, "compounds");
    if (conventions < 1 || conventions > CONVENTIONS) {
      throw new IllegalArgumentException("conventions is 1 or 2, not " + conventions);
    }
  }

  public Options withMode(Mode value) {
    return new Options(value, compounds, predicates, bigrams, spellings, conventions, positions);
  }

  public Options withCompounds(Compounds value) {
    return new Options(mode, value, predicates, bigrams, spellings, conventions, positions);
  }

  public Options withPredicates(boolean value) {
    return new Options(mode, compounds, value, bigrams, spellings, conventions, positions);
  }

  public Options withBigrams(boolean value) {
    return new Options(mode, compounds, predicates, value, spellings, conventions, positions);
  }

  public Options withSpellings(boolean value) {
    return new Options(mode, compounds, predicates, bigrams, value, conventions, positions);
  }

  public Options withConventions(int value) {
    return new Options(mode, compounds, predicates, bigrams, spellings, value, positions);
  }

  public Options withPositions(Positions value) {
    return new Options(mode, compounds, predicates, bigrams, spellings, conventions, value);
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
