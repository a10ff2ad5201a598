#include "warm.h"

enum { MOST_SYLLABLES = 16 };

/* The tables are larger than a core's cache, and each step in the trie waits on the one before. So
 * the walks of many runs go forward together, a step at a time, and their waits overlap. */
static ALWAYS_INLINE void warm_walks(const Dictionary *dictionary, const Span *runs, int run_count, bool are_openings) {
    uint16_t units[MOST_WARMED * (2 * MOST_SYLLABLES + 1) + 1]; /* each run ends in 0 */
    struct {
        uint32_t slot, unit;
    } walks[MOST_WARMED * MOST_SYLLABLES + 1];
    const Slot *slots = dictionary->slots.items;
    uint32_t last_slot = (uint32_t)dictionary->slots.count, at = 0, count = 0;
    for (const Span *run = runs; run < runs + run_count; run++, units[at++] = 0) {
        for (size_t n = 0; n < MIN(run->length, MOST_SYLLABLES); n++) {
            walks[count].unit = at;
            at += write_units(run->at[n], units + at);
            walks[count].slot = MIN((slots[0].base_and_label >> LABEL_BITS) + units[walks[count].unit], last_slot);
            count += are_openings == !n;
        }
    }
    for (uint32_t kept; count; count = kept) {
        kept = 0;
        for (uint32_t n = 0; n < count; n++) {
            Slot slot = slots[walks[n].slot];
            uint32_t unit = walks[n].unit, base = slot.base_and_label >> LABEL_BITS;
            uint32_t is_alive = slot.base_and_label % (1 << LABEL_BITS) == units[unit];
            size_t entry = MIN(slot.set_and_entry % (1 << ENTRY_BITS), dictionary->entries.count);
            PREFETCH(&dictionary->entries.items[entry * is_alive]);
            is_alive &= (base != 0) & (units[unit + 1] != 0);
            walks[kept].slot = MIN(base + units[unit + 1], last_slot) * is_alive;
            walks[kept].unit = unit + 1;
            PREFETCH(&slots[walks[kept].slot]);
            kept += is_alive;
        }
    }
}

/* Inlined at once, or GCC drops it as a function without effect. */
static ALWAYS_INLINE void warm_guesses(const Costs *costs, Span run) {
    for (size_t n = 0; n < MIN(run.length, MOST_SYLLABLES); n++) {
        PREFETCH(&costs->syllables.items[(run.at[n] - FIRST_SYLLABLE) * GUESSES]);
        PREFETCH(&costs->pairs.items[pair_bucket(costs, (uint32_t)run.at[n - (n > 0)] << 16 | run.at[n])]);
    }
}

void warm_openings(const Dictionary *dictionary, const Span *runs, int count) {
    warm_walks(dictionary, runs, count, true);
}

void warm_searches(const Dictionary *dictionary, const Span *runs, int count) {
    for (const Span *run = runs; run < runs + count; run++) {
        warm_guesses(&dictionary->costs, *run);
        warm_guesses(&dictionary->split_costs, *run);
    }
    warm_walks(dictionary, runs, count, false);
}
