/* A compiled file with a user's entries over it. It never changes, so all threads share it.
 *
 * No content of a file can make the kernel read or write out of bounds: the small tables are
 * checked when it is opened, and indexes into the large ones where they are followed.
 */
#ifndef KSTEM_DICTIONARY_H
#define KSTEM_DICTIONARY_H

#include "hangul.h"
#include "program.h"
#include "switches.h"
#include "tables.h"

enum { TAIL_BUCKETS = 1 << 13, HANJA_PAGE = 8, HANJA_PAGES = (UINT16_MAX + 1) / HANJA_PAGE };
static inline size_t tail_bucket(uint64_t tail) { return (tail * GOLDEN >> 51) % TAIL_BUCKETS; }

#define ARRAY(Item)                                                                                                    \
    struct {                                                                                                           \
        const Item *items;                                                                                             \
        size_t count;                                                                                                  \
    }

typedef struct {
    ARRAY(int16_t) connections; /* by the later link, then the earlier */
    ARRAY(SyllableCosts) syllables;
    ARRAY(int16_t) lengths;
    ARRAY(PairCosts) pairs;
    size_t links;
    int shortest[GUESSES], longest[GUESSES];
} Costs;

typedef struct Dictionary {
    const Parameters *parameters;
    int32_t switches[SWITCHES]; /* 0 for one that is off */
    const Layout *layout;
    Class *classes;   /* the file's, then the user's */
    uint64_t *traits; /* of each class: the bits of its symbol and its flags */
    size_t class_count, listed_classes;
    uint32_t empty_needs, closing_needs; /* of all the empty classes, and of those that may end a word */
    ARRAY(uint16_t) automaton;
    int32_t *next_states; /* the automaton, with coded states */
    ARRAY(uint8_t) final;
    uint64_t *accepted; /* by state, the traits of the symbols that it may take */
    ARRAY(Slot) slots;
    ARRAY(Entry) entries;
    Span pool, overlay_pool;
    Costs costs, split_costs;
    int16_t *split_connections; /* with the rows that the file leaves out */
    Strings strings;
    ARRAY(uint64_t) context; /* the buckets of `context costs` */
    Program program;
    ARRAY(TailSet) tail_sets; /* none if the file has no shortcuts */
    ARRAY(uint64_t) exceptions;
    uint64_t tails[MOST_TAILS];
    uint8_t tail_numbers[TAIL_BUCKETS];
    ARRAY(uint32_t) word_slots;
    Span word_records;
    ARRAY(Hanja) hanja;
    uint32_t hanja_pages[HANJA_PAGES]; /* the first row from each page of characters on */
    ARRAY(uint8_t) scripts;
    ARRAY(uint16_t) folds;
    ARRAY(Mapping) mappings;
    Span mapped;
    ARRAY(Composition) compositions;
    /* The same tables, less the user's words. NULL if there are none, or without the switch `helping-lists`. */
    struct Dictionary *plain;
    bool is_plain;
} Dictionary;

/* A state under its complement, so that the intersection of different ones can be told from one. */
enum { STATE_BITS = 15, LAST_STATE = (1 << STATE_BITS) - 1, NO_STATE = -1 };
static inline int32_t coded_state(uint16_t state) {
    return state ? (state ^ LAST_STATE) << STATE_BITS | state : NO_STATE;
}
static inline bool are_several(int64_t coded) { return ~(coded >> STATE_BITS | coded) & LAST_STATE; }

/* With MAY_END_INSIDE turned round, so that every trait is one that a search may bar. */
static inline uint64_t symbol_trait(size_t symbol) { return (uint64_t)(UINT8_MAX + 1) << symbol % 56; }
static inline uint64_t traits_of(const Class *class) {
    return symbol_trait(class->symbol) | (class->flags ^ MAY_END_INSIDE);
}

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
    slot = MIN(base + unit, dictionary->slots.count - 1);
    return slot &
           -(size_t)((base != 0) & ((dictionary->slots.items[slot].base_and_label & ((1 << LABEL_BITS) - 1)) == unit));
}

static inline size_t slot_after_syllable(const Dictionary *dictionary, size_t slot, uint16_t syllable) {
    uint16_t units[2];
    size_t is_closed = write_units(syllable, units) - 1;
    size_t open = child_slot(dictionary, slot, units[0]),
           closed = child_slot(dictionary, open & -is_closed, units[1]) & -(size_t)(open != 0);
    return CHOSEN(-is_closed, closed, open);
}

typedef struct {
    const Entry *first, *end;
} Entries;

static inline size_t first_entry(const Dictionary *dictionary, size_t slot) {
    return dictionary->slots.items[slot].set_and_entry % (1 << ENTRY_BITS);
}

static inline Entries entries_at(const Dictionary *dictionary, size_t slot) {
    size_t end = MIN(first_entry(dictionary, slot + 1), dictionary->entries.count);
    size_t first = MIN(first_entry(dictionary, slot), end);
    return (Entries){dictionary->entries.items + first, dictionary->entries.items + MIN(end, first + MOST_ENTRIES)};
}

/* 0 if no spelling starts with these units. */
static inline size_t slot_of_units(const Dictionary *dictionary, Span units) {
    size_t slot = 0;
    for (size_t at = 0; at < units.length && (slot = child_slot(dictionary, slot, units.at[at]));) at++;
    return slot;
}

/* The entries that are spelled with exactly these units. */
static inline Entries entries_of(const Dictionary *dictionary, Span units) {
    size_t slot = slot_of_units(dictionary, units);
    return slot ? entries_at(dictionary, slot) : (Entries){0};
}

static inline size_t pair_bucket(const Costs *costs, uint32_t key) {
    return (key * (uint32_t)0x9E3779B1 >> 8) & (costs->pairs.count - 1);
}

#endif
