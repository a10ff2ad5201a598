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
    const Costs *costs = rule == COMPOUND && !scratch->options.is_old ? &dictionary->split_costs : &dictionary->costs;
    lattice->without = scratch->options.is_old ? NEW : 0;
    bool found =
        lattice->has_stem && search(scratch->exit, viterbi, costs, &start, 1, (Pruning){UNLIMITED, UNLIMITED, true});
    /* Looking ahead could drop every node before an entry that must win. */
    Pruning pruning = {dictionary->parameters->beam,
                       lattice->has_outright ? UNLIMITED : dictionary->parameters->allowance, false};
    lattice->without |= WHOLE_STEM;
    reading->count = 0;
    reading->by_user = false;
    if (found || search(scratch->exit, viterbi, costs, &start, 1, pruning)) read_path(viterbi, viterbi->best, reading);
}

bool next_reading(Row *row, size_t length, Reading *reading) {
    enum { STEP_SIZE = 4 };
    Span steps = pooled(row->readings, 0);
    size_t count = steps.length / STEP_SIZE, total = 0;
    for (size_t n = 0; n < count; n++) total += steps.at[STEP_SIZE * n];
    if (total != length || count > MOST_STEPS) return false;
    for (size_t n = 0; n < count; n++) {
        const uint16_t *step = steps.at + STEP_SIZE * n;
        reading->steps[n] =
            (Step){pooled(row->pool, (size_t)step[3] << 16 | step[2]), step[0], step[1] & 0xFF, step[1] >> 8};
    }
    reading->count = (int)count;
    reading->by_user = false;
    row->readings = (Span){steps.at + steps.length, row->readings.length - steps.length - 1};
    return true;
}

/* The LD row of the open lattice's run. Returns its flags. */
static int find_row(const Lattice *lattice, Entries listed, Row *row) {
    *row = (Row){lattice->user_row, lattice->dictionary->overlay_pool};
    if (!row->readings.at && listed.first != listed.end && listed.end[-1].class_number == ROW)
        *row = (Row){pooled(lattice->dictionary->pool, listed.end[-1].forms), lattice->dictionary->pool};
    return row->readings.length ? (row->readings.length--, *row->readings.at++) : 0;
}

void choose(Scratch *scratch, Span units, enum Rule rule, Choice *choice) {
    Lattice *lattice = &scratch->word.lattice;
    Reading *reading = &choice->reading;
    open_lattice(scratch->exit, lattice, scratch->dictionary, units);
    choice->reason = BY_USER, choice->is_settled = true, choice->row = (Row){0};
    bool may_be_users = lattice->has_stem || lattice->has_outright;
    if (may_be_users) {
        read_cheapest(scratch, &scratch->word, rule, reading);
        if (reading->by_user) return;
    }
    int flags = rule == TEXT ? find_row(lattice, entries_of(scratch->dictionary, units), &choice->row) : 0;
    choice->reason = flags & DECIDED && next_reading(&choice->row, units.length, reading) ? BY_ROW : BY_COST;
    choice->is_settled = choice->reason == BY_ROW && flags & SETTLED;
    if (choice->reason == BY_ROW) return;
    if (!may_be_users) read_cheapest(scratch, &scratch->word, rule, reading);
    bool is_counter =
        rule == AFTER_NUMBER && reading->count && (reading->steps[0].role == BOUND || reading->steps[0].role == SUFFIX);
    if (is_counter && !scratch->options.is_old && scratch->options.mode != BASIC_MODE)
        reading->steps[0].role = OTHER; /* 2대-교황 */
    if (reading->count) return;
    read_as_noun(units, (Span){NULL, 0}, reading);
    reading->steps[0].flags |= WHOLE_STEM; /* so that it is not split */
    choice->is_settled = true;
}

static bool is_nominal(const Reading *reading) {
    for (int n = 0; n < reading->count; n++)
        if (reading->steps[n].role > BOUND) return false;
    return reading->count;
}

const Entry *listed_noun(const Scratch *scratch, Entries entries) {
    const Dictionary *dictionary = scratch->dictionary;
    for (const Entry *entry = entries.first; entry != entries.end && entry->class_number < dictionary->listed_classes;
         entry++) {
        const Class *class = &dictionary->classes[entry->class_number];
        if (class->role == NOUN && !(scratch->options.is_old && class->flags & NEW)) return entry;
    }
    return NULL;
}

bool split(Scratch *scratch, Span units, bool may_search, Reading *reading) {
    const Dictionary *dictionary = scratch->dictionary;
    Lattice *lattice = &scratch->noun.lattice;
    bool is_old = scratch->options.is_old;
    open_lattice(scratch->exit, lattice, dictionary, units);
    if (lattice->has_stem || lattice->has_outright) {
        read_cheapest(scratch, &scratch->noun, COMPOUND, reading);
        if (reading->by_user && is_nominal(reading)) return false;
    }
    Entries listed = entries_of(dictionary, units);
    Row row;
    int flags = find_row(lattice, listed, &row);
    if (flags & DECIDED && (is_old || flags & SETTLED) && next_reading(&row, units.length, reading) &&
        end_of_noun(reading, 0) == reading->count)
        return false;
    const Entry *entry = listed_noun(scratch, listed);
    size_t syllables = 0;
    for (size_t at = 0; at < units.length; at++) syllables += !is_final(units.at[at]);
    if (!entry && may_search && (is_old || syllables > LONGEST_UNSPLIT) && !is_final(units.at[0])) {
        read_cheapest(scratch, &scratch->noun, COMPOUND, reading);
        if (is_nominal(reading)) return true;
    }
    read_as_noun(units, pooled(dictionary->pool, entry ? entry->forms : 0), reading);
    return false;
}
