package org.kstem.lucene.user;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.kstem.lucene.DictionaryException;
import org.kstem.lucene.Options;
import org.kstem.lucene.Options.Mode;
import org.kstem.lucene.dictionary.Gaps;
import org.kstem.lucene.dictionary.Overlay;
import org.kstem.lucene.dictionary.Switch;
import org.kstem.lucene.dictionary.Table;
import org.kstem.lucene.dictionary.Tables;
import org.kstem.lucene.user.EntryReader.Read;
import org.kstem.lucene.user.SynonymLines.Rule;

/** Lays rules of synonyms over some tables. */
public final class SynonymRules {
  private static final int MOST_RULES_OF_AN_ENTRY = 20_000;
  private static final String NUMBER = "7";

  /** Even the longest terms fit. */
  private static final int TERMS_IN_A_SEQUENCE = 128;

  private final Tables tables;
  private final Overlay overlay;
  private final EntryReader asTerms;
  private final EntryReader asQuery;

  /** Null if there are no user's words. */
  private final EntryReader asPlainQuery;

  private final Map<String, Read> reads = new HashMap<>();
  private final Map<String, Integer> uses = new HashMap<>();
  private final Map<String, StringBuilder> values = new HashMap<>();

  /** The rules' entries are read into terms with the options, as documents will be. */
  public SynonymRules(Tables tables, Options options) {
    if (options.conventions() == 1) {
      throw new DictionaryException("conventions 1 have no index terms, and so no synonyms");
    }
    this.tables = tables;
    overlay = new Overlay(tables);
    asTerms = new EntryReader(tables, options.withMode(Mode.TERMS));
    asQuery = new EntryReader(tables, options.withMode(Mode.QUERY));
    asPlainQuery =
        tables.hasUserWords()
            ? new EntryReader(tables.withoutUserWords(), options.withMode(Mode.QUERY))
            : null;
  }

  public Tables with(String source, List<String> lines) {
    SynonymLines reader = new SynonymLines(tables);
    Set<Rule> rules = new HashSet<>();
    List<DictionaryException> skipped = new ArrayList<>();
    for (int n = 0; n < lines.size(); n++) {
      try {
        Rule rule = reader.read(lines.get(n));
        if (rule != null && rules.add(rule) && !add(rule)) {
          skipped.add(alone(source, n));
        }
      } catch (DictionaryException e) {
        throw Cells.located(source, n, e);
      }
    }
    Cells.warnOfSkipped(skipped);
    values.forEach(
        (key, value) -> overlay.put(Table.SYNONYMS, key, value.toString().toCharArray()));
    return overlay.build();
  }

  private static DictionaryException alone(String source, int index) {
    return Cells.located(
        source, index, new DictionaryException("a rule needs two entries, with a comma between"));
  }

  private StringBuilder valueOf(String key) {
    char[] known = tables.strings(Table.SYNONYMS).get(key);
    return values.computeIfAbsent(
        key, absent -> new StringBuilder(known == null ? "" : String.valueOf(known)));
  }

  /** False for a rule that says nothing. */
  private boolean add(Rule rule) {
    if (!tables.isOn(Switch.HELPING_LISTS)) {
      addAsTerms(rule);
      return true;
    }
    if (rule.entries().size() == 1 && rule.entries().equals(rule.targets())) {
      return false;
    }
    String references = referencesTo(rule.targets());
    keysOf(rule).forEach(key -> valueOf(key).append(references));
    return true;
  }

  /** Without the switch, each key holds the terms itself. */
  private void addAsTerms(Rule rule) {
    Set<String> added = new TreeSet<>();
    readingsOf(rule.targets()).forEach(added::addAll);
    String sequences = EntryReader.sequences(added);
    readingsOf(rule.entries())
        .flatMap(terms -> Stream.of(String.join(" ", terms), String.join("", terms)))
        .distinct()
        .forEach(key -> valueOf(key).append(sequences));
  }

  private Stream<List<String>> readingsOf(List<String> entries) {
    return entries.stream()
        .flatMap(entry -> Stream.of(asTerms.read(entry).terms(), read(entry).terms()))
        .filter(terms -> !terms.isEmpty());
  }

  private Read read(String entry) {
    return reads.computeIfAbsent(entry, asQuery::read);
  }

  /** After a number, a query may read an entry in another way. A space marks such terms. */
  private Stream<String> countedTerms(String entry) {
    boolean startsWithDigit = entry.charAt(0) >= '0' && entry.charAt(0) <= '9';
    return (startsWithDigit ? Stream.<String>empty() : read(NUMBER + entry).terms().stream())
        .map(term -> term.startsWith(NUMBER) ? term.substring(NUMBER.length()) : term)
        .filter(term -> !term.isEmpty() && !read(entry).terms().contains(term))
        .map(term -> " " + term);
  }

  /** A rule's terms are stored once, and each of its keys refers to them. */
  private String referencesTo(List<String> targets) {
    Set<String> added = new TreeSet<>();
    for (String target : targets) {
      added.addAll(read(target).terms());
      countedTerms(target).forEach(added::add);
      if (asPlainQuery != null
          && tables.strings(Table.WHOLE_WORDS).get(target.replace(" ", "")) == null) {
        Read plain = asPlainQuery.read(target);
        added.addAll(plain.isNoun() ? plain.terms() : List.of());
      }
    }
    List<String> terms = List.copyOf(added);
    StringBuilder references = new StringBuilder();
    for (int at = 0; at < terms.size(); at += TERMS_IN_A_SEQUENCE) {
      List<String> some = terms.subList(at, Math.min(at + TERMS_IN_A_SEQUENCE, terms.size()));
      int offset = overlay.addSequence(EntryReader.sequences(some));
      references.append((char) offset).append((char) (offset >>> Character.SIZE));
    }
    return references.toString();
  }

  private Set<String> keysOf(Rule rule) {
    boolean hasNoun =
        Stream.concat(rule.entries().stream(), rule.targets().stream())
            .anyMatch(entry -> read(entry).isNoun());
    Gaps gaps = new Gaps(tables.characters);
    Set<String> keys = new HashSet<>();
    for (String entry : rule.entries()) {
      if (uses.merge(entry, 1, Integer::sum) > MOST_RULES_OF_AN_ENTRY) {
        throw NoriRules.refused(entry, "is in more than 20,000 rules");
      }
      keys.add(gaps.keyOf(entry));
      Read read = read(entry);
      // Among nouns, an entry is no inflected form, unless it is a dictionary form.
      if (!read.terms().isEmpty() && (read.isNoun() || !hasNoun || entry.endsWith("다"))) {
        keys.add(String.join("", read.terms()));
        keys.add(String.join(" ", read.terms()));
      }
    }
    return keys;
  }
}
