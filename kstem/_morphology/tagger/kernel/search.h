/* The cheapest path through a sentence: ../search.py in C, with no Python object in it. */
#ifndef KSTEM_TAGGER_SEARCH_H
#define KSTEM_TAGGER_SEARCH_H

#include "costs.h"

typedef struct {
    uint32_t needs, offers;
    uint16_t symbol, link;
} Kind;

/* All that decides what may follow a path. */
typedef struct {
    uint16_t state, link;
    uint32_t offers;
} Joint;

/* One way for a run of Hangul to begin under a rule of the grammar. */
typedef struct {
    size_t rule;
    Joint joint;
    int64_t cost;
} Start;

/* It never changes during a search, so threads may share it. */
typedef struct {
    const FeatureCosts *costs;
    const uint16_t *automaton;
    const int16_t *connections;
    const uint8_t *final;
    size_t states, symbols, links, start_count;
    Start *starts;
    Kind end;
    struct {
        uint32_t joined, spaced, start, end;
    } marks;
    int64_t beam;
} Model;

/* Its traits are followed by the names of its morphemes, of which it has at least one. */
typedef struct {
    Kind kind;
    uint32_t group;
    int64_t cost;
    size_t length, name_count, trait_count;
    uint64_t traits[];
} Edge;

static inline Name *names_of(const Edge *edge) { return (Name *)(edge->traits + edge->trait_count); }

enum { NO_NODE = -1 };

typedef struct {
    int64_t cost;
    History context;
    uint32_t gap; /* before the next morpheme */
    Joint joint;
    int32_t previous, next; /* `next` in the same list */
    void *label;            /* the caller's, for the edge; NULL at the start of a token */
} Node;

typedef struct {
    int32_t head, tail;
} NodeList;
typedef struct {
    int64_t cost;
    int32_t node;
    uint16_t state;
} Arrival;

/* What one call works in. Node 0 is the start of the sentence. */
typedef struct {
    const Model *model;
    Node *nodes;
    size_t count, capacity;
    NodeList starts, ends; /* of the token at hand */
    NodeList *at;          /* for each unit of it */
    size_t units;
    Arrival *arrivals;   /* room for one into each state */
    size_t group;        /* edges with the same start, all empty or none */
    int32_t last_source; /* of that group */
} Walk;

/* Each function that returns a bool is false when memory runs out. */
bool open_walk(Walk *walk, const Model *model);
void close_walk(Walk *walk);

/* Start from the cheapest path for each last morpheme. */
bool start_token(Walk *walk, bool is_spaced, bool forgets);

/* A token has either one reading, or a lattice: edges in rising order, the empty ones first. */
bool add_only_reading(Walk *walk, const Edge *edge, void *label);
bool start_lattice(Walk *walk, size_t rule, size_t units);
bool add_edge(Walk *walk, size_t start, const Edge *edge, void *label, int64_t extra_cost);
/* Leaves `ends` empty if no path gets through. */
void finish_lattice(Walk *walk, uint32_t ahead);

/* The last node of the cheapest path. */
int32_t best_end(const Walk *walk);

#endif
