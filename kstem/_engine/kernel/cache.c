#include "cache.h"

#ifdef __linux__
#include <sys/mman.h>
#endif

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

/* A record is the word's length with its variant, the number of tokens, the word, then the tokens.
 * A token is its start and end, then its kind, flags and a length. If that is not 0, its text follows;
 * otherwise the text is that stretch of the word. */
enum { HEADER = 2, LONGEST_RECORD = 256, USUAL_RECORD = 14, OFFSET_BITS = 27, PROBES = 8, HUGE_PAGE = 1 << 21 };
#define OFFSET_MASK ((1u << OFFSET_BITS) - 1)

Cache *new_cache(size_t words) {
    size_t slots = 2, room = MIN(words * USUAL_RECORD + LONGEST_RECORD, OFFSET_MASK);
    while (slots < 2 * MIN(words, room / USUAL_RECORD)) slots *= 2;
    size_t size = 4 * slots + 2 * room, alignment = size > HUGE_PAGE ? HUGE_PAGE : 4;
    Cache *cache = calloc(1, sizeof(Cache));
    if (!cache || !(cache->memory = calloc(size + alignment, 1))) return free(cache), NULL;
    cache->slots = (uint32_t *)((char *)cache->memory + alignment - (uintptr_t)cache->memory % alignment);
    cache->records = (uint16_t *)(cache->slots + slots);
    cache->mask = slots - 1, cache->room = (uint32_t)room, cache->most_words = (uint32_t)MIN(words, slots / 2), cache->used = 1;
#ifdef MADV_HUGEPAGE
    if (size > HUGE_PAGE) madvise(cache->slots, size / HUGE_PAGE * HUGE_PAGE, MADV_HUGEPAGE);
#endif
    return cache;
}

void free_cache(Cache *cache) {
    free(cache->memory);
    free(cache);
}

bool is_full(Cache *cache) { return LOAD(&cache->words) >= cache->most_words || LOAD(&cache->used) + LONGEST_RECORD > cache->room; }

Key key_of(Span word, unsigned variant) {
    static const uint16_t kept[2 * LONGEST_CACHED] = {65535, 65535, 65535, 65535, 65535, 65535, 65535, 65535, 65535, 65535, 65535, 65535};
    uint64_t characters[3], masks[3], hash = variant;
    memcpy(characters, word.at, sizeof characters);
    memcpy(masks, kept + LONGEST_CACHED - word.length, sizeof masks);
    for (int n = 0; n < 3; n++) hash = ((hash ^ hash >> 32) + (characters[n] & masks[n])) * GOLDEN;
    return (Key){word, (uint16_t)(word.length | variant << 8), hash};
}

static inline uint32_t *slot_of(const Cache *cache, const Key *key, size_t probe) { return &cache->slots[((key->hash >> 32) + probe) & cache->mask]; }
static inline uint32_t tag_of(const Key *key) { return (uint32_t)key->hash & ~OFFSET_MASK; }

void prefetch_slot(const Cache *cache, const Key *key) { PREFETCH(slot_of(cache, key, 0)); }
void prefetch_record(const Cache *cache, const Key *key) { PREFETCH(cache->records + (LOAD(slot_of(cache, key, 0)) & OFFSET_MASK)); }

const uint16_t *find_record(const Cache *cache, const Key *key) {
    for (uint32_t probe = 0, slot; probe < PROBES && (slot = LOAD(slot_of(cache, key, probe))); probe++) {
        const uint16_t *record = cache->records + (slot & OFFSET_MASK);
        if ((slot & ~OFFSET_MASK) == tag_of(key) && record[0] == key->variant && same_text((Span){record + HEADER, key->word.length}, key->word))
            return record;
    }
    return NULL;
}

void replay(Scratch *scratch, const uint16_t *record, size_t offset) {
    const uint16_t *word = record + HEADER, *next = word + (record[0] & 0xFF);
    for (int count = record[1]; count; count--) {
        size_t start = next[0] & 0xFF, end = next[0] >> 8, length = next[1] >> 8;
        Span text = {length ? next + 2 : word + start, length ? length : end - start};
        *APPEND(scratch->exit, scratch->tokens) = (Token){text, (uint32_t)(offset + start), (uint32_t)(offset + end), next[1] & 0xF, next[1] >> 4 & 0xF};
        next += 2 + length;
    }
}

void store(Cache *cache, const Key *key, const Scratch *scratch, size_t first, size_t offset) {
    uint16_t record[LONGEST_RECORD];
    size_t used = HEADER + key->word.length, probe = 0;
    record[0] = key->variant, record[1] = (uint16_t)(scratch->tokens.count - first);
    memcpy(record + HEADER, key->word.at, 2 * key->word.length);
    for (size_t n = first; n < scratch->tokens.count; n++) {
        const Token *token = &scratch->tokens.items[n];
        size_t start = token->start - offset, end = token->end - offset;
        if (start >= end || end > key->word.length || !token->text.length) return;
        size_t length = same_text(token->text, (Span){key->word.at + start, end - start}) ? 0 : token->text.length;
        if (used + 2 + length > LONGEST_RECORD) return;
        record[used++] = (uint16_t)(start | end << 8);
        record[used++] = (uint16_t)(token->kind | token->flags << 4 | length << 8);
        memcpy(record + used, token->text.at, 2 * length);
        used += length;
    }
    while (probe < PROBES && LOAD(slot_of(cache, key, probe))) probe++;
    if (probe == PROBES || is_full(cache)) return;
    uint32_t at = CLAIM(&cache->used, (uint32_t)used);
    if (at + used > cache->room) return;
    CLAIM(&cache->words, 1);
    memcpy(cache->records + at, record, 2 * used);
    PUBLISH(slot_of(cache, key, probe), tag_of(key) | at);
}
