/* Asking memory early for the tables that runs of Hangul will need. It changes no result. */
#ifndef KSTEM_WARM_H
#define KSTEM_WARM_H

#include "dictionary.h"

enum { MOST_WARMED = 32 }; /* runs at a time */

/* For the entries that each run starts with. */
void warm_openings(const Dictionary *dictionary, const Span *runs, int count);

/* For all else that a search of each run reads. */
void warm_searches(const Dictionary *dictionary, const Span *runs, int count);

#endif
