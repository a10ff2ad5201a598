/* The edges of a run's lattice, with their costs. Every search, and the trainer, gets them here. */
#ifndef KSTEM_LATTICE_H
#define KSTEM_LATTICE_H

#include "dictionary.h"
#include "hangul.h"

enum { MOST_EDGES = 1024 }; /* from one unit; only a damaged file has more */
enum Source { LISTED_EDGE, GUESSED_EDGE, USERS_EDGE };

typedef struct {
    int32_t cost;
    uint32_t forms;
    uint16_t class_number, end;
    uint8_t source;
    uint8_t number; /* among the entries with its spelling, or among the guesses */
} Edge;

typedef struct { uint16_t start; Edge edge; } UserMatch;

typedef struct { /* for one guess, by syllable */
    int32_t opening[WINDOW]; /* its cost as the first, less that of all up to it as inner ones */
    int32_t closing[WINDOW]; /* its cost as the last of several, with that of all before it as inner ones */
    int32_t alone[WINDOW];
} GuessCosts;

typedef struct {
    const Dictionary *dictionary;
    Span units;
    /* The user's entries in the run */
    BUFFER(UserMatch) matches;
    bool has_stem;     /* one of them may be the whole stem */
    bool has_outright; /* another wins wherever it stands */
    bool has_user_key; /* for an entry or a row */
    Span user_row;     /* `at` is NULL if the user has no LD row for the run */
    /* Which edges to list */
    uint8_t without;   /* class flags */
    bool guesses_listed_nouns;
    /* Set by `price_guesses` */
    const Costs *costs;
    int syllable_count;
    uint8_t syllable_at[MOST_UNITS + 1], finals[WINDOW];
    uint16_t ends[WINDOW];
    GuessCosts guesses[GUESSES];
} Lattice;

/* Start on a run, and find the user's entries in it. */
void open_lattice(jmp_buf exit, Lattice *lattice, const Dictionary *dictionary, Span units);

/* Needed before any edge is visited. */
void price_guesses(Lattice *lattice, const Costs *costs);

/* With `ceilings`, an edge is passed over if `floor` and its cost are above the one at its end. */
typedef struct {
    void (*call)(void *context, Edge edge, const Class *class);
    void *context;
    const int64_t *ceilings;
    int64_t floor;
} Visit;

static ALWAYS_INLINE bool is_hopeless(Visit visit, int end, int32_t cost) { return visit.ceilings && visit.floor + cost > visit.ceilings[end]; }

/* The entries of a slot of the trie. Those of slot 0 are the empty edges. */
static ALWAYS_INLINE void visit_slot(const Lattice *lattice, size_t slot, int end, Visit visit) {
    const Class *classes = lattice->dictionary->classes;
    const size_t class_count = lattice->dictionary->listed_classes;
    const Entries entries = entries_at(lattice->dictionary, slot);
    const uint8_t needed = is_inside(lattice->units, end) ? MAY_END_INSIDE : 0, tested = needed | lattice->without;
    for (const Entry *entry = entries.first; entry < entries.end && entry->class_number < class_count && !is_hopeless(visit, end, entry->cost); entry++) {
        const Class *class = &classes[entry->class_number];
        if ((class->flags & tested) == needed)
            visit.call(visit.context, (Edge){entry->cost, entry->forms, entry->class_number, (uint16_t)end, LISTED_EDGE, (uint8_t)(entry - entries.first)}, class);
    }
}

bool is_listed_noun(const Lattice *lattice, int start, int end);

static ALWAYS_INLINE void visit_guesses(const Lattice *lattice, int start, Visit visit) {
    const int first = lattice->syllable_at[start];
    for (int guess = 0; guess < GUESSES; guess++) {
        const GuessCosts *sums = &lattice->guesses[guess];
        const int16_t *lengths = lattice->costs->lengths.items + guess * (LONGEST_GUESS + 1);
        for (int length = MIN(lattice->costs->longest[guess], lattice->syllable_count - first); length >= lattice->costs->shortest[guess]; length--) {
            int last = first + length - 1, end = lattice->ends[last];
            int32_t cost = lengths[length] + (length > 1 ? sums->opening[first] + sums->closing[last] : sums->alone[last]);
            if (is_hopeless(visit, end, cost) || lengths[length] == NO_SUCH_LENGTH) continue;
            if (!lattice->guesses_listed_nouns && !guess && is_listed_noun(lattice, start, end)) continue;
            uint16_t number = lattice->dictionary->layout->guess_classes[guess][lattice->finals[last]];
            visit.call(visit.context, (Edge){cost, 0, number, (uint16_t)end, GUESSED_EDGE, (uint8_t)guess}, &lattice->dictionary->classes[number]);
        }
    }
}

/* Every edge from a unit but the empty ones. The longest come first, as they make others hopeless. */
static ALWAYS_INLINE void visit_edges(const Lattice *lattice, int start, Visit visit) {
    const Span units = lattice->units;
    uint32_t slots[MOST_UNITS + 1];
    int end = start;
    slots[start] = 0;
    while (end < (int)units.length && (slots[end + 1] = (uint32_t)child_slot(lattice->dictionary, slots[end], units.at[end]))) end++;
    for (; end > start; end--) visit_slot(lattice, slots[end], end, visit);
    for (size_t n = 0; n < lattice->matches.count; n++) {
        const UserMatch *match = &lattice->matches.items[n];
        const Class *class = &lattice->dictionary->classes[match->edge.class_number];
        if (match->start == start && !(class->flags & lattice->without)) visit.call(visit.context, match->edge, class);
    }
    if (start < (int)units.length && !is_final(units.at[start]) && !(lattice->without & GUESSED)) visit_guesses(lattice, start, visit);
}

/* The same as lists, for the trainer. They return how many edges they wrote. */
int list_empty_edges(const Lattice *lattice, int start, Edge *edges);
int list_edges(const Lattice *lattice, int start, Edge *edges);

/* Ask memory for the tables that these runs of Hangul will need. It changes no result. */
enum { MOST_WARMED = 32 };
void warm_tables(const Dictionary *dictionary, const Span *runs, int count);

#endif
