#include "viterbi.h"

#include "hangul.h"

enum { SOURCE_BITS = 16, MOST_NODES = 1 << 21, MOST_STATES = 64 }; /* only a damaged file passes them */

typedef struct { int64_t cost; int32_t previous; uint16_t state; } Arrival;

typedef struct { /* the cheapest way into an edge for each state after it, which edges of like classes share */
    uint64_t key;
    int count;
    Arrival by_state[MOST_STATES];
} Arrivals;

static inline const int16_t *connections_to(const Lattice *lattice, const Class *class) {
    return lattice->costs->connections.items + (size_t)class->link * lattice->dictionary->layout->links;
}

static inline const uint16_t *states_after(const Dictionary *dictionary, uint16_t state) {
    return dictionary->automaton.items + (size_t)state * dictionary->layout->symbols;
}

/* Mispredicted branches are most of a search's time, so this selects, and loops again only for another state. */
static inline void find_arrivals(const Viterbi *viterbi, size_t count, const Class *class, Arrivals *arrivals) {
    const Source *sources = viterbi->sources.items;
    const int16_t *connections = connections_to(&viterbi->lattice, class);
    const int state_shift = SOURCE_BITS + 32;
    uint64_t done = 0, highest = 0;
    arrivals->count = 0;
    do {
        /* The state, then the cost above the first source's, then the source: lowest wins. */
        uint64_t best = UINT64_MAX;
        for (size_t n = 0; n < count; n++) {
            uint64_t state = sources[n].next_states[class->symbol] & -(uint64_t)((sources[n].offers & class->needs) != 0);
            uint32_t cost = (uint32_t)(sources[n].cost - sources[0].cost + connections[sources[n].link] + INT32_MAX);
            uint64_t key = (state << state_shift | (uint64_t)cost << SOURCE_BITS | n) | -(uint64_t)(state <= done);
            best = MIN(best, key);
            highest = MAX(highest, state);
        }
        if (best == UINT64_MAX) return;
        const Source *source = &sources[best & ((1 << SOURCE_BITS) - 1)];
        done = best >> state_shift;
        arrivals->by_state[arrivals->count++] = (Arrival){source->cost + connections[source->link], source->node, (uint16_t)done};
    } while (done < highest && arrivals->count < MOST_STATES);
}

static inline void add_node(jmp_buf exit, Viterbi *viterbi, Node node) {
    int32_t number = (int32_t)viterbi->nodes.count, end = node.edge.end;
    if (number >= MOST_NODES) FAIL(exit, DAMAGED);
    *APPEND(exit, viterbi->nodes) = node;
    *(viterbi->first[end] == NONE ? &viterbi->first[end] : &viterbi->nodes.items[viterbi->last[end]].next) = number;
    viterbi->last[end] = number;
}

static inline void add_edges(jmp_buf exit, Viterbi *viterbi, int start, const Edge *edges, int count, Pruning pruning) {
    const Dictionary *dictionary = viterbi->lattice.dictionary;
    const uint32_t free_joint = dictionary->classes[dictionary->layout->end_class].needs;
    int64_t *ceilings = viterbi->ceilings;
    size_t sources = viterbi->sources.count;
    uint32_t offered = 0;
    for (size_t n = 0; n < sources; n++) offered |= viterbi->sources.items[n].offers;
    Arrivals arrivals;
    arrivals.key = 0;
    arrivals.count = 0;
    for (const Edge *edge = edges; edge < edges + count; edge++) {
        const Class *class = &dictionary->classes[edge->class_number];
        if (!(class->needs & offered)) continue;
        if (pruning.from_stem && !start != !!(class->flags & WHOLE_STEM)) continue;
        uint64_t key = (uint64_t)class->needs << 32 | (uint32_t)class->symbol << 16 | class->link;
        if (key != arrivals.key) find_arrivals(viterbi, sources, class, &arrivals);
        arrivals.key = key;
        for (const Arrival *arrival = arrivals.by_state; arrival < arrivals.by_state + arrivals.count; arrival++) {
            int64_t cost = arrival->cost + edge->cost, ceiling = cost + pruning.beam;
            if (cost > ceilings[edge->end]) continue;
            add_node(exit, viterbi, (Node){cost, UNLIMITED, arrival->previous, NONE, NONE, class->offers, *edge, (uint16_t)start, arrival->state});
            if (!(class->offers & free_joint) || is_inside(viterbi->lattice.units, edge->end)) continue;
            for (int at = edge->end; at > start && ceiling < ceilings[at]; at--) {
                ceilings[at] = ceiling;
                if (pruning.allowance == UNLIMITED) break;
                ceiling -= pruning.allowance;
            }
        }
    }
}

/* Drop the nodes at a unit, from `*link` on, that are above its ceiling, and make sources of the others. */
static inline void keep_sources(jmp_buf exit, Viterbi *viterbi, int at, int32_t *link) {
    const Dictionary *dictionary = viterbi->lattice.dictionary;
    for (int32_t number = *link; number != NONE; number = viterbi->nodes.items[number].next) {
        Node *node = &viterbi->nodes.items[number];
        if (node->cost > viterbi->ceilings[at]) continue;
        if (viterbi->sources.count >> SOURCE_BITS) FAIL(exit, DAMAGED);
        uint32_t class_link = dictionary->classes[node->edge.class_number].link;
        *APPEND(exit, viterbi->sources) = (Source){node->cost, states_after(dictionary, node->state), node->offers, class_link, number};
        viterbi->last[at] = *link = number;
        link = &node->next;
    }
    *link = NONE;
}

static inline int64_t closing_cost(const Viterbi *viterbi, const Node *node) {
    const Dictionary *dictionary = viterbi->lattice.dictionary;
    const Class *end = &dictionary->classes[dictionary->layout->end_class];
    if (!dictionary->final.items[node->state] || !(node->offers & end->needs) || node->previous == NONE) return UNLIMITED;
    return connections_to(&viterbi->lattice, end)[dictionary->classes[node->edge.class_number].link];
}

bool search(jmp_buf exit, Viterbi *viterbi, const Costs *costs, const Start *starts, int count, Pruning pruning) {
    Lattice *lattice = &viterbi->lattice;
    const Dictionary *dictionary = lattice->dictionary;
    int length = (int)lattice->units.length;
    Edge edges[MOST_EDGES];
    price_guesses(lattice, costs);
    viterbi->nodes.count = 0;
    for (int at = 0; at <= length; at++) viterbi->first[at] = NONE, viterbi->ceilings[at] = UNLIMITED;
    for (const Start *start = starts; start < starts + count; start++) {
        Edge edge = {.class_number = dictionary->layout->start_classes[start->rule]};
        uint32_t offers = start->offers ? (uint32_t)start->offers : dictionary->classes[edge.class_number].offers;
        add_node(exit, viterbi, (Node){start->cost, UNLIMITED, NONE, NONE, NONE, offers, edge, 0, dictionary->layout->start_states[start->rule]});
    }
    for (int at = 0; at <= length; at++) {
        viterbi->sources.count = 0;
        keep_sources(exit, viterbi, at, &viterbi->first[at]);
        if (!viterbi->sources.count) continue;
        int32_t last = viterbi->last[at];
        add_edges(exit, viterbi, at, edges, list_empty_edges(lattice, at, edges), pruning);
        keep_sources(exit, viterbi, at, &viterbi->nodes.items[last].next);
        if (at < length) add_edges(exit, viterbi, at, edges, list_edges(lattice, at, edges), pruning);
    }
    viterbi->best = NONE;
    viterbi->lowest = UNLIMITED / 2;
    for (int32_t number = viterbi->first[length]; number != NONE; number = viterbi->nodes.items[number].next) {
        Node *node = &viterbi->nodes.items[number];
        node->rest = closing_cost(viterbi, node);
        if (node->cost + node->rest < viterbi->lowest) viterbi->best = number, viterbi->lowest = node->cost + node->rest;
    }
    if (viterbi->best != NONE || pruning.beam == UNLIMITED) return viterbi->best != NONE;
    return search(exit, viterbi, costs, starts, count, (Pruning){UNLIMITED, UNLIMITED, pruning.from_stem});
}

/* Tell each node that may come just before this one what it costs to go on by it. */
static inline void pass_back(Viterbi *viterbi, int32_t number) {
    const Dictionary *dictionary = viterbi->lattice.dictionary;
    const Node *node = &viterbi->nodes.items[number];
    const Class *class = &dictionary->classes[node->edge.class_number];
    const int16_t *connections = connections_to(&viterbi->lattice, class);
    for (int32_t n = viterbi->first[node->start]; n != NONE; n = viterbi->nodes.items[n].next) {
        Node *other = &viterbi->nodes.items[n];
        if (node->start == node->edge.end && other->start == node->start && other->previous != NONE) break;
        if (!(other->offers & class->needs) || states_after(dictionary, other->state)[class->symbol] != node->state) continue;
        int64_t rest = connections[dictionary->classes[other->edge.class_number].link] + node->edge.cost + node->rest;
        if (rest <= other->rest) other->rest = rest, other->following = number;
    }
}

void find_near(jmp_buf exit, Viterbi *viterbi, int64_t margin) {
    viterbi->near.count = 0;
    for (int at = (int)viterbi->lattice.units.length; at >= 0 && viterbi->best != NONE; at--) {
        /* The unit's nodes wait at the end of `near`, to be taken in reverse. */
        size_t first = viterbi->near.count;
        for (int32_t n = viterbi->first[at]; n != NONE; n = viterbi->nodes.items[n].next)
            if (viterbi->nodes.items[n].previous != NONE) *APPEND(exit, viterbi->near) = n;
        int32_t *near = viterbi->near.items;
        size_t end = viterbi->near.count;
        for (size_t a = first, b = end; a + 1 < b; a++, b--) {
            int32_t swapped = near[a];
            near[a] = near[b - 1], near[b - 1] = swapped;
        }
        viterbi->near.count = first;
        for (size_t n = first; n < end; n++)
            if (slack_of(viterbi, near[n]) <= margin) pass_back(viterbi, near[viterbi->near.count++] = near[n]);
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
    for (int32_t n = node, number = count; number; n = nodes[n].previous) set_step(viterbi, &nodes[n], reading, --number);
    for (int32_t n = nodes[node].following; n != NONE; n = nodes[n].following) set_step(viterbi, &nodes[n], reading, count++);
    reading->count = count;
}

void free_viterbi(Viterbi *viterbi) {
    free(viterbi->lattice.matches.items);
    free(viterbi->nodes.items);
    free(viterbi->sources.items);
    free(viterbi->near.items);
}
