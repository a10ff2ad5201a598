# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""One pass of AdaGrad on a conditional random field over the word lattice.

A label does not name one path: it says, for each unit, which groups of pieces may cover it. The
gradient moves probability from all the paths to those that the label allows. Costs are in nats.

The kernel lists the edges. There are two tasks, reading a word and splitting a noun. They share
the entries' costs, and each has its own connections and guesser.
"""

from libc.math cimport exp, fabs, sqrt
from libc.stdint cimport int32_t, uint8_t, uint16_t, uint32_t, uint64_t
from libc.stdlib cimport free, malloc

cdef extern from *:
    """
    #include "dictionary.c"
    #include "lattice.c"
    #include "program.c"
    #include "tables.c"
    /* With no user's entries nothing is allocated, so nothing can fail. */
    static jmp_buf no_failure;
    static const Outlook ANY_EDGE = {UINT32_MAX, UINT64_MAX};
    """
    enum: OPEN_SYLLABLES, LONGEST_GUESS, MOST_LISTED "MOST_EDGES", GUESSED_EDGE
    ctypedef struct Costs:
        pass
    ctypedef struct Dictionary:
        Costs costs, split_costs
    ctypedef struct Lattice:
        pass
    ctypedef struct Span:
        const uint16_t* at
        size_t length
    ctypedef struct Listed "Edge":
        uint32_t forms  # here, the piece's row
        uint16_t class_number, end
        uint8_t source, number
    ctypedef struct ListedNode "Node":
        Listed edge
    ctypedef struct Outlook:
        pass
    ctypedef const void* SectionReader(void* file, const char* name, size_t* size) noexcept
    void* no_failure
    int open_dictionary(Dictionary* dictionary, SectionReader* read, void* file)
    void close_dictionary(Dictionary* dictionary)
    void open_lattice(void* exit, Lattice* lattice, const Dictionary* dictionary, Span units)
    void price_guesses(Lattice* lattice, const Costs* costs)
    Outlook ANY_EDGE
    ListedNode* list_empty_edges(const Lattice* lattice, int start, Outlook outlook, ListedNode* nodes)
    ListedNode* list_edges(const Lattice* lattice, int start, Outlook outlook, ListedNode* nodes)

cdef enum:
    MOST_UNITS = 48
    MOST_NODES = 8192
    MOST_EDGES = 8192
    MOST_ARCS = 200000
    # Columns of `kinds`, and of `pieces`
    SYMBOL = 0
    NEEDS = 1
    OFFERS = 2
    GENERAL = 3
    PARTICULAR = 4
    GLUES = 5
    KIND = 0
    OWN_WEIGHT = 1
    SHARED_WEIGHT = 2
    GROUP = 3
    LEMMA = 4
    IS_SHORT = 5
    # Columns of `units`, and of `examples`
    CODE = 0
    GROUPS = 1
    CUT = 2
    SYLLABLE = 3
    PAIR = 4
    LEMMAS = 5
    FIRST_UNIT = 0
    UNIT_COUNT = 1
    START_STATE = 2
    START_KIND = 3
    TASK = 4
    NOUN = 1  # the group
    SPLITTING = 1  # the task
    # Bits of GLUES
    TO_NEXT = 1
    TO_PREVIOUS = 2
    # Bits of CUT
    NO_CUT = 1
    NO_GUESS_ACROSS = 2
    SAME_TERM = 4
    NEW_TERM = 8

cdef double HOPELESS = 1e-6  # of the likeliest node at its unit
cdef double NEGLIGIBLE = 1e-3  # a gradient

cdef struct Node:
    int state
    int kind
    int next
    bint empty
    int at
    int link  # the last class that followed it, and the odds of that connection
    double link_odds
    double forward[2]  # over all paths, and over the allowed ones
    double backward[2]

cdef struct Features:
    int weights[LONGEST_GUESS + 4]
    int count
    bint allowed
    double gradient

cdef struct Arc:
    int source
    int target
    int edge
    bint allowed
    double odds


cdef const void* read_section(void* sections, const char* name, size_t* size) noexcept:
    cdef bytes content = (<dict>sections).get(name.decode(), b"")
    size[0] = len(content)
    return <const char*>content


cdef class Trainer:
    cdef public object arrays
    cdef dict sections
    cdef Dictionary dictionary
    cdef Lattice lattice
    cdef int32_t[:, ::1] pieces, kinds, automaton, units, examples, guess_weights
    cdef int32_t[::1] final, guess_groups
    cdef float[::1] costs, hiding, unseen, weights, squares
    cdef int links, end_kind, syllables, pairs
    cdef Node* nodes
    cdef Features* edges
    cdef Arc* arcs
    cdef int node_count, edge_count, arc_count
    cdef int first[MOST_UNITS + 1]
    cdef uint64_t listed_ends  # a bit for each unit where an allowed listed noun from here ends
    cdef uint64_t random
    cdef double rate
    cdef int task, base, count  # of the example at hand
    cdef bint hides

    def __cinit__(self, dict arrays, int links, int end_kind, int syllables, int pairs):
        """The weights start with links * links connections for each task. `guess_weights` says where each guess's begin."""
        self.sections, self.pieces = arrays["sections"], arrays["pieces"]
        if open_dictionary(&self.dictionary, read_section, <void*>self.sections):
            raise ValueError("the kernel cannot open the model's tables")
        self.kinds, self.automaton, self.final = arrays["kinds"], arrays["automaton"], arrays["final"]
        self.units, self.examples = arrays["units"], arrays["examples"]
        self.guess_groups = arrays["guess_groups"]
        self.guess_weights, self.costs, self.hiding = arrays["guess_weights"], arrays["costs"], arrays["hiding"]
        self.weights, self.squares = arrays["weights"], arrays["squares"]
        self.unseen = arrays["unseen"]
        self.links, self.end_kind, self.syllables, self.pairs = links, end_kind, syllables, pairs
        self.nodes = <Node*>malloc(MOST_NODES * sizeof(Node))
        self.edges = <Features*>malloc(MOST_EDGES * sizeof(Features))
        self.arcs = <Arc*>malloc(MOST_ARCS * sizeof(Arc))
        if not (self.nodes and self.edges and self.arcs):
            raise MemoryError
        self.random = 1

    def __dealloc__(self):
        close_dictionary(&self.dictionary)
        free(self.nodes)
        free(self.edges)
        free(self.arcs)

    def train(self, int32_t[::1] order, double rate):
        """Returns the mean probability of the label, and the share of labels that no path fits."""
        cdef double total = 0, probability
        cdef int unreachable = 0, n
        self.rate, self.hides = rate, True
        for n in range(order.shape[0]):
            self.build(order[n])
            probability = self.learn()
            total += probability
            unreachable += probability == 0
        return total / max(1, order.shape[0] - unreachable), unreachable / <double>order.shape[0]

    def best_path(self, int example):
        """The end and the kind of each piece on the cheapest path."""
        cdef int n
        cdef Arc* arc
        self.hides = False
        self.build(example)
        best = {0: (1.0, ())}
        for n in range(self.arc_count):
            arc = &self.arcs[n]
            odds, path = best.get(arc.source, (0.0, ()))
            if odds * arc.odds > best.get(arc.target, (0.0,))[0]:
                best[arc.target] = odds * arc.odds, (*path, (self.nodes[arc.target].at, self.nodes[arc.target].kind))
        return [step for step in best.get(1, (0, ()))[1] if step[1] != self.end_kind]

    cdef inline double uniform(self) noexcept:
        self.random = self.random * 6364136223846793005ULL + 1442695040888963407ULL
        return (self.random >> 40) / 16777216.0

    cdef inline int node(self, int at, int state, int kind, bint empty) noexcept:
        cdef int n = self.first[at]
        while n >= 0:
            if self.nodes[n].state == state and self.nodes[n].kind == kind:
                return n
            n = self.nodes[n].next
        n = self.node_count
        self.node_count += 1
        self.nodes[n].state, self.nodes[n].kind, self.nodes[n].empty = state, kind, empty
        self.nodes[n].at, self.nodes[n].link = at, -1
        self.nodes[n].next, self.first[at] = self.first[at], n
        self.nodes[n].forward[0] = self.nodes[n].forward[1] = 0
        self.nodes[n].backward[0] = self.nodes[n].backward[1] = 0
        return n

    cdef inline int link_weight(self, int left, int right, int which) noexcept:
        cdef int row = self.task * self.links + self.kinds[left, GENERAL + which // 2]
        return row * self.links + self.kinds[right, GENERAL + which % 2]

    cdef inline bint agrees(self, int at, int left, int right) noexcept:
        """Whether the label lets these two kinds meet here. An affix leaves no cut between terms."""
        cdef int cut = self.units[self.base + at, CUT] if at < self.count else 0
        cdef bint glued = self.kinds[left, GLUES] & TO_NEXT or self.kinds[right, GLUES] & TO_PREVIOUS
        return not cut & (NEW_TERM if glued else SAME_TERM)

    cdef void prune(self, int at) noexcept:
        cdef double every = 0, allowed = 0
        cdef int n = self.first[at]
        cdef int* link = &self.first[at]
        while n >= 0:
            every, allowed = max(every, self.nodes[n].forward[0]), max(allowed, self.nodes[n].forward[1])
            n = self.nodes[n].next
        while link[0] >= 0:
            n = link[0]
            if self.nodes[n].forward[0] > HOPELESS * every or self.nodes[n].forward[1] > HOPELESS * allowed:
                link = &self.nodes[n].next
            else:
                link[0] = self.nodes[n].next

    cdef void connect(self, int start, int end, int kind, double cost) noexcept:
        """Add the arcs of the edge that has just been filled in. An `end` of -1 closes the word."""
        cdef Features* edge = &self.edges[self.edge_count]
        cdef int source = self.first[start], state, target, which, before = self.arc_count
        cdef double total, odds = 0
        cdef bint allowed
        cdef Node* node
        for which in range(edge.count):
            cost += self.weights[edge.weights[which]]
        while source >= 0 and self.arc_count < MOST_ARCS and self.node_count < MOST_NODES:
            node = &self.nodes[source]
            if self.kinds[node.kind, OFFERS] & self.kinds[kind, NEEDS] and not (start == end and node.empty):
                state = self.final[node.state] if end < 0 else self.automaton[node.state, self.kinds[kind, SYMBOL]]
                if state:
                    target = 1 if end < 0 else self.node(end, state, kind, start == end)
                    if node.link != self.kinds[kind, PARTICULAR]:
                        total = 0
                        for which in range(4):
                            total += self.weights[self.link_weight(node.kind, kind, which)]
                        node.link, node.link_odds = self.kinds[kind, PARTICULAR], exp(-total)
                    if odds == 0:
                        odds = exp(-cost)
                    allowed = edge.allowed and self.agrees(start, node.kind, kind)
                    self.arcs[self.arc_count] = Arc(source, target, self.edge_count, allowed, odds * node.link_odds)
                    self.nodes[target].forward[0] += node.forward[0] * self.arcs[self.arc_count].odds
                    if allowed:
                        self.nodes[target].forward[1] += node.forward[1] * self.arcs[self.arc_count].odds
                    self.arc_count += 1
            source = node.next
        edge.gradient = 0
        if self.arc_count > before and self.edge_count + 1 < MOST_EDGES:
            self.edge_count += 1

    cdef inline bint may_end(self, int end) noexcept:
        return end == self.count or not self.units[self.base + end, CUT] & NO_CUT

    cdef void add_listed(self, int start, int end, int piece) noexcept:
        cdef int at, groups = self.pieces[piece, GROUP], lemma = self.pieces[piece, LEMMA]
        cdef int32_t* lemmas = &self.units[self.base + min(start, self.count - 1), LEMMAS]
        cdef Features* edge = &self.edges[self.edge_count]
        cdef double cost
        if self.task == SPLITTING and end - start == self.count:  # a listed noun is never searched
            return
        for at in range(start, end):
            groups &= self.units[self.base + at, GROUPS]
        edge.allowed = groups != 0 and self.may_end(end) and (lemma < 0 or lemmas[0] < 0 or lemma in (lemmas[0], lemmas[1]))
        # The lexicon was made from these examples. Hiding some of it leaves words to guess,
        # and `unseen` takes this example out of an entry's count.
        if self.hides and edge.allowed and self.uniform() < self.hiding[piece]:
            return
        if edge.allowed and self.pieces[piece, GROUP] == NOUN:
            self.listed_ends |= 1ULL << end
        edge.weights[0], edge.weights[1] = self.pieces[piece, SHARED_WEIGHT], self.pieces[piece, OWN_WEIGHT]
        edge.count, cost = 2, self.costs[piece] + (self.hides and edge.allowed) * self.unseen[piece]
        if self.task == SPLITTING and not self.pieces[piece, IS_SHORT]:  # it takes these costs as they are
            edge.count, cost = 0, cost + self.weights[edge.weights[0]] + self.weights[edge.weights[1]]
        self.connect(start, end, self.pieces[piece, KIND], cost)

    cdef void add_guess(self, int start, int end, int guess, int kind) noexcept:
        cdef int weights = self.guess_weights[self.task, guess], lengths = weights + 3 * self.syllables
        cdef int seen[LONGEST_GUESS]
        cdef int at, n, length = 0, pair = -1, groups = self.guess_groups[guess]
        cdef Features* edge = &self.edges[self.edge_count]
        for at in range(self.base + start, self.base + end):
            if self.units[at, CODE] <= OPEN_SYLLABLES:
                groups &= 0 if length and self.units[at, CUT] & NO_GUESS_ACROSS else self.units[at, GROUPS]
                seen[length], pair = self.units[at, SYLLABLE], self.units[at, PAIR]
                length += 1
        # Not where a listed noun is allowed, or those would never earn their keep.
        edge.allowed = groups != 0 and self.may_end(end) and not self.listed_ends >> end & 1
        edge.weights[0], edge.weights[1] = lengths + length, weights + seen[0]
        edge.weights[2], edge.count = weights + 2 * self.syllables + seen[length - 1], 3
        for n in range(1, length - 1):
            edge.weights[edge.count] = weights + self.syllables + seen[n]
            edge.count += 1
        if length > 1 and pair >= 0:
            edge.weights[edge.count] = lengths + LONGEST_GUESS + 1 + pair
            edge.count += 1
        self.connect(start, end, kind, 0)

    cdef void add_edges(self, int start) noexcept:
        cdef ListedNode nodes[2 * MOST_LISTED]
        cdef ListedNode* end = list_empty_edges(&self.lattice, start, ANY_EDGE, nodes)
        cdef Listed listed
        cdef int n, count = list_edges(&self.lattice, start, ANY_EDGE, end) - &nodes[0]
        self.listed_ends = 0
        for n in range(count):
            listed = nodes[n].edge
            if listed.source == GUESSED_EDGE:
                self.add_guess(start, listed.end, listed.number, listed.class_number)
            elif listed.forms < <uint32_t>self.pieces.shape[0]:
                self.add_listed(start, listed.end, listed.forms)

    cdef void build(self, int example) noexcept:
        """Node 0 is the start and node 1 the end. Arcs are made in topological order."""
        cdef int base = self.examples[example, FIRST_UNIT], count = self.examples[example, UNIT_COUNT], at
        cdef uint16_t codes[MOST_UNITS + 1]
        self.base, self.count, self.task = base, count, self.examples[example, TASK]
        for at in range(count):
            codes[at] = self.units[base + at, CODE]
        codes[count] = 0
        open_lattice(no_failure, &self.lattice, &self.dictionary, Span(&codes[0], count))
        price_guesses(&self.lattice, &self.dictionary.split_costs if self.task == SPLITTING else &self.dictionary.costs)
        self.node_count = self.edge_count = self.arc_count = 0
        for at in range(MOST_UNITS + 1):
            self.first[at] = -1
        self.node(0, self.examples[example, START_STATE], self.examples[example, START_KIND], False)
        self.node(MOST_UNITS, 0, self.end_kind, False)
        self.nodes[0].forward[0] = self.nodes[0].forward[1] = 1
        for at in range(count + 1):
            if self.first[at] >= 0:
                self.prune(at)
                self.add_edges(at)
        self.edges[self.edge_count].count, self.edges[self.edge_count].allowed = 0, True
        self.connect(count, -1, self.end_kind, 0)

    cdef inline void update(self, int weight, double gradient) noexcept:
        self.squares[weight] += gradient * gradient
        self.weights[weight] += self.rate * gradient / sqrt(self.squares[weight])

    cdef double learn(self) noexcept:
        cdef double every = self.nodes[1].forward[0], allowed = self.nodes[1].forward[1], share
        cdef Node* source
        cdef Node* target
        cdef Arc* arc
        cdef int n, which
        if allowed < 1e-280:
            return 0
        if allowed > 0.9995 * every:
            return allowed / every
        self.nodes[1].backward[0], self.nodes[1].backward[1] = 1 / every, 1 / allowed
        for n in range(self.arc_count - 1, -1, -1):
            arc = &self.arcs[n]
            source, target = &self.nodes[arc.source], &self.nodes[arc.target]
            source.backward[0] += arc.odds * target.backward[0]
            share = source.forward[0] * arc.odds * target.backward[0]
            if arc.allowed:
                source.backward[1] += arc.odds * target.backward[1]
                share -= source.forward[1] * arc.odds * target.backward[1]
            self.edges[arc.edge].gradient += share
            if fabs(share) > NEGLIGIBLE:
                for which in range(4):
                    self.update(self.link_weight(source.kind, target.kind, which), share / 2)
        for n in range(self.edge_count):
            if fabs(self.edges[n].gradient) > NEGLIGIBLE:
                for which in range(self.edges[n].count):
                    self.update(self.edges[n].weights[which], self.edges[n].gradient)
        return allowed / every
