/* Text to tokens, with no Python in it. The twin of _engine/reference.py. */
#ifndef KSTEM_ENGINE_H
#define KSTEM_ENGINE_H

#include "cache.h"

/* Fill the scratch space's tokens from its source. `cache` may be NULL. */
enum Failure tokenize(Scratch *scratch, Cache *cache);

#endif
