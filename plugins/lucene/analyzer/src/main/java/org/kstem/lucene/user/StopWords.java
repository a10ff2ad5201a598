package org.kstem.lucene.user;

import java.util.List;
import org.kstem.lucene.dictionary.Characters;

/** Reads lists of stop words, with commas, tabs or lines between them. */
public final class StopWords {
  private StopWords() {}

  /** Spelled as terms are: normalised, and without spaces. */
  public static List<String> read(Characters characters, List<String> lines) {
    return lines.stream()
        .flatMap(line -> NoriRules.DELIMITER.splitAsStream(NoriRules.withoutComment(line)))
        .map(cell -> NoriRules.normalForm(characters, cell).replace(" ", ""))
        .filter(term -> !term.isEmpty())
        .toList();
  }
}
