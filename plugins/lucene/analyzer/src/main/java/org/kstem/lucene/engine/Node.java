package org.kstem.lucene.engine;

/** An edge with the state after it. Nodes are reused, and name each other by number. */
final class Node {
  static final int NONE = -1;

  int classNumber;
  int forms;
  int edgeCost;
  int start;
  int end;
  int state;

  /** Of the cheapest path from the start, and the node before it on that path. */
  int cost;

  int previous;

  /** Of the cheapest path to the end, and the node after it; known once near paths are found. */
  int rest;

  int following;

  /** The next that ends at the same unit. */
  int next;
}
