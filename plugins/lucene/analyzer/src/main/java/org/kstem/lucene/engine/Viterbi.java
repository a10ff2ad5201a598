package org.kstem.lucene.engine;

import java.util.Arrays;
import org.kstem.lucene.dictionary.Costs;
import org.kstem.lucene.dictionary.Grammar;
import org.kstem.lucene.dictionary.Rule;
import org.kstem.lucene.dictionary.Tables;
import org.kstem.lucene.dictionary.WordClass;

/** The search for the cheapest path through a lattice, and for the paths near it. */
final class Viterbi {
  /** Which nodes are dropped. */
  enum Pruning {
    /** By ceilings at each place under a node. */
    AHEAD,
    /** By a ceiling at each node's end. */
    AT_ENDS,
    NONE,
    /** None, but paths start with a user's whole stem and have no other. */
    FROM_STEM
  }

  private static final int UNLIMITED = 1 << 29;

  /** Only a damaged file gives more. */
  private static final int MOST_NODES = 1 << 18;

  private static final int FIRST_SIZE = 64;

  final Lattice lattice;

  /** The last node of the cheapest path. */
  int best;

  private final Tables tables;
  private final WordClass[] classes;
  private final WordClass endClass;
  private final Edges edges = new Edges();
  private final Arrivals arrivals;

  /** Of the nodes that end at each unit. */
  private final int[] first = new int[Word.MOST_UNITS + 1];

  private final int[] last = new int[Word.MOST_UNITS + 1];
  private final int[] ceilings = new int[Word.MOST_UNITS + 1];
  private Node[] nodes = new Node[0];
  private int[] near = new int[0];
  private int nodeCount;
  private int lowest;
  private Costs prices;

  Viterbi(Tables tables) {
    this.tables = tables;
    classes = tables.classes;
    endClass = classes[tables.grammar.endClass];
    lattice = new Lattice(tables);
    arrivals = new Arrivals(tables.grammar);
  }

  /** Search the open lattice, less the classes with some flags. Returns whether there is a path. */
  boolean search(Rule rule, Costs costs, int without, Pruning pruning) {
    int length = lattice.length;
    lattice.prepare(costs, without);
    prices = costs;
    nodeCount = 0;
    for (int at = 0; at <= length; at++) {
      first[at] = Node.NONE;
      ceilings[at] = UNLIMITED;
    }
    edges.count = 0;
    edges.add(tables.grammar.startClass(rule), 0, Step.NO_FORMS, 0, 0);
    addNode(0, tables.grammar.startState(rule), 0, Node.NONE);
    for (int at = 0; at <= length; at++) {
      arrivals.clearSources();
      keepSources(at, Node.NONE);
      if (arrivals.hasSources()) {
        int lastKept = last[at];
        lattice.listEmptyEdges(at, edges);
        addEdges(at, pruning);
        keepSources(at, lastKept);
        if (at < length) {
          lattice.listEdges(at, edges);
          addEdges(at, pruning);
        }
      }
    }
    close();
    return best != Node.NONE || isPruned(pruning) && search(rule, costs, without, Pruning.NONE);
  }

  private static boolean isPruned(Pruning pruning) {
    return pruning == Pruning.AHEAD || pruning == Pruning.AT_ENDS;
  }

  private void addEdges(int start, Pruning pruning) {
    for (int edge = 0; edge < edges.count; edge++) {
      int end = edges.ends[edge];
      if (arrivals.floor + edges.costs[edge] > ceilings[end]) {
        continue;
      }
      WordClass wordClass = classes[edges.classes[edge]];
      boolean isBarred =
          pruning == Pruning.FROM_STEM && start == 0 != wordClass.has(WordClass.WHOLE_STEM);
      if (isBarred || !arrivals.find(wordClass, prices.connections)) {
        continue;
      }
      for (int n = 0; n < arrivals.count; n++) {
        int cost = arrivals.costs[n] + edges.costs[edge];
        if (cost <= ceilings[end]) {
          addNode(edge, arrivals.states[n], cost, arrivals.previous[n]);
          if (isPruned(pruning)
              && (wordClass.offers() & endClass.needs()) != 0
              && !lattice.isInside(end)) {
            lowerCeilings(pruning == Pruning.AHEAD ? start : Math.max(start, end - 1), end, cost);
          }
        }
      }
    }
  }

  private void lowerCeilings(int after, int end, int cost) {
    int ceiling = cost + tables.parameters.beam();
    for (int at = end; at > after && ceiling < ceilings[at]; at--) {
      ceilings[at] = ceiling;
      ceiling -= tables.parameters.allowance();
    }
  }

  private void addNode(int edge, int state, int cost, int previous) {
    if (nodeCount == nodes.length) {
      grow();
    }
    int end = edges.ends[edge];
    Node node = nodes[nodeCount];
    node.classNumber = edges.classes[edge];
    node.forms = edges.forms[edge];
    node.edgeCost = edges.costs[edge];
    node.start = edges.starts[edge];
    node.end = end;
    node.state = state;
    node.cost = cost;
    node.previous = previous;
    node.rest = UNLIMITED;
    node.following = Node.NONE;
    node.next = Node.NONE;
    link(end, first[end] == Node.NONE ? Node.NONE : last[end], nodeCount);
    last[end] = nodeCount++;
  }

  private void grow() {
    if (nodeCount >= MOST_NODES) {
      throw tables.damaged("its grammar allows too many paths", null);
    }
    nodes = Arrays.copyOf(nodes, Math.max(FIRST_SIZE, 2 * nodeCount));
    near = new int[nodes.length];
    for (int n = nodeCount; n < nodes.length; n++) {
      nodes[n] = new Node();
    }
  }

  /** Among the nodes that end at a unit, put one after another, or first. */
  private void link(int at, int before, int number) {
    if (before == Node.NONE) {
      first[at] = number;
    } else {
      nodes[before].next = number;
    }
  }

  /**
   * Drop the nodes at a unit, after a given one, that are above its ceiling. The others are
   * sources.
   */
  private void keepSources(int at, int after) {
    int kept = after;
    for (int n = after == Node.NONE ? first[at] : nodes[after].next;
        n != Node.NONE;
        n = nodes[n].next) {
      if (nodes[n].cost <= ceilings[at]) {
        arrivals.addSource(n, nodes[n], classOf(nodes[n]), prices);
        link(at, kept, n);
        kept = n;
      }
    }
    link(at, kept, Node.NONE);
    last[at] = kept;
  }

  private void close() {
    best = Node.NONE;
    lowest = UNLIMITED / 2;
    for (int n = first[lattice.length]; n != Node.NONE; n = nodes[n].next) {
      Node node = nodes[n];
      if (tables.grammar.isFinal(node.state)
          && (classOf(node).offers() & endClass.needs()) != 0
          && node.previous != Node.NONE) {
        node.rest = connection(classOf(node), endClass);
        if (node.cost + node.rest < lowest) {
          best = n;
          lowest = node.cost + node.rest;
        }
      }
    }
  }

  private int connection(WordClass earlier, WordClass later) {
    return prices.connections[later.link() * tables.grammar.links + earlier.link()];
  }

  /** Find the nodes on a path within a margin of the cheapest, last first. Returns their number. */
  int findNear(int margin) {
    int count = 0;
    for (int at = lattice.length; at >= 0 && best != Node.NONE; at--) {
      // The unit's nodes wait at the far end of the array, to be taken in reverse.
      int waiting = near.length;
      for (int n = first[at]; n != Node.NONE; n = nodes[n].next) {
        near[--waiting] = n;
      }
      for (; waiting < near.length; waiting++) {
        int number = near[waiting];
        if (nodes[number].previous != Node.NONE && slack(number) <= margin) {
          near[count++] = number;
          passBack(number);
        }
      }
    }
    return count;
  }

  /** Tell each node that may come just before this one what it costs to go on by it. */
  private void passBack(int number) {
    Node node = nodes[number];
    WordClass wordClass = classOf(node);
    Grammar grammar = tables.grammar;
    for (int n = first[node.start]; n != Node.NONE; n = nodes[n].next) {
      Node other = nodes[n];
      if (node.start == node.end && other.start == node.start && other.previous != Node.NONE) {
        break;
      }
      if ((classOf(other).offers() & wordClass.needs()) != 0
          && grammar.automaton[other.state * grammar.symbols + wordClass.symbol()] == node.state) {
        int rest = connection(classOf(other), wordClass) + node.edgeCost + node.rest;
        if (rest <= other.rest) {
          other.rest = rest;
          other.following = number;
        }
      }
    }
  }

  int near(int index) {
    return near[index];
  }

  Node node(int number) {
    return nodes[number];
  }

  WordClass classOf(Node node) {
    return classes[node.classNumber];
  }

  int slack(int number) {
    return nodes[number].cost + nodes[number].rest - lowest;
  }

  /** Whether the cheapest path through a near node is not that through the near node before it. */
  boolean opensPath(int number) {
    Node previous = nodes[nodes[number].previous];
    return previous.following != number || previous.previous == Node.NONE;
  }

  long stepOf(Node node) {
    return Step.of(node.forms, node.end - node.start, classOf(node).role(), classOf(node).flags());
  }

  /** The path to a node and, after {@link #findNear}, on from it. */
  void readPath(int number, Reading reading) {
    reading.clear();
    for (int n = number; nodes[n].previous != Node.NONE; n = nodes[n].previous) {
      reading.count++;
    }
    int back = reading.count;
    for (int n = number; back > 0; n = nodes[n].previous) {
      setStep(reading, --back, nodes[n]);
    }
    for (int n = nodes[number].following; n != Node.NONE; n = nodes[n].following) {
      setStep(reading, reading.count++, nodes[n]);
    }
  }

  private void setStep(Reading reading, int index, Node node) {
    reading.steps[index] = stepOf(node);
    reading.byUser |= classOf(node).weight() > 1;
  }
}
