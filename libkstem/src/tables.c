#include "tables.h"

#include "hangul.h"

enum { HEADER = 3 }; /* of a record: its table, and the lengths of its key and its value */

static Branch *insert(Strings *strings, uint32_t *nodes, const Branch *parent, uint16_t label) {
    Branch *branch = find_branch(strings, parent->node, label);
    if (!branch->node) *branch = (Branch){.parent = parent->node, .node = ++*nodes, .label = label};
    if (parent->node <= TABLES) strings->openers[label] |= 1 << (parent->node - 1);
    return branch;
}

static void add(Strings *strings, uint32_t *nodes, enum Table table, Span key, uint32_t value) {
    Branch root = root_of(table), *branch = &root;
    for (size_t n = 0; n < key.length; n++) {
        /* A user's words are matched on units, as they may end inside a syllable. */
        uint16_t labels[2] = {key.at[n]};
        int count = table == USER_WORDS && is_syllable(key.at[n]) ? write_units(key.at[n], labels) : 1;
        for (int label = 0; label < count; label++) branch = insert(strings, nodes, branch, labels[label]);
    }
    branch->value = value;
    strings->is_used[table] = true;
}

enum Failure load_strings(Strings *strings, const Span *sections, int count) {
    size_t records = 0, labels = 0, size = 2;
    for (int n = 0; n < count; n++) {
        const uint16_t *numbers = sections[n].at;
        for (size_t at = 0; at < sections[n].length; records++) {
            if (at + HEADER > sections[n].length || numbers[at] >= TABLES) return DAMAGED;
            labels += numbers[at + 1] * (size_t)(numbers[at] == USER_WORDS ? 2 : 1);
            at += (size_t)HEADER + numbers[at + 1] + numbers[at + 2];
            if (at > sections[n].length) return DAMAGED;
        }
    }
    while (size <= labels + labels / 4) size *= 2;
    strings->mask = size - 1;
    strings->branches = calloc(size, sizeof(Branch));
    strings->values = calloc(records + 1, sizeof(Span));
    strings->openers = calloc(UINT16_MAX + 1, sizeof *strings->openers);
    if (!strings->branches || !strings->values || !strings->openers) return OUT_OF_MEMORY;
    uint32_t nodes = TABLES, value = 0;
    for (int n = 0; n < count; n++) {
        for (size_t at = 0; at < sections[n].length;) {
            const uint16_t *record = sections[n].at + at;
            strings->values[++value] = (Span){record + HEADER + record[1], record[2]};
            add(strings, &nodes, record[0], (Span){record + HEADER, record[1]}, value);
            at += (size_t)HEADER + record[1] + record[2];
        }
    }
    return NO_FAILURE;
}

void free_strings(Strings *strings) {
    free(strings->branches);
    free(strings->values);
    free(strings->openers);
}
