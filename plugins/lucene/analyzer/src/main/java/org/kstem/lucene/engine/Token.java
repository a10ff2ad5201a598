package org.kstem.lucene.engine;

/** A term and its span in the normalised text. Its characters are borrowed, and never changed. */
final class Token {
  static final int ADDED = 1;

  /** A query must hold it. */
  static final int REQUIRED = 2;

  /** It is there only to be joined to the word before it. */
  static final int HIDDEN = 4;

  /** A compound or a bigram. This follows from the kind, and is a flag for speed. */
  static final int EXTRA = 8;

  private static final Kind[] KINDS = Kind.values();

  final char[] chars;
  final int offset;
  final int length;
  final int start;
  int end;
  final byte kindNumber;
  byte flags;

  Token(char[] chars, int offset, int length, int start, int end, int kindNumber, int flags) {
    this.chars = chars;
    this.offset = offset;
    this.length = length;
    this.start = start;
    this.end = end;
    this.kindNumber = (byte) kindNumber;
    this.flags = (byte) flags;
  }

  Token(char[] chars, int offset, int length, int start, int end, Kind kind) {
    this(
        chars,
        offset,
        length,
        start,
        end,
        kind.ordinal(),
        kind == Kind.COMPOUND || kind == Kind.BIGRAM ? EXTRA : REQUIRED);
  }

  Token(char[] text, int start, int end, Kind kind) {
    this(text, 0, text.length, start, end, kind);
  }

  Token(String text, int start, int end, Kind kind) {
    this(text.toCharArray(), start, end, kind);
  }

  Kind kind() {
    return KINDS[kindNumber];
  }

  boolean is(Kind kind) {
    return kindNumber == kind.ordinal();
  }

  boolean has(int flag) {
    return (flags & flag) != 0;
  }

  boolean isStacked() {
    return has(ADDED | EXTRA);
  }

  void waive() {
    flags &= ~REQUIRED;
  }

  Token withFlags(int newFlags) {
    return new Token(chars, offset, length, start, end, kindNumber, newFlags);
  }

  /** The two as one term, of the second's kind. */
  Token glued(Token second) {
    char[] text = new char[length + second.length];
    System.arraycopy(chars, offset, text, 0, length);
    System.arraycopy(second.chars, second.offset, text, length, second.length);
    return new Token(text, start, second.end, second.kind());
  }

  int compareText(Token other) {
    for (int n = 0; n < Math.min(length, other.length); n++) {
      int difference = chars[offset + n] - other.chars[other.offset + n];
      if (difference != 0) {
        return difference;
      }
    }
    return length - other.length;
  }

  String text() {
    return new String(chars, offset, length);
  }
}
