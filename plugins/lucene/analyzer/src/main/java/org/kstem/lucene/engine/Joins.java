package org.kstem.lucene.engine;

import org.kstem.lucene.Options.Compounds;
import org.kstem.lucene.dictionary.Lexicon;
import org.kstem.lucene.dictionary.Script;
import org.kstem.lucene.dictionary.Switch;
import org.kstem.lucene.dictionary.Tables;

/** Adds what two neighbouring words would give if they were written as one. */
final class Joins {
  static final int LONGEST = 12;

  private final Lexicon lexicon;
  private final boolean joinsNouns;
  private final boolean isStrict;
  private final Glued glued;
  private final Text text;
  private final Words words;
  private final Tokens tokens;
  private final Cuts cuts;
  private final Word word = new Word();

  Joins(Tables tables, Settings settings, Text text, Words words, Cuts cuts) {
    this.text = text;
    this.words = words;
    this.cuts = cuts;
    lexicon = tables.lexicon;
    joinsNouns = settings.compounds() != Compounds.WHOLE;
    isStrict = tables.isOn(Switch.WORD_JOINS);
    glued = new Glued(tables, settings, text, words, cuts);
    tokens = words.tokens;
  }

  void add() {
    if (isStrict) {
      glued.add();
    }
    for (int n = 0; n < tokens.count(); n++) {
      Token first = tokens.get(n);
      if (!mayJoin(first)) {
        continue;
      }
      int next = text.scripts[first.end] == Script.SPACE ? first.end + 1 : first.end;
      for (int later = n + 1; later < tokens.count() && tokens.get(later).start <= next; later++) {
        Token second = tokens.get(later);
        if (second.start != next) {
          continue;
        }
        if (second.has(Token.HIDDEN) && first.is(Kind.NOUN)) {
          addJoin(first.glued(second));
        } else if (joinsNouns && mayJoin(second) && !(isStrict && staysApart(n, second))) {
          joinNouns(first, second);
        }
      }
    }
    tokens.mergeAdditions(0);
  }

  private boolean mayJoin(Token token) {
    return (token.is(Kind.NOUN) || token.is(Kind.OTHER))
        && (!token.has(Token.ADDED) || token.has(Token.REQUIRED))
        && text.scripts[token.start] == Script.HANGUL;
  }

  /** A word without a term is only required when it is typed alone, and seldom starts a noun. */
  private boolean staysApart(int number, Token second) {
    Token first = tokens.get(number);
    boolean isSyllable = first.end - first.start == 1;
    boolean isParted = second.start > first.end || text.scripts[second.end] == Script.DIGIT;
    if (isSyllable && isParted && isAttached(first.start)) {
      cuts.bridge(Math.max(first.start - 2, 0), second.end + 1);
      return true;
    }
    return !hasTermAt(number) && (isSyllable || !isListed(first, second));
  }

  /** Whether a syllable belongs to what it is written after. An opening mark does not count. */
  private boolean isAttached(int at) {
    if (at == 0 || text.scripts[at - 1] == Script.SPACE || text.scripts[at - 1] == Script.HANGUL) {
      return false;
    }
    return text.scripts[at - 1] == Script.DIGIT || at > 1 && text.scripts[at - 2] != Script.SPACE;
  }

  private boolean hasTermAt(int number) {
    for (int n = number; n >= 0 && tokens.get(n).start == tokens.get(number).start; n--) {
      if (!tokens.get(n).isStacked()) {
        return true;
      }
    }
    return false;
  }

  /** Add the terms of the two as one noun that reach from the first into the second. */
  private void joinNouns(Token first, Token second) {
    int seam = first.end - first.start;
    int length = seam + second.end - second.start;
    boolean hasSyllable =
        (seam == 1 || length - seam == 1) && second.start > first.end && second.is(Kind.NOUN);
    if (length > LONGEST
        || !(hasSyllable
            ? isHangul(text, first) && isHangul(text, second)
            : isListed(first, second))) {
      return;
    }
    boolean isCounted = second.start > first.end && isCounted(first, second);
    if (isCounted && isListed(first, second)) {
      return;
    }
    char[] syllables = new char[length];
    System.arraycopy(text.chars, first.start, syllables, 0, seam);
    System.arraycopy(text.chars, second.start, syllables, seam, length - seam);
    word.set(syllables, 0, length, 0);
    for (Token part : words.nouns.split(word, 0, word.length, false)) {
      if (part.start < seam && part.end > seam && (!isCounted || part.end - part.start == length)) {
        addJoin(
            new Token(
                part.chars,
                part.offset,
                part.length,
                first.start + part.start,
                second.start + part.end - seam,
                Kind.NOUN));
      }
    }
  }

  /** Whether either is a syllable that touches a digit. No cut may part it from the digit. */
  private boolean isCounted(Token first, Token second) {
    boolean follows =
        first.end - first.start == 1
            && first.start > 0
            && text.scripts[first.start - 1] == Script.DIGIT;
    boolean leads = second.end - second.start == 1 && text.scripts[second.end] == Script.DIGIT;
    if (follows) {
      cuts.bridge(first.start - 1, first.end);
    }
    if (leads) {
      cuts.bridge(second.start, second.end + 1);
    }
    return follows || leads;
  }

  static boolean isHangul(Text text, Token token) {
    for (int at = token.start; at < token.end; at++) {
      if (text.scripts[at] != Script.HANGUL) {
        return false;
      }
    }
    return true;
  }

  private boolean isListed(Token first, Token second) {
    int slot = lexicon.followSyllables(Lexicon.ROOT, text.chars, first.start, first.end);
    slot = lexicon.followSyllables(slot, text.chars, second.start, second.end);
    return words.chooser.listedNoun(slot) != Chooser.NO_ENTRY;
  }

  private void addJoin(Token token) {
    cuts.bridge(token.start, token.end);
    tokens.addAddition(token, 0);
  }
}
