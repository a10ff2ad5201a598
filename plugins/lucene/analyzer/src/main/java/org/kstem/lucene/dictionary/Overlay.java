package org.kstem.lucene.dictionary;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Builds tables with more of a user's entries. The large tables are shared, and the base is not
 * changed.
 */
public final class Overlay {
  private final Tables base;
  private final List<WordClass> classes;
  private final Map<WordClass, Integer> classNumbers = new HashMap<>();
  private final StringBuilder pool = new StringBuilder();
  private final Map<String, Integer> offsets = new HashMap<>();
  private final Map<Table, StringTable> changed = new EnumMap<>(Table.class);

  public Overlay(Tables base) {
    this.base = base;
    classes = new ArrayList<>(List.of(base.classes));
    pool.append(base.overlayPool);
  }

  public int addClass(WordClass wordClass) {
    if (!classNumbers.containsKey(wordClass)) {
      classNumbers.put(wordClass, classes.size());
      classes.add(wordClass);
    }
    return classNumbers.get(wordClass);
  }

  /** Returns its offset in the overlay's pool. */
  public int addSequence(String numbers) {
    if (!offsets.containsKey(numbers)) {
      offsets.put(numbers, pool.length());
      pool.append((char) numbers.length()).append(numbers);
    }
    return offsets.get(numbers);
  }

  public void put(Table table, String key, char[] value) {
    changed.computeIfAbsent(table, copied -> new StringTable(base.strings(copied))).put(key, value);
  }

  public void clear(Table table) {
    changed.put(table, new StringTable());
  }

  public Tables build() {
    return new Tables(
        base, classes.toArray(WordClass[]::new), pool.toString().toCharArray(), changed);
  }
}
