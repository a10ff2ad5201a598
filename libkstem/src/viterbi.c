#include "viterbi.h"

enum { MOST_AT_A_UNIT = 1 << 12 }; /* only a damaged file has more nodes */
#define UNREACHED rank_of(4 * UNLIMITED, 0)
#define NO_CEILING rank_of(2 * UNLIMITED, 0)

/* The search at one unit. Its loops select rather than branch, as mispredictions would be most of its time. */
typedef struct {
    jmp_buf *exit;
    Viterbi *viterbi;
    Pruning pruning;
    int at;
    Outlook outlook;
    size_t sources;  /* how many nodes have ended here */
    size_t farthest; /* the end of its longest edge */
} Frontier;

static inline const int16_t *connections_to(const Costs *costs, const Class *class) {
    return costs->connections.items + class->link * costs->links;
}

/* Coded. `column` is that of the symbol in the automaton. */
static ALWAYS_INLINE int64_t state_after(const Node *node, const int32_t *column, uint32_t needs) {
    return column[node->row] | -(int64_t)!(node->offers & needs);
}

static ALWAYS_INLINE void set_node(Node *node, size_t number, const Class *class, uint64_t rank, int64_t state) {
    node->rank = (rank & -(uint64_t)MOST_NODES) | number, node->previous = rank % MOST_NODES;
    node->offers = class->offers, node->link = class->link, node->state = state & LAST_STATE;
}

/* Make the edge a node for each state that it is reached in, lowest first. Returns how many more nodes that takes, or
 * SIZE_MAX if they need more room. */
static size_t add_each_state(Viterbi *viterbi, const Node *sources, Node *node, size_t edges_left) {
    const Dictionary *dictionary = viterbi->lattice.dictionary;
    const Class *class = &dictionary->classes[node->edge.class_number];
    const int16_t *connections = connections_to(viterbi->lattice.costs, class);
    for (uint64_t added = 0, done = 0;; added++) {
        uint64_t best = UNREACHED, lowest = LAST_STATE;
        for (const Node *source = sources; source; source = source->next) {
            uint64_t state = state_after(source, dictionary->next_states + class->symbol, class->needs) & LAST_STATE;
            uint64_t rank = source->rank + in_ranks(connections[source->link] + (int64_t)node->edge.cost);
            bool is_better = (state > done) & (state < LAST_STATE) & (rank <= viterbi->ceilings[node->edge.end]) &
                             ((state < lowest) | ((state == lowest) & (rank < best)));
            best = is_better ? rank : best, lowest = is_better ? state : lowest;
        }
        if (best == UNREACHED) return added - 1;
        if (added) {
            if (node + edges_left + 1 >= viterbi->nodes.items + viterbi->nodes.capacity) return SIZE_MAX;
            memmove(node + 1, node, edges_left * sizeof *node), node++;
        }
        set_node(node, node - viterbi->nodes.items, class, best, done = lowest);
        node->next = viterbi->last[node->edge.end], viterbi->last[node->edge.end] = node;
    }
}

/* Reach each new edge, up to `end`, from the nodes at the frontier. False if the nodes need more room. */
static ALWAYS_INLINE bool reach(Frontier *frontier, Node *end, bool sets_ceilings) {
    Viterbi *restrict viterbi = frontier->viterbi;
    const Dictionary *dictionary = viterbi->lattice.dictionary;
    const Node *sources = viterbi->last[frontier->at];
    const uint64_t beam = in_ranks(frontier->pruning.beam);
    size_t number = viterbi->nodes.count;
    for (Node *node = viterbi->nodes.items + number; node < end; node++, number++) {
        const Class *class = &dictionary->classes[node->edge.class_number];
        const int16_t *connections = connections_to(viterbi->lattice.costs, class);
        const int32_t *column = dictionary->next_states + class->symbol;
        const Node *source = sources;
        uint64_t best = UNREACHED;
        int64_t states = NO_STATE;
        do {
            int64_t state = state_after(source, column, class->needs);
            uint64_t rank = (source->rank + in_ranks(connections[source->link])) | (uint64_t)(state >> 63);
            states &= state;
            best = MIN(best, rank);
        } while ((source = source->next));
        best += in_ranks(node->edge.cost);
        size_t at = node->edge.end;
        uint64_t ceiling = viterbi->ceilings[at];
        if (are_several(states) && best <= ceiling) {
            size_t more = add_each_state(viterbi, sources, node, end - node);
            if (more == SIZE_MAX) return false;
            node += more, number += more, end += more;
        } else {
            Node *lasts[] = {viterbi->last[at], node};
            set_node(node, number, class, best, states);
            node->next = lasts[0], viterbi->last[at] = lasts[best <= ceiling];
        }
        uint64_t own = (best + beam) | (MOST_NODES - 1) | -(uint64_t)!(class->offers & viterbi->free_joints[at]);
        if (sets_ceilings) viterbi->ceilings[at] = MIN(ceiling, own), frontier->farthest = MAX(frontier->farthest, at);
    }
    viterbi->nodes.count = number;
    return true;
}

/* Drop the frontier's nodes, back to `known`, that are above its ceiling, and see what the others can go on by. */
static ALWAYS_INLINE void keep_sources(Frontier *frontier, Node *known) {
    Viterbi *viterbi = frontier->viterbi;
    const Dictionary *dictionary = viterbi->lattice.dictionary;
    const uint64_t ceiling = viterbi->ceilings[frontier->at];
    const uint32_t symbols = dictionary->layout->symbols;
    Node **link = &viterbi->last[frontier->at];
    for (Node *node = *link; node != known; node = node->next) {
        uint64_t is_kept = -(uint64_t)(node->rank <= ceiling);
        node->row = node->state * symbols;
        frontier->outlook.offered |= node->offers & is_kept;
        frontier->outlook.accepted |= dictionary->accepted[node->state] & is_kept;
        frontier->sources++;
        *link = node;
        link = (Node **)CHOSEN((uintptr_t)is_kept, (uintptr_t)&node->next, (uintptr_t)link);
    }
    *link = known;
    if (frontier->sources > MOST_AT_A_UNIT) FAIL(*frontier->exit, DAMAGED);
}

/* From a user's stem, that is the first edge of a path, and no other is such a stem. */
static ALWAYS_INLINE Node *allowed(const Frontier *frontier, Node *end) {
    if (!frontier->pruning.from_stem) return end;
    Node *kept = frontier->viterbi->nodes.items + frontier->viterbi->nodes.count;
    for (const Node *node = kept; node < end; node++)
        if (!frontier->at ==
            !!(frontier->viterbi->lattice.dictionary->classes[node->edge.class_number].flags & WHOLE_STEM))
            kept++->edge = node->edge;
    return kept;
}

static ALWAYS_INLINE bool advance(Frontier *frontier) {
    Viterbi *viterbi = frontier->viterbi;
    const Lattice *lattice = &viterbi->lattice;
    const int at = frontier->at, length = (int)lattice->units.length;
    keep_sources(frontier, NULL);
    Node *known = viterbi->last[at];
    if (!known) return true;
    if (viterbi->nodes.count + 2 * MOST_EDGES > viterbi->nodes.capacity) return false;
    if (frontier->outlook.offered &
        (at == length ? lattice->dictionary->closing_needs : lattice->dictionary->empty_needs)) {
        if (!reach(frontier,
                   allowed(frontier, list_empty_edges(lattice, at, frontier->outlook,
                                                      viterbi->nodes.items + viterbi->nodes.count)),
                   false))
            return false;
        keep_sources(frontier, known);
        if (viterbi->nodes.count + MOST_EDGES > viterbi->nodes.capacity) return false;
    }
    if (at == length) return true;
    if (!reach(
            frontier,
            allowed(frontier, list_edges(lattice, at, frontier->outlook, viterbi->nodes.items + viterbi->nodes.count)),
            true))
        return false;
    uint64_t *ceilings = viterbi->ceilings, ceiling = NO_CEILING, allowance = in_ranks(frontier->pruning.allowance);
    if (frontier->pruning.allowance != UNLIMITED)
        for (int unit = (int)frontier->farthest; unit > at; unit--, ceiling -= allowance)
            ceilings[unit] = ceiling = MIN(ceiling, ceilings[unit]);
    return true;
}

/* False if the nodes need more room. */
static bool search_forward(jmp_buf exit, Viterbi *viterbi, const Start *starts, int count, Pruning pruning) {
    const Lattice *lattice = &viterbi->lattice;
    const Layout *layout = lattice->dictionary->layout;
    const Class *classes = lattice->dictionary->classes;
    const int length = (int)lattice->units.length;
    for (int at = 0; at <= length; at++) {
        viterbi->last[at] = NULL, viterbi->ceilings[at] = NO_CEILING;
        viterbi->free_joints[at] = classes[layout->end_class].needs * !is_inside(lattice->units, at);
    }
    for (int n = 0; n < count; n++) {
        Node *node = &viterbi->nodes.items[n];
        node->edge = (Edge){.class_number = layout->start_classes[starts[n].rule]};
        set_node(node, n, &classes[node->edge.class_number], rank_of(starts[n].cost, 0),
                 layout->start_states[starts[n].rule]);
        if (starts[n].offers) node->offers = (uint32_t)starts[n].offers;
        node->previous = NONE, node->next = viterbi->last[0], viterbi->last[0] = node;
    }
    viterbi->nodes.count = count;
    for (int at = 0; at <= length; at++)
        if (viterbi->last[at] && !advance(&(Frontier){(jmp_buf *)exit, viterbi, pruning, at, {0, 0}, 0, 0}))
            return false;
    return true;
}

static inline int64_t closing_cost(const Lattice *lattice, const Node *node) {
    const Class *end = &lattice->dictionary->classes[lattice->dictionary->layout->end_class];
    bool may_end = (lattice->dictionary->final.items[node->state] != 0) & ((node->offers & end->needs) != 0) &
                   (node->previous != NONE);
    return connections_to(lattice->costs, end)[node->link] + !may_end * UNLIMITED;
}

bool search(jmp_buf exit, Viterbi *viterbi, const Costs *costs, const Start *starts, int count, Pruning pruning) {
    Lattice *lattice = &viterbi->lattice;
    price_guesses(lattice, costs);
    RESERVE(exit, viterbi->nodes, 3 * MOST_EDGES);
    /* Nodes point at each other, so the search starts again if they must move. */
    while (!search_forward(exit, viterbi, starts, count, pruning)) {
        if (2 * viterbi->nodes.capacity >= MOST_NODES - MOST_EDGES) FAIL(exit, DAMAGED);
        RESERVE(exit, viterbi->nodes, 2 * viterbi->nodes.capacity);
    }
    uint64_t best = UNREACHED;
    for (Node *node = viterbi->last[lattice->units.length]; node; node = node->next) {
        node->rest = closing_cost(lattice, node), node->following = NONE;
        best = MIN(best, node->rank + in_ranks(node->rest));
    }
    viterbi->lowest = (int64_t)(best >> NODE_BITS) - UNLIMITED;
    viterbi->best = viterbi->lowest < UNLIMITED / 2 ? (int32_t)(best % MOST_NODES) : NONE;
    if (viterbi->best != NONE || pruning.beam == UNLIMITED) return viterbi->best != NONE;
    return search(exit, viterbi, costs, starts, count, (Pruning){UNLIMITED, UNLIMITED, pruning.from_stem});
}

/* Tell each node that may come just before this one what it costs to go on by it. */
static inline void pass_back(Viterbi *viterbi, const Node *node, int32_t number) {
    const Dictionary *dictionary = viterbi->lattice.dictionary;
    const Class *class = &dictionary->classes[node->edge.class_number];
    const int16_t *connections = connections_to(viterbi->lattice.costs, class);
    Node *other = viterbi->last[node->edge.start];
    while (node->edge.start == node->edge.end && other->edge.start == node->edge.start && other->previous != NONE)
        other = other->next;
    for (; other; other = other->next) {
        int64_t rest = connections[other->link] + node->edge.cost + node->rest;
        int64_t is_better = -(int64_t)(((state_after(other, dictionary->next_states + class->symbol, class->needs) &
                                         LAST_STATE) == node->state) &
                                       (rest <= other->rest));
        other->rest = CHOSEN(is_better, rest, other->rest),
        other->following = CHOSEN((int32_t)is_better, number, other->following);
    }
}

void find_near(jmp_buf exit, Viterbi *viterbi, int64_t margin) {
    Node *nodes = viterbi->nodes.items;
    const int length = (int)viterbi->lattice.units.length;
    viterbi->near.count = 0;
    if (viterbi->best == NONE) return;
    RESERVE(exit, viterbi->near, viterbi->nodes.count);
    for (Node *node = nodes; node < nodes + viterbi->nodes.count; node++)
        node->rest = node->edge.end == length ? node->rest : UNLIMITED, node->following = NONE;
    for (int at = length; at >= 0; at--) {
        for (const Node *node = viterbi->last[at]; node && node->previous != NONE; node = node->next) {
            int32_t number = (int32_t)(node - nodes);
            if (slack_of(viterbi, number) <= margin)
                pass_back(viterbi, node, viterbi->near.items[viterbi->near.count++] = number);
        }
    }
}

static inline void set_step(const Viterbi *viterbi, const Node *node, Reading *reading, int number) {
    reading->steps[number] = step_of(viterbi, node);
    reading->by_user |= viterbi->lattice.dictionary->classes[node->edge.class_number].weight > 1;
}

void read_path(const Viterbi *viterbi, int32_t node, Reading *reading) {
    const Node *nodes = viterbi->nodes.items;
    int count = 0;
    reading->by_user = false;
    for (int32_t n = node; nodes[n].previous != NONE; n = nodes[n].previous) count++;
    for (int32_t n = node, number = count; number; n = nodes[n].previous)
        set_step(viterbi, &nodes[n], reading, --number);
    for (int32_t n = nodes[node].following; n != NONE; n = nodes[n].following)
        set_step(viterbi, &nodes[n], reading, count++);
    reading->count = count;
}

void free_viterbi(Viterbi *viterbi) {
    free(viterbi->lattice.matches.items);
    free(viterbi->nodes.items);
    free(viterbi->near.items);
}
