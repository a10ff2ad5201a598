package org.kstem.lucene.dictionary;

import java.util.HashMap;
import java.util.Map;

/** The section {@code user tags}: the tags that lists use, and which of kstem's each one is. */
public final class UserTags {
  public static final String NOUN = "NNG";
  public static final String PROPER_NOUN = "NNP";

  /** A particle, an ending, an affix or a symbol. */
  public static final String UNSUPPORTED = "-";

  private final Map<String, String> tags = new HashMap<>();

  UserTags(CompiledFile file) {
    for (String line : String.valueOf(file.chars("user tags")).split("\n")) {
      String[] cells = line.split("\t");
      if (cells.length > 1) {
        tags.put(cells[0], cells[1]);
      }
    }
  }

  /** For a cell in normal form. Null if it is no tag. */
  public String of(String cell) {
    return tags.get(cell.replace(" ", ""));
  }
}
