#include "choice.h"

#include "hangul.h"

void set_word(Word *word, Span syllables, size_t offset) {
    int at = 0;
    word->begun[0] = 0;
    for (size_t n = 0; n < syllables.length; n++) {
        word->begun[at + 1] = word->begun[at + 2] = (uint8_t)(n + 1);
        at += write_units(syllables.at[n], word->buffer + at);
    }
    word->begun[at + 1] = (uint8_t)syllables.length;
    word->units = (Span){word->buffer, at};
    word->offset = offset;
}

static void read_as_noun(Span units, Span forms, Reading *reading) {
    reading->count = 1;
    reading->by_user = false;
    reading->steps[0] = (Step){forms, (uint16_t)units.length, NOUN, INDEXED};
}

void read_cheapest(Scratch *scratch, Viterbi *viterbi, enum Rule rule, Reading *reading) {
    const Dictionary *dictionary = scratch->dictionary;
    Lattice *lattice = &viterbi->lattice;
    Start start = {rule, 0, 0};
    lattice->without = 0;
    bool found = lattice->has_stem && search(scratch->exit, viterbi, &dictionary->costs, &start, 1, (Pruning){UNLIMITED, UNLIMITED, true});
    /* Looking ahead could drop every node before an entry that must win. */
    Pruning pruning = {dictionary->parameters->beam, lattice->has_outright ? UNLIMITED : dictionary->parameters->allowance, false};
    lattice->without |= WHOLE_STEM;
    reading->count = 0;
    reading->by_user = false;
    if (found || search(scratch->exit, viterbi, &dictionary->costs, &start, 1, pruning)) read_path(viterbi, viterbi->best, reading);
}

/* Fill the reading from the LD row of the open lattice's run, if it has one that decides. */
static bool read_row(const Lattice *lattice, Entries listed, Reading *reading) {
    enum { STEP_SIZE = 4 };
    Span row = lattice->user_row, pool = lattice->dictionary->overlay_pool;
    if (!row.at && listed.first != listed.end && listed.end[-1].class_number == ROW)
        row = pooled(pool = lattice->dictionary->pool, listed.end[-1].forms);
    size_t count = row.length / STEP_SIZE, length = 0;
    for (size_t n = 0; n < count; n++) length += row.at[STEP_SIZE * n];
    if (length != lattice->units.length || count > MOST_STEPS) return false;
    for (size_t n = 0; n < count; n++) {
        const uint16_t *step = row.at + STEP_SIZE * n;
        reading->steps[n] = (Step){pooled(pool, (size_t)step[3] << 16 | step[2]), step[0], step[1] & 0xFF, step[1] >> 8};
    }
    reading->count = (int)count;
    reading->by_user = false;
    return true;
}

enum Reason choose(Scratch *scratch, Span units, enum Rule rule, Reading *reading) {
    Lattice *lattice = &scratch->word.lattice;
    open_lattice(scratch->exit, lattice, scratch->dictionary, units);
    bool may_be_users = lattice->has_stem || lattice->has_outright;
    if (may_be_users) {
        read_cheapest(scratch, &scratch->word, rule, reading);
        if (reading->by_user) return BY_USER;
    }
    if (rule == TEXT && read_row(lattice, entries_of(scratch->dictionary, units), reading)) return BY_ROW;
    if (!may_be_users) read_cheapest(scratch, &scratch->word, rule, reading);
    if (reading->count) return BY_COST;
    read_as_noun(units, (Span){NULL, 0}, reading);
    reading->steps[0].flags |= WHOLE_STEM; /* so that it is not split */
    return BY_COST;
}

static bool is_nominal(const Reading *reading) {
    for (int n = 0; n < reading->count; n++)
        if (reading->steps[n].role > BOUND) return false;
    return reading->count;
}

void split(Scratch *scratch, Span units, Reading *reading) {
    const Dictionary *dictionary = scratch->dictionary;
    Lattice *lattice = &scratch->noun.lattice;
    open_lattice(scratch->exit, lattice, dictionary, units);
    if (lattice->has_stem || lattice->has_outright) {
        read_cheapest(scratch, &scratch->noun, COMPOUND, reading);
        if (reading->by_user && is_nominal(reading)) return;
    }
    Entries listed = entries_of(dictionary, units);
    if (read_row(lattice, listed, reading) && end_of_noun(reading, 0) == reading->count) return;
    for (const Entry *entry = listed.first; entry != listed.end && entry->class_number < dictionary->listed_classes; entry++) {
        if (dictionary->classes[entry->class_number].role == NOUN) {
            read_as_noun(units, pooled(dictionary->pool, entry->forms), reading);
            return;
        }
    }
    read_cheapest(scratch, &scratch->noun, COMPOUND, reading);
    if (!is_nominal(reading)) read_as_noun(units, (Span){NULL, 0}, reading);
}
