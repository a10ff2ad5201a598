/* A compiled file with a user's entries over it. It never changes, so all threads share it.
 *
 * No content of a file can make the kernel read or write out of bounds: the small tables are
 * checked when it is opened, and indexes into the large ones where they are followed.
 */
#ifndef KSTEM_DICTIONARY_H
#define KSTEM_DICTIONARY_H

#include "tables.h"

#define ARRAY(Item) struct { const Item *items; size_t count; }

typedef struct {
    ARRAY(int16_t) connections; /* by the later link, then the earlier */
    ARRAY(SyllableCosts) syllables;
    ARRAY(int16_t) lengths;
    ARRAY(PairCosts) pairs;
    int16_t *least_after; /* by link, the lowest of its connections */
    int shortest[GUESSES], longest[GUESSES];
} Costs;

typedef struct {
    const Parameters *parameters;
    const Layout *layout;
    Class *classes; /* the file's, then the user's */
    size_t class_count, listed_classes;
    uint32_t empty_needs; /* of all the empty classes */
    ARRAY(uint16_t) automaton;
    ARRAY(uint8_t) final;
    uint64_t *accepted; /* by state, a bit for each symbol that it may take, modulo 64 */
    ARRAY(Slot) slots;
    ARRAY(Entry) entries;
    Span pool, overlay_pool;
    Costs costs, split_costs;
    Strings strings;
    ARRAY(uint8_t) shortcuts; /* by entry, one of the sets; or none at all */
    ARRAY(Shortcut) tail_sets;
    ARRAY(Hanja) hanja;
    ARRAY(uint8_t) scripts;
    ARRAY(uint16_t) folds;
    ARRAY(Mapping) mappings;
    Span mapped;
    ARRAY(Composition) compositions;
} Dictionary;

/* Gives a section's bytes, which must outlive the dictionary, and their number: 0 if it is missing. */
typedef const void *SectionReader(void *file, const char *name, size_t *size);

enum Failure open_dictionary(Dictionary *dictionary, SectionReader *read, void *file);
void close_dictionary(Dictionary *dictionary);

/* The sequence at an offset of a pool; empty if it does not lie inside. */
static inline Span pooled(Span pool, size_t offset) {
    bool fits = offset < pool.length && pool.at[offset] < pool.length - offset;
    return fits ? (Span){pool.at + offset + 1, pool.at[offset]} : (Span){pool.at, 0};
}

/* The trie's slot that a unit leads to, or 0. */
static inline size_t child_slot(const Dictionary *dictionary, size_t slot, uint16_t unit) {
    size_t base = dictionary->slots.items[slot].base_and_label >> LABEL_BITS;
    slot = base + unit;
    if (!base || slot >= dictionary->slots.count) return 0;
    return (dictionary->slots.items[slot].base_and_label & ((1 << LABEL_BITS) - 1)) == unit ? slot : 0;
}

typedef struct { const Entry *first, *end; } Entries;

static inline Entries entries_at(const Dictionary *dictionary, size_t slot) {
    const Slot *slots = dictionary->slots.items;
    size_t end = MIN(slots[slot + 1].first_entry, dictionary->entries.count);
    size_t first = MIN(slots[slot].first_entry, end);
    return (Entries){dictionary->entries.items + first, dictionary->entries.items + MIN(end, first + MOST_ENTRIES)};
}

/* The entries that are spelled with exactly these units. */
static inline Entries entries_of(const Dictionary *dictionary, Span units) {
    size_t slot = 0;
    for (size_t at = 0; at < units.length; at++)
        if (!(slot = child_slot(dictionary, slot, units.at[at]))) return (Entries){0};
    return entries_at(dictionary, slot);
}

static inline size_t pair_bucket(const Costs *costs, uint32_t key) {
    return (key * (uint32_t)0x9E3779B1 >> 8) & (costs->pairs.count - 1);
}

#endif
