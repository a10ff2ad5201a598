/* The twin of _engine/survey.py. */
#include "choice.h"

/* What each unit is a part of: a noun, another word, which predicate, or none. */
static void write_outline(const Reading *reading, uint64_t *outline) {
    for (const Step *step = reading->steps; step < reading->steps + reading->count; step++) {
        uint64_t part = step->role <= BOUND ? 1 : step->role <= OTHER ? 2 : 0;
        Span lemma = text_in_view(step, BASIC_VIEW);
        for (size_t n = 0; n < lemma.length && step->role == PREDICATE; n++) part = (part + lemma.at[n]) * GOLDEN;
        for (int n = 0; n < step->length; n++) *outline++ = part;
    }
}

bool find_lead(Scratch *scratch, enum Rule rule, const Reading *choice, int64_t margin, int64_t *lead) {
    Viterbi *viterbi = &scratch->word;
    uint64_t expected[MOST_UNITS], outline[MOST_UNITS];
    int64_t own = margin, rival = UNLIMITED;
    Reading reading;
    write_outline(choice, expected);
    viterbi->lattice.without = WHOLE_STEM | (scratch->options.is_old ? NEW : 0);
    search(scratch->exit, viterbi, &scratch->dictionary->costs, &(Start){rule, 0, 0}, 1,
           (Pruning){margin, UNLIMITED, false});
    find_near(scratch->exit, viterbi, margin);
    for (size_t n = 0; n < viterbi->near.count; n++) {
        int32_t node = viterbi->near.items[n];
        int64_t slack = slack_of(viterbi, node);
        if (!opens_path(viterbi, node) || slack >= MAX(own, rival)) continue;
        read_path(viterbi, node, &reading);
        write_outline(&reading, outline);
        int64_t *lowest = memcmp(outline, expected, viterbi->lattice.units.length * sizeof *outline) ? &rival : &own;
        *lowest = MIN(*lowest, slack);
    }
    *lead = rival - own;
    return rival != UNLIMITED;
}
