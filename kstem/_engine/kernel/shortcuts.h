/* Half of all distinct words are a listed noun with a common tail. For each noun, the compiled file
 * says before which tails the search would give just its own tokens, so that none is needed. */
#ifndef KSTEM_SHORTCUTS_H
#define KSTEM_SHORTCUTS_H

#include "choice.h"

/* Add the word's tokens, if the file has a shortcut for it. */
bool take_shortcut(Scratch *scratch, const Word *word, Span syllables);

/* Add the tokens of the listed noun that the word starts with. */
void add_listed_noun(Scratch *scratch, const Word *word, int end, const Entry *noun);

#endif
