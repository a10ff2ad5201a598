package org.kstem.lucene.user;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.kstem.lucene.DictionaryException;
import org.kstem.lucene.dictionary.Switch;
import org.kstem.lucene.dictionary.Tables;

/** Reads lists of stop words, with commas, tabs or lines between them. */
public final class StopWords {
  /** In most phrases. */
  private static final int MOST_WORDS = 2;

  private StopWords() {}

  /** Spelled as terms are: normalised, and without spaces. */
  public static List<String> read(Tables tables, List<String> lines) {
    if (!tables.isOn(Switch.HELPING_LISTS)) {
      return lines.stream()
          .flatMap(line -> NoriRules.DELIMITER.splitAsStream(NoriRules.withoutComment(line)))
          .map(cell -> NoriRules.normalForm(tables.characters, cell).replace(" ", ""))
          .filter(term -> !term.isEmpty())
          .toList();
    }
    Set<String> cells = new LinkedHashSet<>();
    for (int n = 0; n < lines.size(); n++) {
      try {
        lines.get(n).lines().forEach(line -> cells.addAll(cellsIn(tables, line)));
      } catch (DictionaryException e) {
        throw Cells.located("stop words", n, e);
      }
    }
    cells.remove("");
    // A list may hold a few long phrases. If half of it is such, spaces part its words.
    boolean isSpaced =
        2 * cells.stream().filter(cell -> cell.split(" ").length > MOST_WORDS).count()
            >= cells.size();
    return cells.stream()
        .flatMap(cell -> isSpaced ? Stream.of(cell.split(" ")) : Stream.of(cell.replace(" ", "")))
        .toList();
  }

  private static List<String> cellsIn(Tables tables, String line) {
    if (!Cells.hasLetterOrDigit(line) || line.startsWith("\"#")) {
      return List.of();
    }
    Cells.refuseJson(line);
    List<String> cells = new ArrayList<>();
    for (String cell : Cells.of(NoriRules.withoutComment(line.replaceAll("[，、]", ",")))) {
      cells.add(NoriRules.normalForm(tables.characters, Cells.unquoted(cell)));
    }
    // Published lists often give a tag or a count after the word, and a verb as its bare stem.
    String second = cells.size() > 1 ? cells.get(1) : "";
    String tag = second.matches("[ -~]+") ? tables.userTags.of(second) : null;
    if (tag != null && tag.startsWith("V")) {
      return List.of(cells.get(0).replaceFirst("다$", "") + "다");
    }
    return tag != null || cells.size() == 2 && Cells.isNumber(second) ? cells.subList(0, 1) : cells;
  }
}
