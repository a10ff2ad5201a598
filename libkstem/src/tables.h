/* The tables from strings to values, as one trie in a hash table: quick to build, as it is built at load. */
#ifndef KSTEM_TABLES_H
#define KSTEM_TABLES_H

#include "buffer.h"

typedef struct {
    uint32_t parent, node; /* `node` is 0 in a free bucket */
    uint32_t label, value; /* `value` is 0 where no key ends */
} Branch;

typedef struct {
    Branch *branches;
    size_t mask;
    Span *values;
    bool is_used[TABLES];
    uint16_t *openers; /* for each label, a bit for each table with a key that starts so */
} Strings;

enum Failure load_strings(Strings *strings, const Span *sections, int count);
void free_strings(Strings *strings);

/* Where a walk through a table starts. */
static inline Branch root_of(enum Table table) { return (Branch){.node = table + 1}; }

static inline Branch *find_branch(const Strings *strings, uint32_t parent, uint16_t label) {
    size_t at = (((uint64_t)parent << 16 | label) * GOLDEN) >> 32;
    Branch *branch = &strings->branches[at & strings->mask];
    while (branch->node && (branch->parent != parent || branch->label != label))
        branch = &strings->branches[++at & strings->mask];
    return branch;
}

/* Go on by one label. False if no key does. */
static inline bool follow(const Strings *strings, Branch *walk, uint16_t label) {
    *walk = *find_branch(strings, walk->node, label);
    return walk->node;
}

static inline bool may_open(const Strings *strings, enum Table table, uint16_t label) {
    return strings->openers[label] >> table & 1;
}

static inline bool follow_text(const Strings *strings, Branch *walk, Span text) {
    for (size_t n = 0; n < text.length; n++)
        if (!follow(strings, walk, text.at[n])) return false;
    return true;
}

/* NULL if the table lacks the key. */
static inline const Span *look_up(const Strings *strings, enum Table table, Span key) {
    Branch walk = root_of(table);
    bool found = key.length && may_open(strings, table, key.at[0]) && follow_text(strings, &walk, key);
    return found && walk.value ? &strings->values[walk.value] : NULL;
}

#endif
