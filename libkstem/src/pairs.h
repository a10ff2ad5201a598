/* The bigrams of the switch pairs-of-all-terms. _engine/pairs.py is the definition. */
#ifndef KSTEM_PAIRS_H
#define KSTEM_PAIRS_H

#include "scratch.h"

void add_more_pairs(Scratch *scratch);

#endif
