package org.kstem.lucene.user;

import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import org.kstem.lucene.Options;
import org.kstem.lucene.dictionary.Hangul;
import org.kstem.lucene.dictionary.Overlay;
import org.kstem.lucene.dictionary.Table;
import org.kstem.lucene.dictionary.Tables;
import org.kstem.lucene.engine.Kind;
import org.kstem.lucene.engine.TokenReader;
import org.kstem.lucene.engine.WordCache;

/** Reads an entry of a list into terms, with no stop words and no synonyms. */
final class EntryReader {
  /** It is a noun if no predicate was read in it, and no particle taken off. */
  record Read(List<String> terms, boolean isNoun) {}

  private final TokenReader reader;

  EntryReader(Tables tables, Options options) {
    Overlay overlay = new Overlay(tables);
    overlay.clear(Table.STOP_WORDS);
    overlay.clear(Table.SYNONYMS);
    reader = new TokenReader(overlay.build(), options, new WordCache(0));
  }

  Read read(String entry) {
    List<String> terms = new ArrayList<>();
    boolean hasPredicate = false;
    int end = 0;
    reader.reset(new StringReader(entry));
    try {
      while (reader.advance()) {
        if (reader.kind() != Kind.COMPOUND && reader.kind() != Kind.BIGRAM) {
          terms.add(new String(reader.termChars(), reader.termOffset(), reader.termLength()));
          hasPredicate |= reader.kind() == Kind.PREDICATE;
          end = reader.end();
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    boolean isCut = terms.isEmpty() || end < entry.length() && Hangul.isSyllable(entry.charAt(end));
    return new Read(terms, !isCut && !hasPredicate);
  }

  static String sequences(Iterable<String> terms) {
    StringBuilder sequences = new StringBuilder();
    terms.forEach(term -> sequences.append((char) term.length()).append(term));
    return sequences.toString();
  }
}
