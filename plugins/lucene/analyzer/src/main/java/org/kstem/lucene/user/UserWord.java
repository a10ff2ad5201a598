package org.kstem.lucene.user;

import java.util.List;

/** A user's noun in normal form. Its parts, if it has any, spell it or its beginning. */
public record UserWord(String form, List<String> parts) {
  /**
   * Of two rules for one word, that with the finer split wins, and then that with the later cut.
   */
  UserWord merged(UserWord other) {
    int order =
        parts.size() != other.parts.size()
            ? parts.size() - other.parts.size()
            : String.join(" ", parts).compareTo(String.join(" ", other.parts));
    return order >= 0 ? this : other;
  }
}
