package org.kstem.lucene;

/** A compiled file or a user's rule cannot be used. The message names it and says why. */
public final class DictionaryException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  public DictionaryException(String message) {
    super(message);
  }

  public DictionaryException(String message, Throwable cause) {
    super(message, cause);
  }
}
