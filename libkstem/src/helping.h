/* What a user's words, synonyms and stop words do to a text's tokens, under the switch `helping-lists`. */
#ifndef KSTEM_HELPING_H
#define KSTEM_HELPING_H

#include "additions.h"

enum { AFTER_NUMBER_MARK = ' ' }; /* before a term that a synonym adds only after a number */

/* The tokens are those read without the user's words, and `own_tokens` those read with them. Leaves both as one.
 * The twin of _engine/plain_reading.py. */
void merge_plain_reading(Scratch *scratch);

/* For the table USER_KEYS or SYNONYMS. The twin of _engine/key_matcher.py. */
void add_key_matches(Scratch *scratch, enum Table table);

/* Marks them HIDDEN. The twin of _engine/stop_words.py. */
void hide_stop_words(Scratch *scratch);

/* Past white space, or a link between two letters. `start` itself if there is no gap. */
size_t end_of_gap(const Dictionary *dictionary, Span text, size_t start);

/* Or a digit. */
static inline bool is_letter(uint8_t script) { return script >= 'a' && script <= 'z'; }

static inline bool is_respelled(const Scratch *scratch, const Token *token) {
    return !same_text(token->text, stretch(&scratch->text, token->start, token->end));
}

#endif
