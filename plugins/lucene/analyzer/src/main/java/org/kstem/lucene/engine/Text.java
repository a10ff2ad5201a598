package org.kstem.lucene.engine;

import java.util.Arrays;
import org.kstem.lucene.dictionary.Characters;

/** A window of normalised text, with each character's script and its span in the source. */
public final class Text {
  /** Zeros past the end, so that looking ahead needs no check. */
  private static final int PADDING = 16;

  private static final int FIRST_SIZE = 256;

  char[] chars = new char[FIRST_SIZE];

  /** The source's first code unit for each character. */
  char[] written = new char[FIRST_SIZE];

  byte[] scripts = new byte[FIRST_SIZE];
  int[] sourceStarts = new int[FIRST_SIZE];
  int[] sourceEnds = new int[FIRST_SIZE];
  int length;

  /** How much of the source has been appended. */
  int sourceLength;

  private final Characters characters;

  Text(Characters characters) {
    this.characters = characters;
  }

  public static String normalise(Characters characters, String source) {
    Text text = new Text(characters);
    text.append(source.toCharArray(), 0, source.length(), Integer.MAX_VALUE);
    return new String(text.chars, 0, text.length);
  }

  void clear() {
    length = 0;
    sourceLength = 0;
  }

  /**
   * Normalise characters until they end or the text is {@code full} long. Returns where it stopped.
   */
  int append(char[] source, int from, int to, int full) {
    int at = from;
    while (at < to && length < full) {
      at = appendFolded(source, at, at + Math.min(to - at, full - length));
      if (at < to && length < full) {
        int codePoint = Character.codePointAt(source, at, to);
        appendMapped(codePoint);
        at += Character.charCount(codePoint);
      }
    }
    return at;
  }

  private int appendFolded(char[] source, int from, int to) {
    reserve(to - from);
    char[] folds = characters.folds;
    int next = length;
    int origin = sourceLength;
    int at = from;
    for (; at < to; at++) {
      char folded = folds[source[at]];
      if (folded >= Characters.FOLD_MARK || Character.isSurrogate(source[at])) {
        break;
      }
      chars[next] = folded;
      written[next] = source[at];
      scripts[next] = characters.scripts[folded];
      sourceStarts[next] = origin++;
      sourceEnds[next++] = origin;
    }
    length = next;
    sourceLength = origin;
    return at;
  }

  private void appendMapped(int codePoint) {
    int start = sourceLength;
    sourceLength += Character.charCount(codePoint);
    int fold =
        Character.isBmpCodePoint(codePoint) ? characters.folds[codePoint] : Character.MAX_VALUE;
    char[] normal =
        fold < Characters.FOLD_MARK ? new char[] {(char) fold} : characters.mapping(codePoint);
    if (normal.length == 0
        || fold == Characters.FOLD_MARK && normal.length == 1 && compose(normal[0])) {
      for (int at = length - 1; at >= 0 && sourceEnds[at] == start; at--) {
        sourceEnds[at] = sourceLength;
      }
      return;
    }
    reserve(normal.length);
    for (char character : normal) {
      set(length, character);
      written[length] = Character.toChars(codePoint)[0];
      sourceStarts[length] = start;
      sourceEnds[length++] = sourceLength;
    }
  }

  private boolean compose(char mark) {
    char both = length == 0 ? Characters.NOT_COMPOSED : characters.compose(chars[length - 1], mark);
    if (both != Characters.NOT_COMPOSED) {
      set(length - 1, both);
    }
    return both != Characters.NOT_COMPOSED;
  }

  private void set(int at, char character) {
    chars[at] = character;
    scripts[at] = characters.scripts[character];
  }

  private void reserve(int more) {
    if (length + more + PADDING > chars.length) {
      int size = Math.max(length + more + PADDING, chars.length + chars.length / 2);
      chars = Arrays.copyOf(chars, size);
      written = Arrays.copyOf(written, size);
      scripts = Arrays.copyOf(scripts, size);
      sourceStarts = Arrays.copyOf(sourceStarts, size);
      sourceEnds = Arrays.copyOf(sourceEnds, size);
    }
  }

  /** Needed between appending and reading. */
  void pad() {
    Arrays.fill(chars, length, length + PADDING, '\0');
    Arrays.fill(scripts, length, length + PADDING, (byte) 0);
  }

  void dropFirst(int count) {
    length -= count;
    System.arraycopy(chars, count, chars, 0, length);
    System.arraycopy(written, count, written, 0, length);
    System.arraycopy(scripts, count, scripts, 0, length);
    System.arraycopy(sourceStarts, count, sourceStarts, 0, length);
    System.arraycopy(sourceEnds, count, sourceEnds, 0, length);
  }

  /** Past the characters of a script. */
  int skip(int from, byte script) {
    int at = from;
    while (scripts[at] == script) {
      at++;
    }
    return at;
  }

  String substring(int start, int end) {
    return new String(chars, start, end - start);
  }

  /** The token that a stretch is, as it stands. */
  Token token(int start, int end, Kind kind) {
    return new Token(chars, start, end - start, start, end, kind);
  }
}
