#include "cache.h"

#ifdef __linux__
#include <sys/mman.h>
#endif

enum { HEADER = 2 /* numbers beside the word */, LONGEST_RECORD = 256, USUAL_RECORD = 14, HUGE_PAGE = 1 << 21 };

Cache *new_cache(size_t words) {
    size_t slots = 2, room = MIN(words * USUAL_RECORD + LONGEST_RECORD, OFFSET_MASK);
    while (slots < 2 * MIN(words, room / USUAL_RECORD)) slots *= 2;
    size_t size = 4 * slots + 2 * room + 2 * KEY_LENGTH, alignment = size > HUGE_PAGE ? HUGE_PAGE : 4;
    Cache *cache = calloc(1, sizeof(Cache));
    if (!cache || !(cache->memory = calloc(size + alignment, 1))) return free(cache), NULL;
    cache->slots = (uint32_t *)((char *)cache->memory + alignment - (uintptr_t)cache->memory % alignment);
    cache->records = (uint16_t *)(cache->slots + slots);
    cache->mask = slots - 1, cache->room = (uint32_t)room, cache->most_words = (uint32_t)MIN(words, slots / 2),
    cache->used = 1;
#ifdef MADV_HUGEPAGE
    if (size > HUGE_PAGE) madvise(cache->slots, size / HUGE_PAGE * HUGE_PAGE, MADV_HUGEPAGE);
#endif
    return cache;
}

void free_cache(Cache *cache) {
    free(cache->memory);
    free(cache);
}

bool is_full(Cache *cache) {
    return LOAD(&cache->words) >= cache->most_words || LOAD(&cache->used) + LONGEST_RECORD > cache->room;
}

Cache common_words(const Dictionary *dictionary) {
    size_t slots = dictionary->word_slots.count, length = dictionary->word_records.length;
    if (!slots || slots & (slots - 1) || length < KEY_LENGTH || length > OFFSET_MASK) return (Cache){0};
    return (Cache){.slots = (uint32_t *)dictionary->word_slots.items,
                   .records = (uint16_t *)dictionary->word_records.at,
                   .mask = slots - 1,
                   .room = (uint32_t)(length - KEY_LENGTH)};
}

bool is_sound_record(const Cache *cache, const uint16_t *record) {
    size_t length = record[0] & 0xFF, at = record - cache->records + HEADER + length;
    for (size_t count = at <= cache->room ? cache->records[at - 1] : 0; count && at <= cache->room; count--) {
        size_t start = cache->records[at] & 0xFF, end = cache->records[at] >> 8;
        if (start >= end || end > length) return false;
        at += 2 + (cache->records[at + 1] >> 8);
    }
    return at <= cache->room;
}

void store(Cache *cache, const Key *key, const Scratch *scratch, size_t first, size_t offset) {
    uint16_t record[LONGEST_RECORD];
    size_t used = HEADER + key->length, probe = 0;
    memcpy(record, key->parts, sizeof key->parts);
    record[used - 1] = (uint16_t)(scratch->tokens.count - first);
    for (size_t n = first; n < scratch->tokens.count; n++) {
        const Token *token = &scratch->tokens.items[n];
        size_t start = token->start - offset, end = token->end - offset;
        if (start >= end || end > key->length || !token->text.length) return;
        size_t length =
            same_text(token->text, stretch(&scratch->text, token->start, token->end)) ? 0 : token->text.length;
        if (used + 2 + length > LONGEST_RECORD) return;
        record[used++] = (uint16_t)(start | end << 8);
        record[used++] = (uint16_t)(token->kind | token->flags << 4 | length << 8);
        memcpy(record + used, token->text.at, 2 * length);
        used += length;
    }
    used = MAX(used, key->length / 4 * 4 + 4); /* a key is read in whole parts */
    while (probe < PROBES && LOAD(slot_of(cache, key, probe))) probe++;
    if (probe == PROBES || is_full(cache)) return;
    uint32_t at = CLAIM(&cache->used, (uint32_t)used);
    if (at + used > cache->room) return;
    CLAIM(&cache->words, 1);
    memcpy(cache->records + at, record, 2 * used);
    PUBLISH(slot_of(cache, key, probe), tag_of(key) | at);
}
