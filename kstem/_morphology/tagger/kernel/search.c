#include "search.h"

#include <stdlib.h>

#define UNREACHED INT64_MAX
#define EACH_NODE(walk, number, list)                                                                                  \
    for (int32_t number = (list).head; number != NO_NODE; number = (walk)->nodes[number].next)

enum { FIRST_NODES = 256, MOST_NODES = 1 << 25 };
static const NodeList NO_NODES = {NO_NODE, NO_NODE};

static void enlist(Walk *walk, NodeList *list, int32_t number) {
    if (list->head == NO_NODE) list->head = number;
    else walk->nodes[list->tail].next = number;
    walk->nodes[number].next = NO_NODE, list->tail = number;
}

static bool append(Walk *walk, NodeList *list, Node node) {
    if (walk->count == walk->capacity) {
        size_t capacity = 2 * walk->count + FIRST_NODES;
        Node *nodes = walk->count < MOST_NODES ? realloc(walk->nodes, capacity * sizeof(Node)) : NULL;
        if (!nodes) return false;
        walk->nodes = nodes, walk->capacity = capacity;
    }
    walk->nodes[walk->count] = node;
    enlist(walk, list, (int32_t)walk->count++);
    return true;
}

bool open_walk(Walk *walk, const Model *model) {
    *walk = (Walk){.model = model, .ends = NO_NODES, .arrivals = malloc(model->states * sizeof(Arrival))};
    Node first = {.context.last = {model->marks.start, model->marks.start}, .previous = NO_NODE};
    return walk->arrivals && append(walk, &walk->ends, first);
}

void close_walk(Walk *walk) {
    free(walk->nodes);
    free(walk->at);
    free(walk->arrivals);
}

static Node *start_like(Walk *walk, const History *context) {
    EACH_NODE(walk, number, walk->starts) {
        const History *other = &walk->nodes[number].context;
        if (other->last.name == context->last.name && other->last.tag == context->last.tag &&
            other->group == context->group)
            return &walk->nodes[number];
    }
    return NULL;
}

bool start_token(Walk *walk, bool is_spaced, bool forgets) {
    walk->starts = NO_NODES;
    EACH_NODE(walk, number, walk->ends) {
        Node node = {.cost = walk->nodes[number].cost,
                     .gap = is_spaced ? walk->model->marks.spaced : walk->model->marks.joined,
                     .previous = number};
        if (!forgets) node.context = walk->nodes[number].context;
        Node *rival = start_like(walk, &node.context);
        if (!rival && !append(walk, &walk->starts, node)) return false;
        if (rival && node.cost < rival->cost) node.next = rival->next, *rival = node;
    }
    walk->ends = NO_NODES;
    return true;
}

static Arrival cheapest(const Walk *walk, NodeList list, uint32_t gap, Name to) {
    Arrival best = {UNREACHED, NO_NODE, 0};
    EACH_NODE(walk, number, list) {
        int64_t cost =
            walk->nodes[number].cost + connecting_cost(walk->model->costs, &walk->nodes[number].context, gap, to);
        if (cost < best.cost) best.cost = cost, best.node = number;
    }
    return best;
}

static int64_t own_cost(const FeatureCosts *costs, const Edge *edge) {
    int64_t cost = edge->cost;
    for (size_t n = 0; n < edge->name_count; n++)
        cost += cost_of(costs, costs->templates.morpheme, names_of(edge)[n].name, 0, 0);
    for (size_t n = 0; n < edge->trait_count; n++) cost += cost_of(costs, edge->traits[n], edge->group, 0, 0);
    return cost;
}

static bool arrive(Walk *walk, NodeList *list, Arrival arrival, const Edge *edge, void *label) {
    const Model *model = walk->model;
    const Name *names = names_of(edge);
    History context = walk->nodes[arrival.node].context;
    if (walk->nodes[arrival.node].gap == model->marks.spaced) arrival.cost += starting_cost(model->costs, names[0]);
    for (size_t n = 0; n < edge->name_count; n++) {
        if (n) arrival.cost += connecting_cost(model->costs, &context, model->marks.joined, names[n]);
        arrival.cost += distant_cost(model->costs, &context, names[n]);
        context.earlier = context.last, context.last = names[n], context.group = edge->group;
    }
    Joint joint = {arrival.state, edge->kind.link, edge->kind.offers};
    return append(walk, list, (Node){arrival.cost, context, model->marks.joined, joint, arrival.node, NO_NODE, label});
}

bool add_only_reading(Walk *walk, const Edge *edge, void *label) {
    Arrival arrival = cheapest(walk, walk->starts, walk->nodes[walk->starts.head].gap, names_of(edge)[0]);
    arrival.cost += own_cost(walk->model->costs, edge);
    return arrive(walk, &walk->ends, arrival, edge, label);
}

bool start_lattice(Walk *walk, size_t rule, size_t units) {
    NodeList *at = realloc(walk->at, (units + 1) * sizeof(NodeList));
    if (!at) return false;
    walk->at = at, walk->units = units, walk->group = SIZE_MAX;
    for (size_t n = 0; n <= units; n++) at[n] = NO_NODES;
    for (size_t n = 0; n < walk->model->start_count; n++) {
        const Start *start = &walk->model->starts[n];
        if (start->rule != rule) continue;
        EACH_NODE(walk, number, walk->starts) {
            Node node = walk->nodes[number];
            node.joint = start->joint, node.cost += start->cost;
            if (!append(walk, at, node)) return false;
        }
    }
    return true;
}

static inline int64_t connection(const Model *model, Joint joint, const Kind *kind) {
    return model->connections[kind->link * model->links + joint.link];
}

/* The cheapest way over the edge into each state. */
bool add_edge(Walk *walk, size_t start, const Edge *edge, void *label, int64_t extra_cost) {
    const Model *model = walk->model;
    size_t group = 2 * start + (edge->length > 0), count = 0;
    if (walk->group != group)
        walk->group = group, walk->last_source = walk->at[start].tail; /* so that no empty edge follows another */
    EACH_NODE(walk, number, walk->at[start]) {
        if (number > walk->last_source) break;
        const Node *node = &walk->nodes[number];
        uint16_t state = node->joint.offers & edge->kind.needs
                             ? model->automaton[node->joint.state * model->symbols + edge->kind.symbol]
                             : 0;
        if (!state) continue;
        int64_t cost = node->cost + connection(model, node->joint, &edge->kind) +
                       connecting_cost(model->costs, &node->context, node->gap, names_of(edge)[0]);
        size_t n = 0;
        while (n < count && walk->arrivals[n].state != state) n++;
        if (n == count || cost < walk->arrivals[n].cost) walk->arrivals[n] = (Arrival){cost, number, state};
        count += n == count;
    }
    if (count) extra_cost += own_cost(model->costs, edge);
    for (size_t n = 0; n < count; n++) {
        walk->arrivals[n].cost += extra_cost;
        if (!arrive(walk, &walk->at[start + edge->length], walk->arrivals[n], edge, label)) return false;
    }
    return true;
}

void finish_lattice(Walk *walk, uint32_t ahead) {
    const Model *model = walk->model;
    int64_t lowest = UNREACHED;
    EACH_NODE(walk, number, walk->at[walk->units]) {
        Node *node = &walk->nodes[number];
        bool may_end = model->final[node->joint.state] && node->joint.offers & model->end.needs;
        node->cost = may_end ? node->cost + connection(model, node->joint, &model->end) +
                                   closing_cost(model->costs, node->context.last, ahead)
                             : UNREACHED;
        if (node->cost < lowest) lowest = node->cost;
    }
    for (int32_t number = walk->at[walk->units].head, next; lowest != UNREACHED && number != NO_NODE; number = next) {
        next = walk->nodes[number].next;
        if (walk->nodes[number].cost <= lowest + model->beam) enlist(walk, &walk->ends, number);
    }
}

int32_t best_end(const Walk *walk) {
    const Model *model = walk->model;
    return cheapest(walk, walk->ends, model->marks.spaced, (Name){model->marks.end, model->marks.end}).node;
}
