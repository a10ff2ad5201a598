package org.kstem.lucene.user;

import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.kstem.lucene.DictionaryException;
import org.kstem.lucene.Options;
import org.kstem.lucene.Options.Mode;
import org.kstem.lucene.dictionary.Overlay;
import org.kstem.lucene.dictionary.Table;
import org.kstem.lucene.dictionary.Tables;
import org.kstem.lucene.engine.Kind;
import org.kstem.lucene.engine.TokenReader;
import org.kstem.lucene.engine.WordCache;

/** Lays synonyms in Solr's format, {@code a, b} and {@code a, b => c, d}, over some tables. */
public final class SynonymRules {
  private static final int MOST_ENTRIES = 500;
  private static final int LONGEST_ENTRY = 100;
  private static final Pattern PART = Pattern.compile("\\\\(.)|(=>)|([,\t])|(.)", Pattern.DOTALL);

  private final Tables tables;
  private final List<TokenReader> readers;
  private final Map<String, Set<String>> added = new HashMap<>();

  /** The rules' entries are read into terms with the options, as documents will be. */
  public SynonymRules(Tables tables, Options options) {
    if (options.conventions() == 1) {
      throw new DictionaryException("conventions 1 have no index terms, and so no synonyms");
    }
    this.tables = tables;
    Overlay overlay = new Overlay(tables);
    overlay.clear(Table.STOP_WORDS);
    Tables plain = overlay.build();
    WordCache none = new WordCache(0);
    readers =
        List.of(
            new TokenReader(plain, options.withMode(Mode.TERMS), none),
            new TokenReader(plain, options.withMode(Mode.QUERY), none));
  }

  public Tables with(String source, List<String> lines) {
    for (int n = 0; n < lines.size(); n++) {
      String line = lines.get(n).strip();
      try {
        if (!line.startsWith("#") && !line.matches("[\\s,\"]*")) {
          addRule(line);
        }
      } catch (DictionaryException | IOException e) {
        throw new DictionaryException(source + ":" + (n + 1) + ": " + e.getMessage(), e);
      }
    }
    Overlay overlay = new Overlay(tables);
    added.forEach(
        (key, terms) -> {
          char[] known = tables.strings(Table.SYNONYMS).get(key);
          StringBuilder value = new StringBuilder(known == null ? "" : String.valueOf(known));
          terms.forEach(term -> value.append((char) term.length()).append(term));
          overlay.put(Table.SYNONYMS, key, value.toString().toCharArray());
        });
    return overlay.build();
  }

  private void addRule(String line) throws IOException {
    List<List<StringBuilder>> sides = sidesOf(line);
    if (sides.size() > 2) {
      throw new DictionaryException("a rule has one => at most");
    }
    List<List<String>> entries = readingsOf(sides.get(0));
    List<List<String>> targets = sides.size() == 1 ? entries : readingsOf(sides.get(1));
    for (List<String> terms : entries) {
      for (String key : List.of(String.join(" ", terms), String.join("", terms))) {
        targets.forEach(added.computeIfAbsent(key, absent -> new TreeSet<>())::addAll);
      }
    }
  }

  /** A backslash keeps the next character from dividing anything. */
  private static List<List<StringBuilder>> sidesOf(String line) {
    List<List<StringBuilder>> sides = new ArrayList<>();
    List<StringBuilder> cells = null;
    for (Matcher part = PART.matcher("=>" + line); part.find(); ) {
      String literal = part.group(1) == null ? part.group(4) : part.group(1);
      if (part.group(2) != null) {
        cells = new ArrayList<>();
        sides.add(cells);
      }
      if (literal == null) {
        cells.add(new StringBuilder());
      } else {
        cells.get(cells.size() - 1).append(literal);
      }
    }
    return sides;
  }

  /** The terms of each entry, and what a query makes of it. */
  private List<List<String>> readingsOf(List<StringBuilder> cells) throws IOException {
    List<String> entries =
        cells.stream()
            .map(cell -> NoriRules.normalForm(tables.characters, cell.toString().replace("\"", "")))
            .filter(entry -> !entry.isEmpty())
            .toList();
    if (entries.isEmpty() || entries.size() > MOST_ENTRIES) {
      throw new DictionaryException(
          "expected 1 to " + MOST_ENTRIES + " entries on each side of =>, with commas between");
    }
    List<List<String>> readings = new ArrayList<>();
    for (String entry : entries) {
      if (entry.length() > LONGEST_ENTRY
          || entry.codePoints().noneMatch(Character::isLetterOrDigit)) {
        throw new DictionaryException(
            "an entry has a letter or digit, and at most " + LONGEST_ENTRY + " characters");
      }
      for (TokenReader reader : readers) {
        readings.add(termsOf(entry, reader));
      }
    }
    readings.removeIf(List::isEmpty);
    return readings;
  }

  private static List<String> termsOf(String entry, TokenReader reader) throws IOException {
    List<String> terms = new ArrayList<>();
    reader.reset(new StringReader(entry));
    while (reader.advance()) {
      if (reader.kind() != Kind.COMPOUND && reader.kind() != Kind.BIGRAM) {
        terms.add(new String(reader.termChars(), reader.termOffset(), reader.termLength()));
      }
    }
    return terms;
  }
}
