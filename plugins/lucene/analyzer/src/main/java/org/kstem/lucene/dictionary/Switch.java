package org.kstem.lucene.dictionary;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Locale;

/** The behaviours that a compiled file asks for by name. Python's switches.py explains each. */
public enum Switch {
  LOCAL_GRAMMARS,
  QUERY_CONTEXT,
  QUERY_PREDICATES,
  INNER_PARTS,
  WORD_JOINS,
  HELPING_LISTS,
  LIST_FILES,
  STRETCH_MARGINS,
  PAIRS_OF_ALL_TERMS,
  ;

  private static final int NAME_SIZE = 28;

  /** Each switch's number by its ordinal: 0 if it is off. */
  static int[] readAll(CompiledFile file) {
    ByteBuffer rows = file.buffer("switches");
    file.require(
        rows.remaining() % (NAME_SIZE + Integer.BYTES) == 0, "its switches cannot be read");
    int[] numbers = new int[values().length];
    byte[] padded = new byte[NAME_SIZE];
    while (rows.hasRemaining()) {
      int number = rows.get(padded).getInt();
      String name = new String(padded, StandardCharsets.ISO_8859_1).replace("\0", "");
      Switch known =
          Arrays.stream(values())
              .filter(each -> each.name().toLowerCase(Locale.ROOT).replace('_', '-').equals(name))
              .findAny()
              .orElseThrow(() -> file.needsNewerEngine("'" + name + "'"));
      numbers[known.ordinal()] = number;
    }
    return numbers;
  }
}
