package org.kstem.lucene.engine;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReferenceArray;

/**
 * The tokens of recent words. Threads share it without a lock, as a record never changes.
 *
 * <p>A record is the word's length with its variant, the word, then the tokens. A token is its
 * start and end, then its kind, flags and a length. If that is not 0, its text follows; otherwise
 * the text is that stretch of the word.
 */
public final class WordCache {
  private static final int LONGEST_WORD = 12;
  private static final int LONGEST_RECORD = 128;
  private static final int NIBBLE = 4;
  private static final int NIBBLE_MASK = 0xF;
  private static final int BYTE = 0xFF;
  private static final long GOLDEN = 0x9E3779B97F4A7C15L;

  /**
   * In pairs. A word starts in the second slot of its pair, and earns the first by coming again.
   */
  private final AtomicReferenceArray<char[]> slots;

  /** It holds at most so many words, rounded down to a power of two. */
  public WordCache(int words) {
    slots = new AtomicReferenceArray<>(words < 2 ? 0 : Integer.highestOneBit(words));
  }

  private boolean takes(int start, int end) {
    return end - start <= LONGEST_WORD && slots.length() > 0;
  }

  private static char header(int variant, int start, int end) {
    return (char) (variant << NIBBLE | end - start);
  }

  private int pairOf(char header, char[] text, int start, int end) {
    long hash = header;
    for (int at = start; at < end; at++) {
      hash = (hash ^ hash >>> Integer.SIZE ^ (long) text[at] << Character.SIZE) * GOLDEN;
    }
    return (int) (hash >>> Integer.SIZE) & slots.length() - 2;
  }

  private static boolean matches(char[] record, char header, char[] text, int start, int end) {
    if (record == null || record[0] != header) {
      return false;
    }
    for (int at = start; at < end; at++) {
      if (record[1 + at - start] != text[at]) {
        return false;
      }
    }
    return true;
  }

  /** Add the tokens of a word, if they are known. */
  boolean replay(int variant, char[] text, int start, int end, Tokens tokens) {
    if (!takes(start, end)) {
      return false;
    }
    char header = header(variant, start, end);
    int pair = pairOf(header, text, start, end);
    char[] record = slots.getAcquire(pair);
    if (!matches(record, header, text, start, end)) {
      char[] first = record;
      record = slots.getAcquire(pair + 1);
      if (!matches(record, header, text, start, end)) {
        return false;
      }
      slots.setRelease(pair, record);
      slots.setRelease(pair + 1, first);
    }
    int at = 1 + end - start;
    while (at < record.length) {
      int from = record[at] & BYTE;
      int to = record[at] >> Byte.SIZE;
      int packed = record[at + 1];
      int own = packed >> Byte.SIZE;
      at += 2;
      tokens.add(
          new Token(
              record,
              own == 0 ? 1 + from : at,
              own == 0 ? to - from : own,
              start + from,
              start + to,
              packed & NIBBLE_MASK,
              packed >> NIBBLE & NIBBLE_MASK));
      at += own;
    }
    return true;
  }

  /** Remember a word's tokens, which are those from {@code first} on. */
  void store(int variant, char[] text, int start, int end, Tokens tokens, int first) {
    if (!takes(start, end)) {
      return;
    }
    int size = 1 + end - start;
    for (int n = first; n < tokens.count(); n++) {
      Token token = tokens.get(n);
      size += token.length == 0 ? LONGEST_RECORD : 2 + ownLength(token, text);
    }
    if (size > LONGEST_RECORD) {
      return;
    }
    char[] record = new char[size];
    record[0] = header(variant, start, end);
    System.arraycopy(text, start, record, 1, end - start);
    int at = 1 + end - start;
    for (int n = first; n < tokens.count(); n++) {
      Token token = tokens.get(n);
      int own = ownLength(token, text);
      record[at++] = (char) (token.start - start | token.end - start << Byte.SIZE);
      record[at++] = (char) (token.kindNumber | token.flags << NIBBLE | own << Byte.SIZE);
      System.arraycopy(token.chars, token.offset, record, at, own);
      at += own;
    }
    int pair = pairOf(record[0], text, start, end);
    slots.setRelease(slots.getAcquire(pair) == null ? pair : pair + 1, record);
  }

  private static int ownLength(Token token, char[] text) {
    boolean isAsWritten =
        Arrays.equals(
            token.chars, token.offset, token.offset + token.length, text, token.start, token.end);
    return isAsWritten ? 0 : token.length;
  }
}
