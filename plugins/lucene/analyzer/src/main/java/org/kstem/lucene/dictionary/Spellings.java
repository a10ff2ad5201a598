package org.kstem.lucene.dictionary;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The section {@code user spellings}: the standard spellings of variant terms. */
public final class Spellings {
  public static final String SECTION = "user spellings";

  private final Map<String, List<String>> standards = new HashMap<>();

  public Spellings(String text) {
    for (String line : text.split("\n")) {
      List<String> cells = List.of(line.split("\t"));
      if (cells.size() > 1) {
        standards.put(cells.get(0), cells.subList(1, cells.size()));
      }
    }
  }

  /** What a term is folded into: as a noun first, then as any other word. */
  public List<String> standardsOf(String term) {
    return standards.getOrDefault(term, List.of(term));
  }
}
