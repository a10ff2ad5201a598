package org.kstem.lucene.dictionary;

import java.util.stream.IntStream;

/** The automaton over the classes' symbols, and the section {@code layout}. */
public final class Grammar {
  private static final int RULES = Rule.values().length;
  private static final int START_STATES = 3;
  private static final int START_CLASSES = START_STATES + RULES;
  private static final int GUESS_CLASSES = START_CLASSES + RULES;

  public final int symbols;
  public final int links;
  public final int endClass;

  /** The next state by state, then symbol; 0 for none. */
  public final char[] automaton;

  private final char[] layout;
  private final byte[] finalStates;

  Grammar(CompiledFile file, int classes) {
    layout = file.chars("layout");
    file.require(
        layout.length == GUESS_CLASSES + Costs.GUESSES * Hangul.FINALS, "its layout is incomplete");
    symbols = layout[0];
    links = layout[1];
    endClass = layout[2];
    automaton = file.chars("automaton");
    finalStates = file.bytes("final");
    int states = finalStates.length;
    file.require(
        automaton.length == (long) states * symbols
            && endClass < classes
            && areBelow(automaton, 0, automaton.length, states)
            && areBelow(layout, START_STATES, START_CLASSES, states)
            && areBelow(layout, START_CLASSES, layout.length, classes),
        "its grammar names a state or class that it lacks");
  }

  private static boolean areBelow(char[] numbers, int from, int to, int limit) {
    return IntStream.range(from, to).allMatch(n -> numbers[n] < limit);
  }

  boolean fits(WordClass wordClass) {
    return wordClass.symbol() < symbols && wordClass.link() < links;
  }

  public int states() {
    return finalStates.length;
  }

  public int startState(Rule rule) {
    return layout[START_STATES + rule.ordinal()];
  }

  public int startClass(Rule rule) {
    return layout[START_CLASSES + rule.ordinal()];
  }

  public int guessClass(int guess, int lastFinal) {
    return layout[GUESS_CLASSES + guess * Hangul.FINALS + lastFinal];
  }

  public boolean isFinal(int state) {
    return finalStates[state] != 0;
  }
}
