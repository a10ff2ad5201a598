/* The tokens of recent words. Threads share it without a lock: a record is written once, then
 * published, and never changed. A full cache takes no more, and its owner starts another. */
#ifndef KSTEM_CACHE_H
#define KSTEM_CACHE_H

#include "scratch.h"

enum { LONGEST_CACHED = 11 }; /* characters; no more than PADDING */

#ifdef _MSC_VER
#include <intrin.h>
#define LOAD(at) ((uint32_t)_InterlockedOr((volatile long *)(at), 0))
#define PUBLISH(at, value) _InterlockedExchange((volatile long *)(at), (long)(value))
#define CLAIM(at, amount) ((uint32_t)_InterlockedExchangeAdd((volatile long *)(at), (long)(amount)))
#else
#define LOAD(at) __atomic_load_n(at, __ATOMIC_ACQUIRE)
#define PUBLISH(at, value) __atomic_store_n(at, value, __ATOMIC_RELEASE)
#define CLAIM(at, amount) __atomic_fetch_add(at, amount, __ATOMIC_RELAXED)
#endif

/* A record is the word's length with its variant, the word, the number of tokens, then the tokens.
 * A token is its start and end, then its kind, flags and a length. If that is not 0, its text follows;
 * otherwise the text is that stretch of the word. */
enum { OFFSET_BITS = 27, PROBES = 8 };
#define OFFSET_MASK ((1u << OFFSET_BITS) - 1)

typedef struct {
    uint32_t *slots; /* 0, or a record's offset under some bits of its hash */
    uint16_t *records;
    size_t mask;
    uint32_t room, most_words; /* a key may be read from any place up to `room` */
    void *memory;
    char apart[64]; /* so that writing what follows does not slow the readers of what is above */
    uint32_t used, words;
    size_t holders; /* counted by the owner */
} Cache;

/* A word as its record starts: its length and variant, its characters, then zeros. */
enum { KEY_PARTS = 3, KEY_LENGTH = 4 * KEY_PARTS };
typedef struct {
    uint64_t parts[KEY_PARTS], hash;
    size_t length;
} Key;

Cache *new_cache(size_t words);
void free_cache(Cache *cache);
bool is_full(Cache *cache);

static inline uint64_t key_mask(size_t length, int part) {
    static const uint16_t kept[8 * KEY_PARTS] = {65535, 65535, 65535, 65535, 65535, 65535,
                                                 65535, 65535, 65535, 65535, 65535, 65535};
    uint64_t mask;
    memcpy(&mask, kept + LONGEST_CACHED - length + 4 * part, sizeof mask);
    return mask;
}

static inline uint32_t *slot_of(const Cache *cache, const Key *key, size_t probe) {
    return &cache->slots[((key->hash >> 32) + probe) & cache->mask];
}
static inline uint32_t tag_of(const Key *key) { return (uint32_t)key->hash & ~OFFSET_MASK; }

/* `variant` is whatever else the tokens depend on. The word must be followed by PADDING. */
static inline void set_key(Key *key, Span word, unsigned variant) {
    uint64_t first = four_characters(word.at, 4) << 16 | word.length | variant << 8;
    uint64_t parts[] = {first & key_mask(word.length, 0), four_characters(word.at + 3, 4) & key_mask(word.length, 1),
                        four_characters(word.at + 7, 4) & key_mask(word.length, 2)};
    uint64_t hash = parts[0] * GOLDEN + parts[1] + (parts[2] << 1);
    *key = (Key){{parts[0], parts[1], parts[2]}, (hash ^ hash >> 32) * GOLDEN, word.length};
}

/* The two waits for memory in `find_record`, to be started early. */
static inline void prefetch_slot(const Cache *cache, const Key *key) { PREFETCH(slot_of(cache, key, 0)); }
static inline void prefetch_record(const Cache *cache, const Key *key) {
    PREFETCH(cache->records + MIN(LOAD(slot_of(cache, key, 0)) & OFFSET_MASK, cache->room));
}

/* It reads no part past the key's end, where another thread may be writing. */
static inline uint64_t difference(const uint16_t *record, const Key *key, size_t part) {
    return (four_characters(record + 4 * MIN(part, key->length / 4), 4) & key_mask(key->length, (int)part)) ^
           key->parts[part];
}

static inline const uint16_t *find_record(const Cache *cache, const Key *key) {
    for (uint32_t probe = 0, slot; probe < PROBES && (slot = LOAD(slot_of(cache, key, probe))); probe++) {
        const uint16_t *record = cache->records + MIN(slot & OFFSET_MASK, cache->room);
        /* The first part has the length, so only a record that is long enough is read further. */
        if ((slot & ~OFFSET_MASK) == tag_of(key) && !difference(record, key, 0) &&
            !(difference(record, key, 1) | difference(record, key, 2)))
            return record;
    }
    return NULL;
}

static inline void replay(Scratch *scratch, const uint16_t *record, size_t offset) {
    const uint16_t *word = record + 1, *next = word + (record[0] & 0xFF);
    size_t count = *next++;
    RESERVE(scratch->exit, scratch->tokens, scratch->tokens.count + count);
    Token *token = scratch->tokens.items + scratch->tokens.count;
    for (scratch->tokens.count += count; count; count--) {
        size_t start = next[0] & 0xFF, end = next[0] >> 8, length = next[1] >> 8, own = -(size_t)(length != 0);
        Span text = {word + CHOSEN(own, (size_t)(next + 2 - word), start), CHOSEN(own, length, end - start)};
        *token++ =
            (Token){text, (uint32_t)(offset + start), (uint32_t)(offset + end), next[1] & 0xF, next[1] >> 4 & 0xF};
        next += 2 + length;
    }
}

/* The compiled file's commonest words are a cache that takes no more. Its `mask` is 0 if there is none. */
Cache common_words(const Dictionary *dictionary);

/* Whether a record lies inside its cache, and its tokens inside its word. */
bool is_sound_record(const Cache *cache, const uint16_t *record);

/* Remember the tokens from `first` on. */
void store(Cache *cache, const Key *key, const Scratch *scratch, size_t first, size_t offset);

#endif
