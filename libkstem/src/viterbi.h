/* The Viterbi search through a lattice: the twin of _engine/viterbi.py. */
#ifndef KSTEM_VITERBI_H
#define KSTEM_VITERBI_H

#include "lattice.h"

enum { NONE = -1, MOST_STEPS = 2 * MOST_UNITS + 1 }; /* an empty edge may stand at each boundary */
#define UNLIMITED ((int64_t)1 << 40)

typedef struct {
    Span forms;
    uint16_t length; /* in units */
    uint8_t role, flags;
} Step;

typedef struct {
    int count;
    bool by_user; /* it holds an entry that wins outright */
    Step steps[MOST_STEPS];
} Reading;

typedef struct {
    int rule, offers, cost;
} Start; /* `offers` is 0 for the rule's own */

typedef struct {
    int64_t beam, allowance; /* UNLIMITED for no pruning, and for no looking ahead */
    bool from_stem;          /* paths start with a user's whole stem */
} Pruning;

typedef struct {
    Lattice lattice;
    BUFFER(Node) nodes;
    BUFFER(int32_t) near;
    Node *last[MOST_UNITS + 1];           /* of the nodes that end at each unit */
    uint64_t ceilings[MOST_UNITS + 1];    /* the highest rank that is kept there */
    uint32_t free_joints[MOST_UNITS + 1]; /* what a node must offer to lower it: 0 inside a syllable */
    int32_t best;                         /* the last node of the cheapest path, or NONE */
    int64_t lowest;
} Viterbi;

/* Nodes are compared by one number: the cost of the cheapest path to them, then their order. */
enum { NODE_BITS = 19, MOST_NODES = 1 << NODE_BITS }; /* only a damaged file has more */
static inline uint64_t in_ranks(int64_t cost) { return (uint64_t)cost << NODE_BITS; }
static inline uint64_t rank_of(int64_t cost, size_t node) { return in_ranks(UNLIMITED + cost) + node; }
static inline int64_t cost_of(const Node *node) { return (int64_t)(node->rank >> NODE_BITS) - UNLIMITED; }

/* Search the open lattice. Returns whether there is a path. */
bool search(jmp_buf exit, Viterbi *viterbi, const Costs *costs, const Start *starts, int count, Pruning pruning);

/* Fill `near` with the nodes on a path within `margin` of the cheapest, last first. */
void find_near(jmp_buf exit, Viterbi *viterbi, int64_t margin);

static inline Step step_of(const Viterbi *viterbi, const Node *node) {
    const Dictionary *dictionary = viterbi->lattice.dictionary;
    const Class *class = &dictionary->classes[node->edge.class_number];
    Span forms =
        pooled(node->edge.source == USERS_EDGE ? dictionary->overlay_pool : dictionary->pool, node->edge.forms);
    return (Step){forms, (uint16_t)(node->edge.end - node->edge.start), class->role, class->flags};
}

/* The path to a node and on from it: that takes `find_near`, unless it is the best. */
void read_path(const Viterbi *viterbi, int32_t node, Reading *reading);

static inline int64_t slack_of(const Viterbi *viterbi, int32_t node) {
    return cost_of(&viterbi->nodes.items[node]) + viterbi->nodes.items[node].rest - viterbi->lowest;
}

/* Whether the cheapest path through a near node is not that through the near node before it. */
static inline bool opens_path(const Viterbi *viterbi, int32_t node) {
    const Node *previous = &viterbi->nodes.items[viterbi->nodes.items[node].previous];
    return previous->following != node || previous->previous == NONE;
}

void free_viterbi(Viterbi *viterbi);

#endif
