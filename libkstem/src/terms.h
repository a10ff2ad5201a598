/* From the steps of a reading to its tokens. The twin of _engine/terms.py. */
#ifndef KSTEM_TERMS_H
#define KSTEM_TERMS_H

#include "choice.h"

/* With `is_split`, the reading's nouns have their parts already. */
void add_terms(Scratch *scratch, const Word *word, const Reading *reading, bool is_split);

/* For the noun in units `start` to `end`. Without `steps`, it is split here. */
void add_noun(Scratch *scratch, const Word *word, int start, int end, const Step *steps, int count);

/* Write the noun's terms alone, and return how many there are: at most one for each unit. */
int noun_terms(Scratch *scratch, const Word *word, int start, int end, Token *terms);

/* Some units as they are written, as a noun. */
Token written_token(Scratch *scratch, const Word *word, int start, int end);

/* For a step that is no part of a noun. False if it gives no term. */
bool other_term(Scratch *scratch, const Word *word, int at, const Step *step, Token *term);

#endif
