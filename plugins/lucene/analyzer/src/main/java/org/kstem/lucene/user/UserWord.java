package org.kstem.lucene.user;

import java.util.List;

/**
 * A user's noun in normal form. Its parts, if it has any, spell it or its beginning. One that is
 * whole is never found by its parts.
 */
public record UserWord(String form, List<String> parts, boolean isProper, boolean isWhole) {
  /**
   * Of two rules for one word, that with the finer split wins, and then that with the later cut.
   */
  UserWord merged(UserWord other) {
    int order =
        parts.size() != other.parts.size()
            ? parts.size() - other.parts.size()
            : String.join(" ", parts).compareTo(String.join(" ", other.parts));
    return new UserWord(
        form,
        order >= 0 ? parts : other.parts,
        isProper || other.isProper,
        isWhole || other.isWhole);
  }
}
