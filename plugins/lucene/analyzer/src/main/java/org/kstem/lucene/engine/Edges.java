package org.kstem.lucene.engine;

import java.util.Arrays;

/** A list of edges, in columns. */
final class Edges {
  private static final int FIRST_SIZE = 32;

  int[] classes = new int[FIRST_SIZE];
  int[] costs = new int[FIRST_SIZE];
  int[] forms = new int[FIRST_SIZE];
  int[] starts = new int[FIRST_SIZE];
  int[] ends = new int[FIRST_SIZE];
  int count;

  void add(int classNumber, int cost, int formsOffset, int start, int end) {
    if (count == classes.length) {
      grow();
    }
    classes[count] = classNumber;
    costs[count] = cost;
    forms[count] = formsOffset;
    starts[count] = start;
    ends[count++] = end;
  }

  private void grow() {
    classes = Arrays.copyOf(classes, 2 * count);
    costs = Arrays.copyOf(costs, 2 * count);
    forms = Arrays.copyOf(forms, 2 * count);
    starts = Arrays.copyOf(starts, 2 * count);
    ends = Arrays.copyOf(ends, 2 * count);
  }
}
