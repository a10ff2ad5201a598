package org.kstem.lucene.engine;

import java.util.Arrays;
import org.kstem.lucene.dictionary.Costs;
import org.kstem.lucene.dictionary.Grammar;
import org.kstem.lucene.dictionary.WordClass;

/** The cheapest way from the nodes at one place into an edge, for each state after it. */
final class Arrivals {
  private static final int FIRST_SIZE = 16;

  /** In the order of their states. */
  final int[] states;

  final int[] costs;
  final int[] previous;
  int count;

  /** No arrival costs less. */
  int floor;

  private final Grammar grammar;
  private int[] sourceNodes = new int[FIRST_SIZE];
  private int[] sourceCosts = new int[FIRST_SIZE];
  private int[] sourceRows = new int[FIRST_SIZE];
  private int[] sourceOffers = new int[FIRST_SIZE];
  private int[] sourceLinks = new int[FIRST_SIZE];
  private int sources;
  private int offered;

  /** Edges of like classes, which come in a row, share their arrivals. */
  private long known;

  Arrivals(Grammar grammar) {
    this.grammar = grammar;
    states = new int[grammar.states()];
    costs = new int[states.length];
    previous = new int[states.length];
  }

  void clearSources() {
    sources = 0;
    offered = 0;
    floor = Integer.MAX_VALUE;
  }

  boolean hasSources() {
    return sources > 0;
  }

  void addSource(int number, Node node, WordClass wordClass, Costs prices) {
    if (sources == sourceNodes.length) {
      grow();
    }
    sourceNodes[sources] = number;
    sourceCosts[sources] = node.cost;
    sourceRows[sources] = node.state * grammar.symbols;
    sourceOffers[sources] = wordClass.offers();
    sourceLinks[sources++] = wordClass.link();
    offered |= wordClass.offers();
    floor = Math.min(floor, node.cost + prices.leastAfter[wordClass.link()]);
    known = 0;
  }

  private void grow() {
    sourceNodes = Arrays.copyOf(sourceNodes, 2 * sources);
    sourceCosts = Arrays.copyOf(sourceCosts, 2 * sources);
    sourceRows = Arrays.copyOf(sourceRows, 2 * sources);
    sourceOffers = Arrays.copyOf(sourceOffers, 2 * sources);
    sourceLinks = Arrays.copyOf(sourceLinks, 2 * sources);
  }

  /** Returns whether an edge of the class may follow any source. */
  boolean find(WordClass wordClass, short[] connections) {
    int needs = wordClass.needs();
    if ((needs & offered) == 0) {
      return false;
    }
    int symbol = wordClass.symbol();
    long key = (long) needs << Integer.SIZE | (long) symbol << Character.SIZE | wordClass.link();
    if (key != known) {
      known = key;
      count = 0;
      int row = wordClass.link() * grammar.links;
      for (int n = 0; n < sources; n++) {
        int state = grammar.automaton[sourceRows[n] + symbol];
        if (state != 0 && (sourceOffers[n] & needs) != 0) {
          offer(state, sourceCosts[n] + connections[row + sourceLinks[n]], sourceNodes[n]);
        }
      }
    }
    return count > 0;
  }

  private void offer(int state, int cost, int node) {
    int at = 0;
    while (at < count && states[at] < state) {
      at++;
    }
    if (at == count || states[at] != state) {
      for (int n = count++; n > at; n--) {
        states[n] = states[n - 1];
        costs[n] = costs[n - 1];
        previous[n] = previous[n - 1];
      }
      states[at] = state;
    } else if (cost >= costs[at]) {
      return;
    }
    costs[at] = cost;
    previous[at] = node;
  }
}
