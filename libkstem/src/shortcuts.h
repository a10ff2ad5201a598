/* About half of all distinct words are a listed noun with a common tail. For each noun, the compiled file
 * says before which tails the search would give just its own tokens, so that none is needed. */
#ifndef KSTEM_SHORTCUTS_H
#define KSTEM_SHORTCUTS_H

#include "choice.h"

typedef struct {
    const Entry *noun; /* NULL if there is no shortcut */
    size_t length;     /* of the noun, in syllables */
    size_t slot, tail;
} Shortcut;

/* They hold for the default options, and for a run with no user's word in it. */
bool may_take_shortcuts(const Scratch *scratch);
bool has_user_key(Scratch *scratch, Span syllables);

/* For a run of Hangul under the rule Text. It is two steps, as the second waits for memory. */
Shortcut propose_shortcut(const Dictionary *dictionary, Span syllables);
void confirm_shortcut(Scratch *scratch, Span syllables, Shortcut *shortcut);

/* Add the tokens of the noun, which starts there in the text. */
void take_shortcut(Scratch *scratch, Shortcut shortcut, size_t start);

#endif
