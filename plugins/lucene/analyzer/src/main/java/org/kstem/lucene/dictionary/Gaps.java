package org.kstem.lucene.dictionary;

/** What the key of a user's noun or synonym leaves out: white space, and a link between letters. */
public final class Gaps {
  private static final String LINKS = "-·";

  private final byte[] scripts;

  public Gaps(Characters characters) {
    scripts = characters.scripts;
  }

  /** Returns {@code start} itself if there is no gap. Nothing between two digits is one. */
  public int endOf(char[] text, int length, int start) {
    int end = start;
    while (scriptAt(text, length, end) == Script.SPACE) {
      end++;
    }
    byte before = scriptAt(text, length, start - 1);
    boolean isLink = start < length && LINKS.indexOf(text[start]) >= 0;
    if (isLink && isLetter(before) && isLetter(scriptAt(text, length, start + 1))) {
      end++;
    }
    return before == Script.DIGIT && scriptAt(text, length, end) == Script.DIGIT ? start : end;
  }

  /** A word in normal form, without its gaps. */
  public String keyOf(String form) {
    char[] text = form.toCharArray();
    StringBuilder key = new StringBuilder();
    for (int at = 0; at < text.length; at++) {
      if (endOf(text, text.length, at) == at) {
        key.append(text[at]);
      }
    }
    return key.toString();
  }

  private byte scriptAt(char[] text, int length, int at) {
    return at >= 0 && at < length ? scripts[text[at]] : 0;
  }

  private static boolean isLetter(byte script) {
    return script >= 'a' && script <= 'z';
  }
}
