package org.kstem.lucene.user;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.kstem.lucene.Options;
import org.kstem.lucene.Options.Mode;
import org.kstem.lucene.dictionary.Gaps;
import org.kstem.lucene.dictionary.Hangul;
import org.kstem.lucene.dictionary.Overlay;
import org.kstem.lucene.dictionary.Role;
import org.kstem.lucene.dictionary.Script;
import org.kstem.lucene.dictionary.Spellings;
import org.kstem.lucene.dictionary.Switch;
import org.kstem.lucene.dictionary.Table;
import org.kstem.lucene.dictionary.Tables;
import org.kstem.lucene.dictionary.UserNouns;
import org.kstem.lucene.dictionary.View;

/** Lays a user's nouns or stop words over some tables, as {@code kstem compile} would bake them. */
public final class UserEntries {
  private static final int ENTRY_SIZE = 4;
  private static final int LONGEST_FORM = 0xFF;
  private static final int SHORTEST_READ_PART = 3;

  private final Tables tables;
  private final Spellings spellings;
  private final Overlay overlay;

  public UserEntries(Tables tables, Spellings spellings) {
    this.tables = tables;
    this.spellings = spellings;
    overlay = new Overlay(tables);
  }

  /** The words must be in the order of their forms. Each replaces any noun of its form. */
  public Tables withWords(List<UserWord> words) {
    Map<String, UserWord> byReading = new TreeMap<>();
    for (UserWord word : words) { // Hangul sorts after Hanja, and wins
      UserWord read = withHanjaRead(word);
      byReading.put(read.form(), read);
    }
    Map<String, StringBuilder> entries = new HashMap<>();
    for (UserWord word : byReading.values()) {
      String joined = word.form().replace(" ", "");
      if (isHangul(joined)) {
        entries
            .computeIfAbsent(Hangul.toUnits(joined), this::otherEntries)
            .append(entriesOf(joined, word));
      } else if (!joined.equals(word.form())) {
        addName(joined, word.parts()); // a rule for just that form comes later, and wins
      }
      if (!isHangul(word.form())) {
        addName(word.form(), word.parts());
      }
    }
    entries.forEach(
        (units, value) -> overlay.put(Table.USER_WORDS, units, value.toString().toCharArray()));
    if (tables.isOn(Switch.HELPING_LISTS)) {
      addKeys(byReading.values());
    }
    return overlay.build();
  }

  /** By these the index finds the nouns in a text, however they are spaced. */
  private void addKeys(Collection<UserWord> words) {
    EntryReader reader =
        new EntryReader(tables.withoutUserWords(), Options.DEFAULT.withMode(Mode.INDEX));
    Gaps gaps = new Gaps(tables.characters);
    Map<String, List<String>> insideParts = new HashMap<>();
    Map<String, Set<String>> keys = new HashMap<>();
    for (UserWord word : words) {
      String noun = word.form().replace(" ", "");
      Set<String> terms =
          keys.computeIfAbsent(gaps.keyOf(word.form()), key -> new LinkedHashSet<>());
      terms.add(noun);
      if (word.isWhole()) {
        overlay.put(Table.WHOLE_WORDS, noun, new char[0]);
      } else {
        terms.add(spellings.standardsOf(noun).get(0));
      }
      for (String part : word.parts()) {
        terms.add(part);
        terms.add(spellings.standardsOf(part).get(0));
        if (part.length() >= SHORTEST_READ_PART) {
          terms.addAll(insideParts.computeIfAbsent(part, text -> reader.read(text).terms()));
        }
      }
    }
    keys.forEach(
        (key, terms) ->
            overlay.put(Table.USER_KEYS, key, EntryReader.sequences(terms).toCharArray()));
  }

  public Tables withStopWords(List<String> terms) {
    List<String> read = terms.stream().map(this::hanjaRead).toList();
    for (String term : read) {
      for (String standard : spellings.standardsOf(term)) {
        if (tables.strings(Table.STOP_WORDS).get(standard) == null) {
          overlay.put(Table.STOP_WORDS, standard, new char[] {View.FOLDED}); // in that view alone
        }
      }
    }
    read.forEach(term -> overlay.put(Table.STOP_WORDS, term, new char[0]));
    return overlay.build();
  }

  private static boolean isHangul(String text) {
    return text.chars().allMatch(Hangul::isSyllable);
  }

  private String hanjaRead(String word) {
    boolean isHanja = word.chars().allMatch(c -> tables.characters.scripts[c] == Script.HANJA);
    return isHanja
        ? String.valueOf(tables.hanja.read(word.toCharArray(), 0, word.length(), false))
        : word;
  }

  private UserWord withHanjaRead(UserWord word) {
    String reading = hanjaRead(word.form());
    if (reading.equals(word.form())) {
      return word;
    }
    List<String> parts = new ArrayList<>();
    int at = 0;
    for (String part : word.parts()) {
      parts.add(reading.substring(at, at + part.length()));
      at += part.length();
    }
    return new UserWord(reading, parts, word.isProper(), word.isWhole());
  }

  private void addName(String name, List<String> parts) {
    StringBuilder lengths = new StringBuilder();
    parts.forEach(part -> lengths.append((char) part.length()));
    overlay.put(Table.NAMES, name, lengths.toString().toCharArray());
  }

  /** What the tables hold for a spelling already, less its nouns. */
  private StringBuilder otherEntries(String units) {
    StringBuilder kept = new StringBuilder();
    char[] known = tables.strings(Table.USER_WORDS).get(units);
    for (int at = 0; known != null && at + ENTRY_SIZE <= known.length; at += ENTRY_SIZE) {
      if (known[at] >= tables.classes.length || tables.classes[known[at]].role() != Role.NOUN) {
        kept.append(known, at, ENTRY_SIZE);
      }
    }
    return kept;
  }

  private StringBuilder entriesOf(String noun, UserWord word) {
    UserNouns rows = word.isProper() ? tables.userProperNouns : tables.userNouns;
    int forms = overlay.addSequence(formsOf(noun, word.parts()));
    StringBuilder entries = new StringBuilder();
    for (int entry = 0; entry < UserNouns.ENTRIES; entry++) {
      entries.append((char) overlay.addClass(rows.classOf(noun, entry)));
      entries.append((char) rows.costOf(noun, entry));
      entries.append((char) forms).append((char) (forms >>> Character.SIZE));
    }
    return entries;
  }

  private String formsOf(String noun, List<String> parts) {
    StringBuilder forms = new StringBuilder();
    int start = 0;
    for (String part : parts) {
      int end = start + Hangul.toUnits(part).length();
      String standard = spellings.standardsOf(part).get(0);
      appendForm(forms, View.OLD | View.WRITTEN, start, end, "");
      appendForm(
          forms,
          View.FOLDED,
          start,
          end,
          standard.equals(part) || standard.length() > LONGEST_FORM ? "" : standard);
      start = end;
    }
    if (!parts.isEmpty() && !String.join("", parts).equals(noun)) {
      appendForm(forms, View.WITH_WHOLE, 0, 0, ""); // or the rest would be lost to search
    }
    return forms.toString();
  }

  private static void appendForm(StringBuilder forms, int views, int start, int end, String text) {
    forms
        .append((char) (views | text.length() << Byte.SIZE))
        .append((char) (start | end << Byte.SIZE))
        .append(text);
  }
}
