/* The edges of a run's lattice, with their costs. Every search, and the trainer, gets them here. */
#ifndef KSTEM_LATTICE_H
#define KSTEM_LATTICE_H

#include "dictionary.h"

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

/* Needed before `list_edges`. */
void price_guesses(Lattice *lattice, const Costs *costs);

/* Write the edges that start at a unit, and return how many there are. */
int list_empty_edges(const Lattice *lattice, int start, Edge *edges);
int list_edges(const Lattice *lattice, int start, Edge *edges);

/* Ask memory for the tables that these runs of Hangul will need. It changes no result. */
enum { MOST_WARMED = 32 };
void warm_tables(const Dictionary *dictionary, const Span *runs, int count);

#endif
