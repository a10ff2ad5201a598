/* What the index holds beside the terms, and what a query requires in their place. */
#ifndef KSTEM_ADDITIONS_H
#define KSTEM_ADDITIONS_H

#include "choice.h"

/* An addition waits apart until the next `merge_additions`. */
static inline void add_addition(Scratch *scratch, Token token, uint8_t flags) {
    token.flags = ADDED | flags;
    if (flags & REQUIRED || scratch->options.mode == INDEX_MODE) *APPEND(scratch->exit, scratch->additions) = token;
}

/* Put the additions among the tokens from `first` on. The twin of `merged` in _engine/additions.py. */
void merge_additions(Scratch *scratch, size_t first);

/* For one word, whose tokens start at `first`. The twin of _engine/rivals.py. */
void add_rivals(Scratch *scratch, const Word *word, enum Rule rule, const Choice *choice, size_t first);

/* After them. The twin of _engine/predicates.py. */
void add_hidden_predicates(Scratch *scratch, const Word *word, enum Rule rule, const Choice *choice, size_t first);

/* The cheapest predicate with a flag among some entries, or NULL. */
const Entry *listed_predicate(const Dictionary *dictionary, Entries entries, uint8_t flag);

enum { LONGEST_JOIN = 12 }; /* syllables */

/* A part of `add_joins`. */
void add_glued_words(Scratch *scratch);

/* These look across words. Their twins are _engine/additions.py and _engine/local_grammars.py. */
void add_joins(Scratch *scratch);
void apply_local_grammars(Scratch *scratch);
void add_synonyms(Scratch *scratch);

#endif
