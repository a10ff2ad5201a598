/* Text to tokens, with no Python in it. The twin of ../reference.py. */
#ifndef KSTEM_ENGINE_H
#define KSTEM_ENGINE_H

#include "cache.h"
#include "scanner.h"

/* Fill the scratch space's tokens from its source. `cache` may be NULL. */
enum Failure tokenize(Scratch *scratch, Cache *cache);

/* Whether a run has the terms, and the index terms, of the listed noun that it starts with. */
Shortcut try_shortcut(Scratch *scratch, Cache *cache, const Run *run, size_t noun_length, const Entry **noun);

#endif
