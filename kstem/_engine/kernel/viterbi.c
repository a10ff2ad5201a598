#include "viterbi.h"

#include "hangul.h"

enum { MOST_SOURCES = 1 << 12, MOST_NODES = 1 << 19 }; /* only a damaged file passes them */

static inline const int16_t *connections_to(const Lattice *lattice, const Class *class) {
    return lattice->costs->connections.items + (size_t)class->link * lattice->dictionary->layout->links;
}

static inline const uint16_t *states_after(const Dictionary *dictionary, uint16_t state) {
    return dictionary->automaton.items + (size_t)state * dictionary->layout->symbols;
}

/* Room for a node, which counts once it is enlisted. */
static ALWAYS_INLINE Node *new_node(jmp_buf exit, Viterbi *viterbi) {
    if (viterbi->nodes.count >= MOST_NODES) FAIL(exit, DAMAGED);
    RESERVE(exit, viterbi->nodes, viterbi->nodes.count + 1);
    return &viterbi->nodes.items[viterbi->nodes.count];
}

static ALWAYS_INLINE void enlist(Viterbi *viterbi, int end) {
    int32_t number = (int32_t)viterbi->nodes.count++;
    *(viterbi->first[end] == NONE ? &viterbi->first[end] : &viterbi->nodes.items[viterbi->last[end]].next) = number;
    viterbi->last[end] = number;
}

static void add_node(jmp_buf exit, Viterbi *viterbi, Node node) {
    *new_node(exit, viterbi) = node;
    enlist(viterbi, node.edge.end);
}

/* The search at one unit. */
typedef struct {
    jmp_buf *exit;
    Viterbi *viterbi;
    Pruning pruning;
    const int16_t *connections;
    size_t links;
    uint32_t free_joint;
    int start;
    const Source *sources, *sources_end;
    uint32_t offered; /* by any source */
    uint64_t accepted;
    int64_t floor;    /* no connection from a source ends lower */
} Frontier;

static ALWAYS_INLINE uint32_t state_after(const Source *source, const Class *class) {
    return source->next_states[class->symbol] & -(uint32_t)((source->offers & class->needs) != 0);
}

/* Add a node for each state in which a source gets into the edge for at most `most`, lowest state first. */
static void add_states(const Frontier *at, Edge edge, const Class *class, int64_t most) {
    const Frontier frontier = *at;
    const int16_t *connections = frontier.connections + class->link * frontier.links;
    for (uint32_t done = 0;;) {
        const Source *best = NULL;
        uint32_t best_state = UINT32_MAX;
        int64_t lowest = 0;
        for (const Source *source = frontier.sources; source < frontier.sources_end; source++) {
            uint32_t state = state_after(source, class);
            int64_t cost = source->cost + connections[source->link];
            if (state > done && cost <= most && (state < best_state || (state == best_state && cost < lowest))) best = source, best_state = state, lowest = cost;
        }
        if (!best) return;
        add_node(*frontier.exit, frontier.viterbi, (Node){lowest + edge.cost, UNLIMITED, best->node, NONE, NONE, class->offers, edge, (uint16_t)frontier.start, (uint16_t)(done = best_state)});
    }
}

static ALWAYS_INLINE void add_edge(void *context, Edge edge, const Class *class) {
    const Frontier *frontier = context;
    if (!(((class->needs & frontier->offered) != 0) & (frontier->accepted >> class->symbol % 64))) return;
    const int16_t *connections = frontier->connections + class->link * frontier->links;
    int64_t *ceilings = frontier->viterbi->ceilings, most = ceilings[edge.end] - edge.cost, best = INT64_MAX;
    const Source *source = frontier->sources;
    uint32_t some_states = 0, all_states = UINT32_MAX; /* their bits, to tell whether there is only one */
    do { /* it selects, as mispredicted branches would be most of the search's time */
        int64_t cost = source->cost + connections[source->link];
        uint32_t state = state_after(source, class) & -(uint32_t)(cost <= most), is_out = !state;
        some_states |= state, all_states &= state | -is_out;
        best = MIN(best, (cost + is_out * 4 * UNLIMITED) * MOST_NODES + source->node);
    } while (++source < frontier->sources_end);
    if (!some_states) return;
    if (frontier->pruning.from_stem && !frontier->start != !!(class->flags & WHOLE_STEM)) return;
    int32_t previous = (int32_t)(best & (MOST_NODES - 1));
    int64_t lowest = (best - previous) / MOST_NODES;
    Node *node = new_node(*frontier->exit, frontier->viterbi);
    node->cost = lowest + edge.cost, node->rest = UNLIMITED, node->previous = previous, node->following = node->next = NONE;
    node->offers = class->offers, node->start = (uint16_t)frontier->start, node->state = (uint16_t)some_states;
    node->edge.cost = edge.cost, node->edge.forms = edge.forms, node->edge.class_number = edge.class_number;
    node->edge.end = edge.end, node->edge.source = edge.source, node->edge.number = edge.number;
    if (some_states == all_states) enlist(frontier->viterbi, edge.end);
    else add_states(frontier, node->edge, class, most);
    int64_t ceiling = lowest + edge.cost + frontier->pruning.beam;
    if (ceiling >= ceilings[edge.end] || !(class->offers & frontier->free_joint) || is_inside(frontier->viterbi->lattice.units, edge.end)) return;
    for (int at = edge.end, last = frontier->pruning.allowance == UNLIMITED ? MAX(at - 1, frontier->start) : frontier->start; at > last; at--) {
        ceilings[at] = MIN(ceilings[at], ceiling);
        ceiling -= frontier->pruning.allowance;
    }
}

/* Drop the nodes at the frontier, from `*link` on, that are above its ceiling, and make sources of the others. */
static ALWAYS_INLINE void keep_sources(Frontier *frontier, int32_t *link) {
    Viterbi *viterbi = frontier->viterbi;
    const Dictionary *dictionary = viterbi->lattice.dictionary;
    const int16_t *least_after = viterbi->lattice.costs->least_after;
    const int64_t ceiling = viterbi->ceilings[frontier->start];
    Node *nodes = viterbi->nodes.items;
    RESERVE(*frontier->exit, viterbi->sources, viterbi->nodes.count);
    Source *next = viterbi->sources.items + viterbi->sources.count;
    for (int32_t number = *link; number != NONE; number = nodes[number].next) {
        Node *node = &nodes[number];
        if (node->cost > ceiling) continue;
        uint32_t class_link = dictionary->classes[node->edge.class_number].link;
        *next++ = (Source){node->cost, states_after(dictionary, node->state), node->offers, class_link, number};
        frontier->offered |= node->offers;
        frontier->accepted |= dictionary->accepted[node->state];
        frontier->floor = MIN(frontier->floor, node->cost + least_after[class_link]);
        viterbi->last[frontier->start] = *link = number;
        link = &node->next;
    }
    *link = NONE;
    frontier->sources = viterbi->sources.items, frontier->sources_end = next;
    if ((viterbi->sources.count = next - frontier->sources) > MOST_SOURCES) FAIL(*frontier->exit, DAMAGED);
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
    price_guesses(lattice, costs);
    viterbi->nodes.count = 0;
    for (int at = 0; at <= length; at++) viterbi->first[at] = NONE, viterbi->ceilings[at] = UNLIMITED;
    for (const Start *start = starts; start < starts + count; start++) {
        Edge edge = {.class_number = dictionary->layout->start_classes[start->rule]};
        uint32_t offers = start->offers ? (uint32_t)start->offers : dictionary->classes[edge.class_number].offers;
        add_node(exit, viterbi, (Node){start->cost, UNLIMITED, NONE, NONE, NONE, offers, edge, 0, dictionary->layout->start_states[start->rule]});
    }
    uint32_t free_joint = dictionary->classes[dictionary->layout->end_class].needs;
    Frontier frontier = {(jmp_buf *)exit, viterbi, pruning, costs->connections.items, dictionary->layout->links, free_joint, 0, NULL, NULL, 0, 0, 0};
    for (int at = 0; at <= length; at++) {
        if (viterbi->first[at] == NONE) continue;
        viterbi->sources.count = 0;
        frontier.start = at, frontier.offered = 0, frontier.accepted = 0, frontier.floor = UNLIMITED;
        keep_sources(&frontier, &viterbi->first[at]);
        if (!viterbi->sources.count) continue;
        int32_t last = viterbi->last[at];
        if (frontier.offered & dictionary->empty_needs) visit_slot(lattice, 0, at, (Visit){add_edge, &frontier, viterbi->ceilings, frontier.floor});
        if (last != viterbi->last[at]) keep_sources(&frontier, &viterbi->nodes.items[last].next);
        if (at < length) visit_edges(lattice, at, (Visit){add_edge, &frontier, viterbi->ceilings, frontier.floor});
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
