/* The tokens of recent words. Threads share it without a lock: a record is written once, then
 * published, and never changed. A full cache takes no more, and its owner starts another. */
#ifndef KSTEM_CACHE_H
#define KSTEM_CACHE_H

#include "scratch.h"

enum { LONGEST_CACHED = 12 }; /* characters; no more than PADDING */

typedef struct {
    uint32_t *slots; /* 0, or a record's offset under some bits of its hash */
    uint16_t *records;
    size_t mask;
    uint32_t room, most_words;
    void *memory;
    char apart[64]; /* so that writing what follows does not slow the readers of what is above */
    uint32_t used, words;
    size_t holders; /* counted by the owner */
} Cache;

typedef struct { Span word; uint16_t variant; uint64_t hash; } Key;

Cache *new_cache(size_t words);
void free_cache(Cache *cache);
bool is_full(Cache *cache);

/* `variant` is whatever else the tokens depend on. The word must be followed by PADDING. */
Key key_of(Span word, unsigned variant);

/* The two waits for memory in `find_record`, to be started early. */
void prefetch_slot(const Cache *cache, const Key *key);
void prefetch_record(const Cache *cache, const Key *key);

const uint16_t *find_record(const Cache *cache, const Key *key);
void replay(Scratch *scratch, const uint16_t *record, size_t offset);

/* Remember the tokens from `first` on. */
void store(Cache *cache, const Key *key, const Scratch *scratch, size_t first, size_t offset);

#endif
