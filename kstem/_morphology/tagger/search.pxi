# The cheapest path through a sentence. The twin of search.py.

cdef enum:
    MOST_ARRIVALS = 64

cdef struct Node:
    int64_t cost
    Context context
    uint32_t gap  # before the next morpheme
    Joint joint
    int32_t previous
    int32_t next  # in the same list, or -1
    PyObject* edge  # NULL at the start of a token

cdef struct NodeList:
    int32_t head
    int32_t tail

cdef struct Arrival:
    int64_t cost
    int32_t node
    uint16_t state


@cython.final
@cython.no_gc
cdef class Packed:
    """An Edge in C."""

    cdef Kind kind
    cdef int64_t cost
    cdef int length, count, feature_count
    cdef uint32_t group
    cdef Name* names
    cdef uint64_t* features

    def __cinit__(self, edge, Grammar grammar not None):
        cdef tuple names = tuple(edge.names), features = tuple(edge.traits)
        cdef int n
        untracked((names, features, edge.morphemes))
        self.count, self.feature_count = len(names), len(features)
        self.names = <Name*>calloc(self.count + 1, sizeof(Name))
        self.features = <uint64_t*>calloc(self.feature_count + 1, sizeof(uint64_t))
        if not self.names or not self.features:
            raise MemoryError
        grammar.read_kind(edge.kind, &self.kind)
        self.cost, self.group, self.length = edge.cost, edge.group, edge.length
        for n in range(self.count):
            self.names[n].name, self.names[n].tag = names[n]
        for n in range(self.feature_count):
            self.features[n] = <uint64_t>features[n] | feature(0, self.group, 0, 0)

    def __dealloc__(self):
        free(self.names)
        free(self.features)


@cython.final
cdef class Search:
    cdef Grammar grammar
    cdef CostTable costs
    cdef bint across_spaces
    cdef uint32_t joined, spaced, start, end
    cdef int64_t beam

    def __cinit__(self, edges, CostTable costs not None, bint across_spaces):
        self.grammar, self.costs, self.across_spaces = Grammar(edges.tables), costs, across_spaces
        self.joined, self.spaced, self.start, self.end = Marks.of(edges.names)
        self.beam = search.BEAM

    def best(self, tokens, gold=None, int64_t pull=0):
        cdef tuple held = tuple(tokens)  # and with them every edge that a node points to
        cdef Walk walk = Walk(self)
        cdef Py_ssize_t number
        cdef bint spaced
        cdef uint32_t ahead
        for number in range(len(held)):
            lattice, spaced = field(held[number], 0), field(held[number], 1)
            untracked(lattice)
            walk.start_token(self.spaced if spaced else self.joined, spaced and number and not self.across_spaces)
            if field(lattice, 2):
                ahead = field(held[number + 1], 2) if number + 1 < len(held) else self.end
                walk.close(walk.through(lattice, gold[number] if gold else None, pull), ahead * self.across_spaces)
            else:
                walk.after(field(field(lattice, 3), 0))
        return walk.trace()


cdef inline object field(record, Py_ssize_t number):
    """Of a tuple, or of a named one."""
    if not isinstance(record, tuple) or number >= len(<tuple>record):
        raise TypeError("expected a longer tuple")
    return (<tuple>record)[number]


@cython.final
@cython.no_gc
cdef class Walk:
    cdef Search search
    cdef Grammar grammar
    cdef CostTable costs
    cdef Node* nodes
    cdef int32_t size, capacity
    cdef NodeList ends  # of the token before
    cdef NodeList starts
    cdef NodeList at[MOST_UNITS + 1]

    def __cinit__(self, Search search not None):
        cdef Context context = Context(search.start, search.start, 0, 0, 0)
        self.search, self.grammar, self.costs = search, search.grammar, search.costs
        self.ends = NodeList(-1, -1)
        self.append(&self.ends, Node(0, context, 0, Joint(0, 0, 0), -1, -1, NULL))

    def __dealloc__(self):
        free(self.nodes)

    cdef inline Packed packed(self, edge):
        found = edge.packed
        if found is None:
            found = edge.packed = Packed(edge, self.grammar)
            if PyObject_GC_IsTracked(edge):
                PyObject_GC_UnTrack(<void*>edge)
        return <Packed?>found

    cdef inline int append(self, NodeList* nodes, Node node) except -1:
        self.nodes = <Node*>with_room(self.nodes, self.size, &self.capacity, sizeof(Node))
        self.nodes[self.size] = node
        self.enlist(nodes, self.size)
        self.size += 1
        return 0

    cdef inline void enlist(self, NodeList* nodes, int32_t number) noexcept:
        if nodes.head < 0:
            nodes.head = number
        else:
            self.nodes[nodes.tail].next = number
        self.nodes[number].next, nodes.tail = -1, number

    cdef int start_token(self, uint32_t gap, bint forgets) except -1:
        """Start from the cheapest path for each last morpheme."""
        cdef int32_t number = self.ends.head, other
        cdef Context context
        cdef Node* node
        self.starts = NodeList(-1, -1)
        while number >= 0:
            context = Context(0, 0, 0, 0, 0) if forgets else self.nodes[number].context
            other = self.starts.head
            while other >= 0:
                node = &self.nodes[other]
                if (node.context.name, node.context.tag, node.context.group) == (context.name, context.tag, context.group):
                    if self.nodes[number].cost < node.cost:
                        node.cost, node.context, node.previous = self.nodes[number].cost, context, number
                    break
                other = node.next
            if other < 0:
                self.append(&self.starts, Node(self.nodes[number].cost, context, gap, Joint(0, 0, 0), number, -1, NULL))
            number = self.nodes[number].next
        self.ends = NodeList(-1, -1)
        return 0

    cdef Arrival cheapest(self, const NodeList* nodes, uint32_t gap, Name to) noexcept:
        cdef int32_t number = nodes.head
        cdef Arrival best = Arrival(UNREACHED, number, 0)
        cdef int64_t cost
        while number >= 0:
            cost = self.nodes[number].cost + self.costs.connecting(&self.nodes[number].context, gap, to)
            if cost < best.cost:
                best.cost, best.node = cost, number
            number = self.nodes[number].next
        return best

    cdef int after(self, edge) except -1:
        """The one path through a token that has one reading."""
        cdef Packed packed = self.packed(edge)
        cdef Arrival arrival = self.cheapest(&self.starts, self.nodes[self.starts.head].gap, packed.names[0])
        arrival.cost += self.own_cost(packed)
        return self.arrive(&self.ends, arrival, packed, <PyObject*>edge)

    cdef inline int64_t own_cost(self, Packed packed) noexcept:
        cdef int64_t cost = packed.cost
        cdef int n
        for n in range(packed.count):
            cost += self.costs.cost(feature(MORPHEME, packed.names[n].name, 0, 0))
        for n in range(packed.feature_count):
            cost += self.costs.cost(packed.features[n])
        return cost

    cdef inline int arrive(self, NodeList* nodes, Arrival arrival, Packed packed, PyObject* edge) except -1:
        cdef Context context = self.nodes[arrival.node].context
        cdef Joint joint = Joint(arrival.state, packed.kind.link, packed.kind.offers)
        cdef int n
        if self.nodes[arrival.node].gap == self.search.spaced:
            arrival.cost += self.costs.starting(packed.names[0])
        for n in range(packed.count):
            if n:
                arrival.cost += self.costs.connecting(&context, self.search.joined, packed.names[n])
            arrival.cost += self.costs.distant(&context, packed.names[n])
            context = Context(packed.names[n].name, packed.names[n].tag, packed.group, context.name, context.tag)
        return self.append(nodes, Node(arrival.cost, context, self.search.joined, joint, arrival.node, -1, edge))

    cdef int extend(self, int start, int32_t last, Packed packed, PyObject* edge, int64_t extra_cost) except -1:
        """The cheapest way over an edge into each state, from a unit's nodes up to `last`."""
        cdef Arrival found[MOST_ARRIVALS]
        cdef int32_t number = self.at[start].head
        cdef int count = 0, n
        cdef const Node* node
        cdef uint16_t state
        cdef int64_t cost
        while 0 <= number <= last:
            node = &self.nodes[number]
            state = self.grammar.next_state(node.joint, &packed.kind)
            if state:
                cost = node.cost + self.grammar.connection(node.joint, &packed.kind)
                cost += self.costs.connecting(&node.context, node.gap, packed.names[0])
                n = 0
                while n < count and found[n].state != state:
                    n += 1
                if n < MOST_ARRIVALS and (n == count or cost < found[n].cost):
                    found[n] = Arrival(cost, number, state)
                    count += n == count
            number = node.next
        cost = extra_cost + self.own_cost(packed) if count else 0
        for n in range(count):
            found[n].cost += cost
            self.arrive(&self.at[start + packed.length], found[n], packed, edge)
        return 0

    cdef int begin(self, const Starts* starts, int count) except -1:
        cdef int32_t number
        cdef Node node
        cdef int n
        for n in range(count + 1):
            self.at[n] = NodeList(-1, -1)
        for n in range(starts.count):
            number = self.starts.head
            while number >= 0:
                node = self.nodes[number]
                number, node.joint, node.cost = node.next, starts.joints[n], node.cost + starts.costs[n]
                self.append(&self.at[0], node)
        return 0

    cdef int through(self, lattice, gold, int64_t pull) except -1:
        """Make the paths through a run of Hangul. Returns its number of units."""
        cdef tuple starts = field(lattice, 2), edges = field(lattice, 3)
        cdef Py_ssize_t count = len(field(lattice, 0)), number
        cdef int start, group = -1, n
        cdef int32_t last = -1
        cdef int64_t steering
        cdef Packed packed
        if count > MOST_UNITS or len(starts) != len(edges):
            raise ValueError("not a lattice")
        self.begin(self.grammar.starts_of(field(lattice, 1)), count)
        for number in range(len(edges)):
            start, edge, steering = starts[number], edges[number], 0
            packed = self.packed(edge)
            if not 0 <= start <= count or not 0 <= packed.length <= count - start:
                raise self.grammar.file.error("damaged: the tagger's entries do not fit")
            if group != 2 * start + (packed.length > 0):  # so that no empty edge follows another
                group, last = 2 * start + (packed.length > 0), self.at[start].tail
            for n in range(packed.count if gold is not None else 0):
                if packed.names[n].name not in gold:
                    steering += pull * (1 + edge.morphemes[n].length)
            self.extend(start, last, packed, <PyObject*>edge, steering)
        return count

    cdef int close(self, int count, uint32_t ahead) except -1:
        cdef int32_t number = self.at[count].head, following
        cdef int64_t lowest = UNREACHED, cost
        cdef Node* node
        while number >= 0:
            node = &self.nodes[number]
            cost = self.grammar.closing_cost(node.joint)
            node.cost = cost if cost == UNREACHED else node.cost + cost + self.costs.closing(&node.context, ahead)
            lowest, number = min(lowest, node.cost), node.next
        if lowest == UNREACHED:
            raise self.grammar.file.error("damaged: the tagger's entries do not fit")
        number = self.at[count].head
        while number >= 0:
            following = self.nodes[number].next
            if self.nodes[number].cost <= lowest + self.search.beam:
                self.enlist(&self.ends, number)
            number = following
        return 0

    cdef list trace(self):
        cdef int32_t number = self.cheapest(&self.ends, self.search.spaced, Name(self.search.end, self.search.end)).node
        cdef list path = [], edges = []
        while number > 0:
            if self.nodes[number].edge:
                edges.append(<object>self.nodes[number].edge)
            else:
                edges.reverse()
                path.append(edges)
                edges = []
            number = self.nodes[number].previous
        path.reverse()
        return path
