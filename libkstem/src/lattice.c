#include "lattice.h"

static void add_user_entries(jmp_buf exit, Lattice *lattice, int start, int end, Span value) {
    const Dictionary *dictionary = lattice->dictionary;
    lattice->has_user_key = true;
    for (size_t number = 0; number < 2 * value.length / sizeof(Entry); number++) {
        Entry entry;
        memcpy(&entry, (const char *)value.at + number * sizeof entry, sizeof entry);
        if (entry.class_number == ROW && !start && (size_t)end == lattice->units.length)
            lattice->user_row = pooled(dictionary->overlay_pool, entry.forms);
        if (entry.class_number >= dictionary->class_count) continue;
        const Class *class = &dictionary->classes[entry.class_number];
        if (is_inside(lattice->units, end) && !(class->flags & MAY_END_INSIDE)) continue;
        *APPEND(exit, lattice->matches) = (Edge){entry.cost * class->weight,
                                                 entry.forms,
                                                 entry.class_number,
                                                 USERS_EDGE,
                                                 (uint8_t)number,
                                                 (uint16_t)start,
                                                 (uint16_t)end};
        lattice->has_stem |= !start && class->flags & WHOLE_STEM;
        lattice->has_outright |= class->weight > 1 && !(class->flags & WHOLE_STEM);
    }
}

void open_lattice(jmp_buf exit, Lattice *lattice, const Dictionary *dictionary, Span units) {
    const Strings *strings = &dictionary->strings;
    lattice->dictionary = dictionary;
    lattice->units = units;
    lattice->matches.count = 0;
    lattice->has_stem = lattice->has_outright = lattice->has_user_key = false;
    lattice->user_row = (Span){NULL, 0};
    lattice->guesses_listed_nouns = true;
    lattice->costs = NULL;
    if (!strings->is_used[USER_WORDS]) return;
    for (int start = 0; start < (int)units.length; start++) {
        if (!may_open(strings, USER_WORDS, units.at[start])) continue;
        Branch walk = root_of(USER_WORDS);
        for (int end = start + 1; end <= (int)units.length && follow(strings, &walk, units.at[end - 1]); end++)
            if (walk.value) add_user_entries(exit, lattice, start, end, strings->values[walk.value]);
    }
}

/* All 0 for a pair of syllables that has no bucket. A few buckets are tried at once, to spare a branch. */
static PairCosts pair_costs(const Costs *costs, uint32_t key) {
    enum { AT_ONCE = 3 };
    static const PairCosts none;
    for (size_t at = pair_bucket(costs, key);; at += AT_ONCE) {
        uintptr_t found = (uintptr_t)&none;
        bool is_over = false;
        for (size_t n = 0; n < AT_ONCE; n++) {
            const PairCosts *bucket = &costs->pairs.items[(at + n) & (costs->pairs.count - 1)];
            found = CHOSEN(-(uintptr_t)(bucket->key == key), (uintptr_t)bucket, found);
            is_over |= (bucket->key == key) | !bucket->key;
        }
        if (is_over) return *(const PairCosts *)found;
    }
}

void price_guesses(Lattice *lattice, const Costs *costs) {
    if (lattice->costs == costs) return;
    Span units = lattice->units;
    int32_t inside[GUESSES] = {0};
    uint32_t before = 0;
    int count = 0;
    for (size_t at = 0; at < units.length; count++) {
        bool is_closed = is_inside(units, at + 1);
        uint32_t final = (units.at[at + is_closed] - OPEN_SYLLABLES) * is_closed;
        uint32_t number = (units.at[at] - 1) * FINALS + final, syllable = FIRST_SYLLABLE + number;
        const PairCosts pair = pair_costs(costs, (before ? before : syllable) << 16 | syllable);
        for (int guess = 0; guess < GUESSES; guess++) {
            const SyllableCosts *own = &costs->syllables.items[number * GUESSES + guess];
            GuessCosts *sums = &lattice->guesses[guess];
            int32_t closing = inside[guess] + own->last + pair.costs[guess];
            sums->closing[count] = (Edge){closing,
                                          0,
                                          lattice->dictionary->layout->guess_classes[guess][final],
                                          GUESSED_EDGE,
                                          (uint8_t)guess,
                                          0,
                                          (uint16_t)(at + 1 + is_closed)};
            sums->alone[count] = own->first + own->last - closing;
            inside[guess] += own->inside;
            sums->opening[count] = own->first - inside[guess];
        }
        lattice->syllable_at[at] = (uint8_t)count;
        at += 1 + is_closed;
        before = syllable;
    }
    lattice->syllable_count = count;
    lattice->costs = costs;
}

static bool is_listed_noun(const Lattice *lattice, int start, int end) {
    const Dictionary *dictionary = lattice->dictionary;
    Entries entries = entries_of(dictionary, (Span){lattice->units.at + start, end - start});
    for (const Entry *entry = entries.first; entry != entries.end && entry->class_number < dictionary->listed_classes;
         entry++)
        if (dictionary->classes[entry->class_number].role == NOUN) return true;
    return false;
}

/* Each edge is written, and kept only if it fits: a mispredicted branch would cost more. */
static ALWAYS_INLINE Node *add_entries(const Lattice *lattice, size_t slot, int start, int end, Outlook outlook,
                                       Node *restrict next) {
    const Dictionary *dictionary = lattice->dictionary;
    const Entries entries = entries_at(dictionary, slot);
    const uint64_t barred =
        ~(outlook.accepted | UINT8_MAX) | lattice->without | is_inside(lattice->units, end) * MAY_END_INSIDE;
    const Class *classes = dictionary->classes;
    const uint64_t *traits = dictionary->traits;
    const size_t class_count = dictionary->listed_classes;
    uint8_t number = 0;
    for (const Entry *entry = entries.first; entry < entries.end && entry->class_number < class_count; entry++) {
        size_t class = entry->class_number;
        next->edge =
            (Edge){entry->cost, entry->forms, (uint16_t)class, LISTED_EDGE, number++, (uint16_t)start, (uint16_t)end};
        next += (traits[class] & barred) < ((classes[class].needs & outlook.offered) != 0);
    }
    return next;
}

static ALWAYS_INLINE Node *add_guesses(const Lattice *lattice, int start, Node *restrict next) {
    const int first = lattice->syllable_at[start];
    for (int guess = 0; guess < GUESSES; guess++) {
        const GuessCosts *sums = &lattice->guesses[guess];
        const int16_t *lengths = lattice->costs->lengths.items + guess * (LONGEST_GUESS + 1);
        int length = lattice->costs->shortest[guess],
            longest = MIN(lattice->costs->longest[guess], lattice->syllable_count - first);
        for (int32_t opening = (length > 1 ? sums->opening : sums->alone)[first]; length <= longest;
             length++, opening = sums->opening[first]) {
            next->edge = sums->closing[first + length - 1];
            next->edge.cost = sums->closing[first + length - 1].cost + opening + lengths[length],
            next->edge.start = (uint16_t)start;
            if (lengths[length] != NO_SUCH_LENGTH &&
                (lattice->guesses_listed_nouns || guess || !is_listed_noun(lattice, start, next->edge.end)))
                next++;
        }
    }
    return next;
}

Node *list_empty_edges(const Lattice *lattice, int start, Outlook outlook, Node *nodes) {
    return add_entries(lattice, 0, start, start, outlook, nodes);
}

Node *list_edges(const Lattice *lattice, int start, Outlook outlook, Node *next) {
    const Span units = lattice->units;
    const Node *full = next + MOST_EDGES - MOST_ENTRIES - GUESSES * LONGEST_GUESS;
    for (size_t at = start, slot = 0;
         at < units.length && next < full && (slot = child_slot(lattice->dictionary, slot, units.at[at]));)
        next = add_entries(lattice, slot, start, (int)++at, outlook, next);
    for (size_t n = 0; n < lattice->matches.count && next < full; n++) {
        const Edge *match = &lattice->matches.items[n];
        if (match->start == start && !(lattice->dictionary->classes[match->class_number].flags & lattice->without))
            next++->edge = *match;
    }
    return start < (int)units.length && !is_final(units.at[start]) && !(lattice->without & GUESSED)
               ? add_guesses(lattice, start, next)
               : next;
}
