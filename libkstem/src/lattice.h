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
    uint16_t class_number;
    uint8_t source;
    uint8_t number; /* among the entries with its spelling, or among the guesses */
    uint16_t start, end;
} Edge;

/* An edge, with the state after it. The lattice writes the edge, and a search the rest. */
typedef struct Node {
    Edge edge;
    uint64_t rank;                     /* see `rank_of` */
    struct Node *next;                 /* the one before it among those that end at its unit */
    uint32_t offers, link, state, row; /* `row` is where its state's begins in the automaton */
    int32_t previous, following;
    int64_t rest; /* the cost of the cheapest path to the end, after `find_near` */
} Node;

typedef struct {             /* for one guess, by syllable */
    Edge closing[WINDOW];    /* costs it as the last of several, with all before it as inner ones */
    int32_t opening[WINDOW]; /* its cost as the first, less that of all up to it as inner ones */
    int32_t alone[WINDOW];   /* its cost as the only one, less that of `closing` */
} GuessCosts;

typedef struct {
    const Dictionary *dictionary;
    Span units; /* one more may be read, and is ignored */
    /* The user's entries in the run */
    BUFFER(Edge) matches;
    bool has_stem;     /* one of them may be the whole stem */
    bool has_outright; /* another wins wherever it stands */
    bool has_user_key; /* for an entry or a row */
    Span user_row;     /* `at` is NULL if the user has no LD row for the run */
    /* Which edges to list */
    uint8_t without; /* class flags */
    bool guesses_listed_nouns;
    /* Set by `price_guesses` */
    const Costs *costs;
    int syllable_count;
    uint8_t syllable_at[MOST_UNITS + 1];
    GuessCosts guesses[GUESSES];
} Lattice;

/* Start on a run, and find the user's entries in it. */
void open_lattice(jmp_buf exit, Lattice *lattice, const Dictionary *dictionary, Span units);

/* Needed before any edge is listed. */
void price_guesses(Lattice *lattice, const Costs *costs);

/* The joints and the symbols' traits that the nodes at a unit can go on by. Other edges need not be listed. */
typedef struct {
    uint32_t offered;
    uint64_t accepted;
} Outlook;

/* Write the edges from a unit, at most MOST_EDGES, and return their end. */
Node *list_empty_edges(const Lattice *lattice, int start, Outlook outlook, Node *nodes);
Node *list_edges(const Lattice *lattice, int start, Outlook outlook, Node *nodes);

#endif
