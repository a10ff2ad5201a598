#include "additions.h"
#include "hangul.h"
#include "terms.h"

typedef struct {
    Scratch *scratch;
    const Word *word;
    const Choice *choice;
    int chosen_end;                /* of the noun that the chosen reading starts with, or 0 */
    bool is_listed;                /* that noun */
    uint64_t nouns[MOST_RIVALLED]; /* by the unit where each starts, a bit for its length */
    uint64_t starts;               /* a bit for each unit where the chosen reading starts a word */
    bool is_bare_noun;             /* for a query */
} Rivals;

static bool has_guess(const Step *steps, int count) {
    uint8_t flags = 0;
    while (count--) flags |= steps[count].flags;
    return flags & GUESSED;
}

static uint64_t word_starts(const Reading *reading) {
    uint64_t starts = 1;
    for (int n = 0, at = 0; n < reading->count;) {
        int last = MAX(end_of_noun(reading, n), n + 1);
        starts |= (uint64_t)(reading->steps[n].role < ENDING) << at;
        at += length_of(&reading->steps[n], last - n), n = last;
    }
    return starts;
}

static int64_t noun_margin(const Rivals *rivals, int start, int end, bool is_guessed) {
    const Parameters *margins = rivals->scratch->dictionary->parameters;
    if (!start && end < rivals->chosen_end && rivals->is_listed)
        return rivals->choice->reason == BY_ROW ? -1 : margins->shorter_margin;
    if (rivals->word->begun[end] - rivals->word->begun[start] < 2) return margins->syllable_margin;
    return is_guessed ? margins->guessed_margin : margins->listed_margin;
}

/* For a step that is no part of a noun. */
static int64_t other_margin(const Rivals *rivals, const Reading *reading, int n) {
    const Dictionary *dictionary = rivals->scratch->dictionary;
    if (reading->steps[n].role != PREDICATE) return dictionary->parameters->other_margin;
    int next = n + 1;
    while (next < reading->count && reading->steps[next].role == ENDING) next++;
    bool is_inside = !n && next < reading->count && reading->steps[next].role != PARTICLE &&
                     length_of(reading->steps, next) < rivals->chosen_end; /* 논-알콜 */
    if (!is_inside || !dictionary->switches[SWITCH_INNER_PARTS]) return dictionary->parameters->predicate_margin;
    return rivals->is_listed ? -1 : dictionary->parameters->other_margin;
}

/* A reading of an LD row that stays ambiguous has a slack below 0, which every margin allows. */
static void note_reading(Rivals *rivals, const Reading *reading, int64_t slack) {
    Scratch *scratch = rivals->scratch;
    const Parameters *margins = scratch->dictionary->parameters;
    for (int n = 0, at = 0; n < reading->count;) {
        const Step *step = &reading->steps[n];
        int last = end_of_noun(reading, n), end = at + length_of(step, MAX(last - n, 1));
        Token term;
        if (!(rivals->starts >> at & 1)) {
            /* A rival stands in for a word, so it starts where one does. */
        } else if (last > n && end > at) {
            bool is_guessed = has_guess(step, last - n);
            if (slack <= noun_margin(rivals, at, end, is_guessed)) rivals->nouns[at] |= (uint64_t)1 << (end - at);
            if (last - n == reading->count)
                rivals->is_bare_noun |=
                    slack <= (is_guessed || last > 1 ? margins->guessed_query_margin : margins->listed_query_margin);
        } else if (slack <= other_margin(rivals, reading, n) && other_term(scratch, rivals->word, at, step, &term)) {
            for (last = n + 1; step->role == PREDICATE && last < reading->count && reading->steps[last].role == ENDING;
                 last++)
                term.end = (uint32_t)rivals->word->offset + rivals->word->begun[at + length_of(step, last + 1 - n)];
            add_addition(scratch, term, 0);
            last = n;
        }
        n = MAX(last, n + 1), at = end;
    }
}

static bool has_particle(const Dictionary *dictionary, Entries entries, uint32_t offers) {
    uint32_t free_joint = dictionary->classes[dictionary->layout->end_class].needs;
    for (const Entry *entry = entries.first; entry != entries.end && entry->class_number < dictionary->listed_classes;
         entry++) {
        const Class *class = &dictionary->classes[entry->class_number];
        if (class->role == PARTICLE && class->needs & offers && class->offers & free_joint) return true;
    }
    return false;
}

/* However rare a listed noun is, the word may be that noun with a particle. */
static void note_declined_nouns(Rivals *rivals) {
    const Dictionary *dictionary = rivals->scratch->dictionary;
    Span units = rivals->word->units;
    size_t slot = 0, shortest = rivals->choice->reason == BY_ROW && rivals->is_listed ? rivals->chosen_end : 0;
    for (size_t end = 1; end < units.length && (slot = child_slot(dictionary, slot, units.at[end - 1])); end++) {
        if (is_final(units.at[end]) || end < shortest || (rivals->word->begun[end] < 2 && rivals->is_listed)) continue;
        const Entry *noun =
            end == (size_t)rivals->chosen_end ? NULL : listed_noun(rivals->scratch, entries_at(dictionary, slot));
        if (noun && has_particle(dictionary, entries_of(dictionary, (Span){units.at + end, units.length - end}),
                                 dictionary->classes[noun->class_number].offers))
            rivals->nouns[0] |= (uint64_t)1 << end;
    }
}

static void add_noun_terms(Scratch *scratch, const Word *word, int start, int end, uint8_t flags) {
    Token parts[MOST_UNITS];
    for (int count = noun_terms(scratch, word, start, end, parts); count--;) add_addition(scratch, parts[count], flags);
}

void add_rivals(Scratch *scratch, const Word *word, enum Rule rule, const Choice *choice, size_t first) {
    const Parameters *margins = scratch->dictionary->parameters;
    const Reading *chosen = &choice->reading;
    Viterbi *viterbi = &scratch->word;
    int length = (int)word->units.length, noun_steps = end_of_noun(chosen, 0);
    if (choice->is_settled || length >= MOST_RIVALLED || word->begun[length] > margins->longest_rivalled) return;
    if (scratch->options.mode == QUERY_MODE && (rule != TEXT || noun_steps == chosen->count)) return;
    Rivals rivals = {scratch,
                     word,
                     choice,
                     length_of(chosen->steps, noun_steps),
                     !has_guess(chosen->steps, noun_steps),
                     {0},
                     word_starts(chosen),
                     false};
    const Step *opening = chosen->steps;
    if (opening->role == OTHER && !(opening->flags & INDEXED) && opening->length && end_of_noun(chosen, 1) > 1 &&
        scratch->dictionary->switches[SWITCH_INNER_PARTS]) /* written apart, a query requires it: 이 과장 */
        add_addition(scratch, written_token(scratch, word, 0, opening->length), 0);
    Reading reading;
    if (choice->reason == BY_ROW) read_cheapest(scratch, viterbi, rule, &reading);
    find_near(scratch->exit, viterbi, margins->widest_margin);
    for (size_t n = 0; n < viterbi->near.count; n++) {
        int32_t node = viterbi->near.items[n];
        if (!opens_path(viterbi, node)) continue;
        read_path(viterbi, node, &reading);
        note_reading(&rivals, &reading, slack_of(viterbi, node));
    }
    for (Row row = choice->row; next_reading(&row, word->units.length, &reading);) note_reading(&rivals, &reading, -1);
    if (rule == TEXT && scratch->options.mode == INDEX_MODE) note_declined_nouns(&rivals);
    if (rivals.is_bare_noun && rule == TEXT && noun_steps < chosen->count) {
        for (size_t n = first; n < scratch->tokens.count; n++) scratch->tokens.items[n].flags &= ~REQUIRED;
        add_noun_terms(scratch, word, 0, length, REQUIRED);
        rivals.nouns[0] &= ~((uint64_t)1 << length);
    }
    rivals.nouns[0] &= ~((uint64_t)1 << rivals.chosen_end);
    for (int start = 0; start < length && scratch->options.mode == INDEX_MODE; start++)
        for (int units = 1; rivals.nouns[start] >> units; units++)
            if (rivals.nouns[start] >> units & 1) add_noun_terms(scratch, word, start, start + units, 0);
}
