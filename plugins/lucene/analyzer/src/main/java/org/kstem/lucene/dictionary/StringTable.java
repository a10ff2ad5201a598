package org.kstem.lucene.dictionary;

import java.util.Arrays;

/** Strings and their values, as a trie in a hash table. It does not change once it is shared. */
public final class StringTable {
  public static final int ROOT = 0;
  public static final int NO_NODE = -1;

  private static final long GOLDEN = 0x9E3779B97F4A7C15L;
  private static final int FIRST_SIZE = 64;

  /** By bucket: a parent and a label, and the node that they lead to, which is 0 if it is free. */
  private long[] branches = new long[FIRST_SIZE];

  private int[] children = new int[FIRST_SIZE];
  private char[][] values = new char[FIRST_SIZE / 2 + 1][];
  private int nodes;

  StringTable() {}

  StringTable(StringTable other) {
    branches = other.branches.clone();
    children = other.children.clone();
    values = other.values.clone();
    nodes = other.nodes;
  }

  void put(String key, char[] value) {
    int node = ROOT;
    for (char label : key.toCharArray()) {
      if (2 * nodes >= branches.length) {
        grow();
      }
      int bucket = bucketOf(branch(node, label));
      if (children[bucket] == 0) {
        branches[bucket] = branch(node, label);
        children[bucket] = ++nodes;
      }
      node = children[bucket];
    }
    values[node] = value;
  }

  private void grow() {
    long[] oldBranches = branches;
    int[] oldChildren = children;
    branches = new long[2 * oldBranches.length];
    children = new int[branches.length];
    values = Arrays.copyOf(values, branches.length / 2 + 1);
    for (int n = 0; n < oldBranches.length; n++) {
      if (oldChildren[n] != 0) {
        int bucket = bucketOf(oldBranches[n]);
        branches[bucket] = oldBranches[n];
        children[bucket] = oldChildren[n];
      }
    }
  }

  private static long branch(int node, char label) {
    return (long) node << Character.SIZE | label;
  }

  private int bucketOf(long branch) {
    int mask = branches.length - 1;
    int bucket = (int) (branch * GOLDEN >>> Integer.SIZE) & mask;
    while (children[bucket] != 0 && branches[bucket] != branch) {
      bucket = bucket + 1 & mask;
    }
    return bucket;
  }

  public boolean isEmpty() {
    return nodes == 0;
  }

  /** Where a label leads, or {@link #NO_NODE} if no key goes on so. */
  public int follow(int node, char label) {
    int child = children[bucketOf(branch(node, label))];
    return child == 0 ? NO_NODE : child;
  }

  public int follow(int start, char[] text, int from, int to) {
    int node = start;
    for (int at = from; at < to && node != NO_NODE; at++) {
      node = follow(node, text[at]);
    }
    return node;
  }

  /** Null if no key ends at the node. */
  public char[] valueAt(int node) {
    return node == NO_NODE ? null : values[node];
  }

  public char[] get(char key) {
    return valueAt(follow(ROOT, key));
  }

  public char[] get(char[] text, int from, int to) {
    return valueAt(follow(ROOT, text, from, to));
  }

  public char[] get(String key) {
    return get(key.toCharArray(), 0, key.length());
  }
}
