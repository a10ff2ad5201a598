/* A query's other words choose among a word's readings. The twin of _engine/context.py. */
#ifndef KSTEM_CONTEXT_H
#define KSTEM_CONTEXT_H

#include "scratch.h"

/* While the tokens are still those of each word alone, mark the choices. Returns whether there are any. */
bool mark_preferred(Scratch *scratch);

/* After notation, which must not depend on them, put the choices into effect. */
void require_preferred(Scratch *scratch);

#endif
