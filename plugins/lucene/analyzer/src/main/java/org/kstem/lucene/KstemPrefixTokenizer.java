package org.kstem.lucene;

import java.io.IOException;
import java.io.StringReader;
import java.io.StringWriter;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import org.apache.lucene.analysis.Tokenizer;
import org.apache.lucene.analysis.tokenattributes.CharTermAttribute;
import org.apache.lucene.analysis.tokenattributes.OffsetAttribute;
import org.apache.lucene.analysis.tokenattributes.PositionIncrementAttribute;
import org.apache.lucene.analysis.tokenattributes.PositionLengthAttribute;
import org.kstem.lucene.Options.Mode;
import org.kstem.lucene.engine.TokenReader;

/**
 * For a phrase whose last word is still being typed, and whose last term is taken as a prefix.
 *
 * <p>Half a word has no reading of its own, so the tokens are a graph with a path for each thing
 * that it may be: a whole word, the start of a term (이어 of 이어폰), or whole terms and the start of
 * another (무선 and 청 of 무선청소기).
 */
public final class KstemPrefixTokenizer extends Tokenizer {
  /** In syllables. Each costs one more reading of the text, and one more clause. */
  private static final int LONGEST_FRAGMENT = 10;

  private final CharTermAttribute term = addAttribute(CharTermAttribute.class);
  private final OffsetAttribute offsets = addAttribute(OffsetAttribute.class);
  private final PositionIncrementAttribute increment =
      addAttribute(PositionIncrementAttribute.class);
  private final PositionLengthAttribute positionLength =
      addAttribute(PositionLengthAttribute.class);
  private final Queue<Arc> arcs = new ArrayDeque<>();
  private final Dictionary dictionary;
  private final TokenReader tokens;
  private String text;
  private int position;

  private record Term(String text, int start, int end) {}

  private record Arc(Term term, int from, int to) {}

  /** The options are those of the index. Their mode does not count. */
  public KstemPrefixTokenizer(Dictionary dictionary, Options options) {
    this.dictionary = dictionary;
    tokens = dictionary.newReader(options.withMode(Mode.TERMS));
  }

  @Override
  public boolean incrementToken() throws IOException {
    if (text == null) {
      StringWriter whole = new StringWriter();
      input.transferTo(whole);
      text = whole.toString();
      addArcs(paths());
    }
    Arc arc = arcs.poll();
    if (arc == null) {
      return false;
    }
    clearAttributes();
    term.append(arc.term().text());
    offsets.setOffset(correctOffset(arc.term().start()), correctOffset(arc.term().end()));
    increment.setPositionIncrement(arc.from() - position);
    positionLength.setPositionLength(arc.to() - arc.from());
    position = arc.from();
    return true;
  }

  private List<List<Term>> paths() throws IOException {
    Set<List<Term>> paths = new LinkedHashSet<>(List.of(termsBefore(text.length())));
    int syllables = 0;
    for (int at = text.length() - 1; isHangul(at) && syllables < LONGEST_FRAGMENT; at--) {
      String fragment = dictionary.normalize(text.substring(at));
      if (fragment.length() > syllables && startsSyllable(text.charAt(at))) {
        syllables = fragment.length();
        List<Term> path = termsBefore(at);
        if (!isHangul(at - 1) || endsInTermAt(path, at)) {
          path.add(new Term(fragment, at, text.length()));
          paths.add(path);
        }
      }
    }
    paths.removeIf(List::isEmpty);
    return List.copyOf(paths);
  }

  private boolean isHangul(int at) {
    return at >= 0 && Character.UnicodeScript.of(text.charAt(at)) == Character.UnicodeScript.HANGUL;
  }

  /** A syllable, or the initial consonant of a decomposed one. */
  private static boolean startsSyllable(char letter) {
    return letter >= '가' && letter <= '힣' || letter >= '\u1100' && letter <= '\u1112';
  }

  /** One syllable does not count, or 이어 would find 이 어린이. */
  private static boolean endsInTermAt(List<Term> path, int at) {
    Term last = path.isEmpty() ? null : path.get(path.size() - 1);
    return last != null && last.end() == at && last.text().length() > 1;
  }

  private List<Term> termsBefore(int end) throws IOException {
    List<Term> terms = new ArrayList<>();
    tokens.reset(new StringReader(text.substring(0, end)));
    while (tokens.advance()) {
      if (tokens.position() == terms.size()) { // not stacked
        String found = new String(tokens.termChars(), tokens.termOffset(), tokens.termLength());
        terms.add(new Term(found, tokens.start(), tokens.end()));
      }
    }
    return terms;
  }

  /** The terms that all paths begin with, then each path's own, which share one span. */
  private void addArcs(List<List<Term>> paths) {
    if (paths.isEmpty()) {
      return;
    }
    int fork = 0;
    while (isShared(paths, fork)) {
      arcs.add(new Arc(paths.get(0).get(fork), fork, fork + 1));
      fork++;
    }
    int start = text.length();
    int end = 0;
    int lastNode = fork + 1;
    for (List<Term> path : paths) {
      start = Math.min(start, path.get(fork).start());
      end = Math.max(end, path.get(path.size() - 1).end());
      lastNode += path.size() - fork - 1;
    }
    List<Arc> later = new ArrayList<>();
    int node = fork;
    for (List<Term> path : paths) {
      int from = fork;
      for (int n = fork; n < path.size(); n++) {
        int to = n == path.size() - 1 ? lastNode : ++node;
        (n == fork ? arcs : later).add(new Arc(new Term(path.get(n).text(), start, end), from, to));
        from = to;
      }
    }
    arcs.addAll(later);
  }

  private static boolean isShared(List<List<Term>> paths, int number) {
    return paths.stream().allMatch(path -> path.size() > number + 1)
        && paths.stream().map(path -> path.get(number)).distinct().count() == 1;
  }

  @Override
  public void reset() throws IOException {
    super.reset();
    arcs.clear();
    text = null;
    position = -1;
  }

  @Override
  public void end() throws IOException {
    super.end();
    int end = correctOffset(text == null ? 0 : text.length());
    offsets.setOffset(end, end);
  }
}
