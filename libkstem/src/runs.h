/* The tokens of each run: remembered, precomputed, or found by a search. A `cache` may be NULL. */
#ifndef KSTEM_RUNS_H
#define KSTEM_RUNS_H

#include "cache.h"
#include "scanner.h"
#include "shortcuts.h"

/* At most MOST_WARMED at a time, so that their waits for memory overlap. */
void add_runs(Scratch *scratch, Cache *cache, const Run *runs, int count);
void add_run(Scratch *scratch, Cache *cache, const Run *run);

/* Always by a search. The cache serves for the nouns inside the run. */
void add_korean_terms(Scratch *scratch, Cache *cache, const Run *run);

/* For the compiler: whether a run has just the index tokens of the listed noun that it starts with. */
bool try_shortcut(Scratch *scratch, Cache *cache, const Run *run, Shortcut shortcut);

/* For the compiler: store the index tokens of the text's words that have no shortcut. */
void precompute(Scratch *scratch, Cache *words);

#endif
