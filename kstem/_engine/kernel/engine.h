/* Text to tokens, with no Python in it. The twin of ../reference.py. */
#ifndef KSTEM_ENGINE_H
#define KSTEM_ENGINE_H

#include "cache.h"
#include "scanner.h"
#include "shortcuts.h"

/* Fill the scratch space's tokens from its source. `cache` may be NULL. */
enum Failure tokenize(Scratch *scratch, Cache *cache);

/* Whether a run has just the index tokens of the listed noun that it starts with. */
bool try_shortcut(Scratch *scratch, Cache *cache, const Run *run, Shortcut shortcut);

/* Store the index tokens of the text's words that have no shortcut. */
void precompute(Scratch *scratch, Cache *words);

#endif
