package org.kstem.lucene.engine;

import java.util.ArrayList;
import java.util.List;
import org.kstem.lucene.dictionary.Role;
import org.kstem.lucene.dictionary.Switch;
import org.kstem.lucene.dictionary.Tables;
import org.kstem.lucene.dictionary.View;
import org.kstem.lucene.dictionary.WordClass;

/** The words on the near paths through a noun that the costs split. */
final class RivalParts {
  private static final int LONGEST_UNSPLIT = 2;

  private static final int SHORTEST_SPLIT_NAME = 4;

  /** The long guesses of the last noun, which a query may split. */
  final List<Name> names = new ArrayList<>();

  private final int view;
  private final Viterbi viterbi;
  private final Tokens tokens;
  private final Forms forms;
  private final int margin;

  /** For names and for nouns with an affix; 0 if the file does not ask for them. */
  private final int wider;

  /** In units of the word. */
  record Name(int start, int end) {}

  RivalParts(Tables tables, Settings settings, Viterbi viterbi, Tokens tokens) {
    this.viterbi = viterbi;
    this.tokens = tokens;
    view = settings.view();
    forms = new Forms(tables);
    margin = tables.parameters.partMargin();
    wider = tables.number(Switch.INNER_PARTS);
  }

  /** For the last split, whose noun is in the units {@code at} to {@code end}. */
  void add(Word word, int at, int end) {
    names.clear();
    int count = viterbi.findNear(Math.max(margin, wider));
    for (int n = 0; n < count; n++) {
      Node node = viterbi.node(viterbi.near(n));
      int slack = viterbi.slack(viterbi.near(n));
      if (wider > 0 && slack <= wider && !has(before(node), WordClass.GUESSED)) {
        addNearPart(word, at, node, end - at);
      }
      if (slack <= margin && !has(before(node), WordClass.NEGATING)) {
        if (isListedNoun(node)) {
          addTerms(word, at, node, 2);
        } else {
          addFreeAffix(word, at + node.start, viterbi.stepOf(node));
        }
      }
    }
  }

  /** An affix that people also write apart has a form to add. */
  void addFreeAffix(Word word, int at, long step) {
    boolean isAffix = Step.role(step) == Role.PREFIX || Step.role(step) == Role.SUFFIX;
    if (wider > 0 && isAffix && forms.hasView(step, View.added(view))) {
      tokens.addAddition(word.token(at, at + Step.length(step), Kind.NOUN), 0);
    }
  }

  /** A name inside a longer one, a noun with its affix, or each of just two nouns. */
  private void addNearPart(Word word, int at, Node node, int length) {
    Node before = before(node);
    int end = node.start + Step.length(viterbi.stepOf(node));
    if (has(node, WordClass.GUESSED)) {
      if (!has(before, WordClass.NEGATING) && end - node.start < length) {
        addIfLong(word, at + node.start, at + end);
        if (word.begun[at + end] - word.begun[at + node.start] >= SHORTEST_SPLIT_NAME) {
          names.add(new Name(at + node.start, at + end));
        }
      }
    } else if (node.start > 0 && end > node.start && !has(before(before), WordClass.NEGATING)) {
      if (end - before.start < length) {
        if (hasAffix(before, node)) {
          addIfLong(word, at + before.start, at + end);
        }
      } else if (isListedNoun(before)
          && isListedNoun(node)
          && word.begun[at + end] - word.begun[at + node.start] > 1) {
        addTerms(word, at, before, 1);
        addTerms(word, at, node, 1);
      }
    }
  }

  private boolean hasAffix(Node first, Node second) {
    return role(first) == Role.PREFIX && role(second) == Role.NOUN
        || role(first) == Role.NOUN
            && role(second) == Role.SUFFIX
            && has(second, WordClass.INDEXED);
  }

  private void addIfLong(Word word, int start, int end) {
    if (word.begun[end] - word.begun[start] > LONGEST_UNSPLIT) {
      tokens.addAddition(word.token(start, end, Kind.NOUN), 0);
    }
  }

  private void addTerms(Word word, int at, Node node, int shortest) {
    forms.openInNoun(viterbi.stepOf(node), true);
    while (forms.advance()) {
      if (forms.isIn(view)) {
        int start = at + node.start;
        Token term = word.token(start + forms.start, start + forms.end, Kind.NOUN, forms);
        if (term.length >= shortest) {
          tokens.addAddition(term, 0);
        }
      }
    }
  }

  private boolean isListedNoun(Node node) {
    return node.forms >= 0 && !has(node, WordClass.GUESSED) && role(node) == Role.NOUN;
  }

  private Node before(Node node) {
    return viterbi.node(node.previous);
  }

  private int role(Node node) {
    return viterbi.classOf(node).role();
  }

  private boolean has(Node node, int flag) {
    return viterbi.classOf(node).has(flag);
  }
}
