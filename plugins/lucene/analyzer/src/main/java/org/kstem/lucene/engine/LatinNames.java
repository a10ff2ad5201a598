package org.kstem.lucene.engine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.kstem.lucene.dictionary.Script;
import org.kstem.lucene.dictionary.StringTable;
import org.kstem.lucene.dictionary.Table;
import org.kstem.lucene.dictionary.Tables;

/**
 * Names of Latin letters and numbers. The index gets every few pieces in a row; a query, the tight
 * ones.
 */
final class LatinNames {
  private static final int MOST_PIECES = 4;
  private static final int LONGEST_PIECE = 40;
  private static final int SHORT_PIECE = 2;
  private static final int LONGEST_SPACED = 7;
  private static final int ASCII = 0x80;

  /** {@code isTight} is to the piece before. */
  private record Piece(int start, int end, boolean isNumber, boolean isTight) {
    int length() {
      return end - start;
    }
  }

  private final StringTable links;
  private final StringTable plainLetters;
  private final int thousands;
  private final Text text;
  private final Runs runs;
  private final Stretches stretches;
  private final List<Piece> pieces = new ArrayList<>();
  private final char[] joined = new char[MOST_PIECES * LONGEST_PIECE];

  LatinNames(Tables tables, Text text, Runs runs, Stretches stretches) {
    this.text = text;
    this.runs = runs;
    this.stretches = stretches;
    links = tables.strings(Table.LINKS);
    plainLetters = tables.strings(Table.PLAIN_LETTERS);
    thousands = tables.parameters.thousands();
  }

  /** Returns the name's end. */
  int read(int start) {
    pieces.clear();
    int end = start;
    for (Piece piece = pieceAt(start, false); piece != null; piece = pieceAfter(piece)) {
      pieces.add(piece);
      end = piece.end;
    }
    int anchor = stretches.anchor();
    for (int first = 0; first < pieces.size(); first++) {
      stretches.skipTo(pieces.get(first).start);
      addFrom(first);
    }
    stretches.startAt(anchor);
    return end;
  }

  private Piece pieceAt(int at, boolean isTight) {
    return switch (text.scripts[at]) {
      case Script.DIGIT -> new Piece(at, runs.endOfNumber(at), true, isTight);
      case Script.LATIN ->
          new Piece(at, runs.endOfSuffix(text.skip(at, Script.LATIN)), false, isTight);
      default -> null;
    };
  }

  /** The next piece of the same name, or null. */
  private Piece pieceAfter(Piece before) {
    Piece touching = pieceAt(before.end, true);
    if (touching != null) {
      return touching;
    }
    boolean isSpace = text.scripts[before.end] == Script.SPACE;
    Piece piece =
        isSpace || links.get(text.chars[before.end]) != null
            ? pieceAt(before.end + 1, false)
            : null;
    if (piece == null || before.isNumber && piece.isNumber) {
      return null;
    }
    boolean isMixed = before.isNumber != piece.isNumber;
    boolean hasShort = Math.min(before.length(), piece.length()) <= SHORT_PIECE;
    if (isSpace) {
      return isMixed || hasShort && piece.end - before.start <= LONGEST_SPACED ? piece : null;
    }
    return new Piece(piece.start, piece.end, piece.isNumber, isMixed || hasShort);
  }

  private void addFrom(int first) {
    Piece opening = pieces.get(first);
    boolean isTightStretch = !opening.isTight;
    int length = 0;
    for (int n = first;
        n < Math.min(pieces.size(), first + MOST_PIECES) && pieces.get(n).length() <= LONGEST_PIECE;
        n++) {
      length = append(pieces.get(n), length);
      boolean isNumber = n == first && opening.isNumber;
      boolean goesOn = n + 1 < pieces.size() && pieces.get(n + 1).isTight;
      Token token =
          new Token(
              Arrays.copyOf(joined, length),
              opening.start,
              pieces.get(n).end,
              isNumber ? Kind.NUMBER : Kind.FOREIGN);
      if (isTightStretch && !goesOn && !isNumber) {
        stretches.require(token);
      } else {
        stretches.add(token, 0);
      }
      isTightStretch &= goesOn;
    }
  }

  /** In plain letters, and without marks for thousands. */
  private int append(Piece piece, int from) {
    int length = from;
    for (int at = piece.start; at < piece.end; at++) {
      char character = text.chars[at];
      char[] plain = character < ASCII ? null : plainLetters.get(character);
      if (!piece.isNumber || character != thousands) {
        joined[length++] = plain == null ? character : plain[0];
      }
    }
    return length;
  }
}
