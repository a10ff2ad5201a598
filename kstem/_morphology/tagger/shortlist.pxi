# The pieces of a run of Hangul that lie on a path near its cheapest. The twin of shortlist.py.

cdef enum:
    LISTED_PIECE, GUESSED_PIECE, GIVEN_PIECE
    NAME_GUESS = 1

cdef struct Piece:
    int64_t cost
    uint32_t number
    uint16_t start
    uint16_t end
    uint8_t source
    bint is_near

cdef struct Junction:  # a node of the engine's lattice
    int64_t before  # the cheapest way to it
    int64_t remaining  # and from it to the end
    Joint joint
    int32_t next  # at the same unit, or -1

cdef struct Arc:
    int64_t before
    int64_t cost
    int32_t source
    int32_t target
    int32_t piece


@cython.final
cdef class Shortlister:
    cdef Grammar grammar
    cdef bint guesses
    cdef int64_t margin, guess_margin

    def __cinit__(self, dictionary, tables, bint guesses):
        self.grammar, self.guesses = Grammar(tables), guesses
        self.margin, self.guess_margin = shortlist.MARGIN, shortlist.GUESS_MARGIN

    def pieces(self, str run not None, rule, given, int64_t beam):
        cdef Graph graph = Graph(self.grammar, run, rule)
        graph.beam = beam
        graph.explore(given, self.guesses)
        return graph.near_cheapest(self.margin, self.guess_margin)


@cython.final
@cython.no_gc
cdef class Graph:
    cdef Grammar grammar
    cdef Tables tables
    cdef int count, syllable_count
    cdef uint16_t codes[MOST_UNITS + 1]
    cdef uint16_t syllables[WINDOW]
    cdef int32_t first[MOST_UNITS + 1]  # junction at each unit, or -1
    cdef int64_t lowest[MOST_UNITS + 1]  # cost of reaching each unit, by a piece that is not empty
    cdef int64_t beam
    cdef int noun_from[MOST_UNITS + 1]  # the latest start of a listed noun that ends here
    cdef Piece* pieces
    cdef Junction* junctions
    cdef Arc* arcs
    cdef int32_t piece_count, piece_room, junction_count, junction_room, arc_count, arc_room
    cdef int32_t sources  # the first junction that pieces now leave from

    def __cinit__(self, Grammar grammar not None, str run not None, rule):
        cdef const Starts* starts = grammar.starts_of(rule)
        cdef Py_UCS4 character
        cdef int n, syllable
        self.grammar, self.tables = grammar, grammar.tables
        for character in run:
            syllable = <int>character - FIRST_SYLLABLE
            if not 0 <= syllable < SYLLABLES or self.syllable_count == WINDOW:
                raise ValueError("not a run of Hangul")
            self.syllables[self.syllable_count] = syllable
            self.syllable_count += 1
            self.codes[self.count] = syllable // 28 + 1
            self.codes[self.count + 1] = OPEN_SYLLABLES + syllable % 28
            self.count += 2 if syllable % 28 else 1
        self.codes[self.count] = 0
        for n in range(self.count + 1):
            self.first[n] = self.noun_from[n] = -1
            self.lowest[n] = UNREACHED
        for n in range(starts.count):
            self.reach(0, starts.joints[n], starts.costs[n])
            self.lowest[0] = min(self.lowest[0], starts.costs[n])

    def __dealloc__(self):
        free(self.pieces)
        free(self.junctions)
        free(self.arcs)

    cdef inline int32_t reach(self, int at, Joint joint, int64_t cost) except -1:
        cdef int32_t number = self.first[at]
        cdef Junction* junction
        while number >= 0:
            junction = &self.junctions[number]
            if (junction.joint.link, junction.joint.state, junction.joint.offers) == (joint.link, joint.state, joint.offers):
                junction.before = min(junction.before, cost)
                return number
            number = junction.next
        number = self.junction_count
        self.junctions = <Junction*>with_room(self.junctions, number, &self.junction_room, sizeof(Junction))
        self.junctions[number] = Junction(cost, UNREACHED, joint, self.first[at])
        self.first[at], self.junction_count = number, number + 1
        return number

    cdef int add(self, int start, int end, uint8_t source, uint32_t number, const Kind* kind, int64_t cost) except -1:
        cdef int32_t at = self.sources, arcs = self.arc_count
        cdef const Junction* junction
        cdef Arc arc
        cdef uint16_t state
        if self.codes[end] > OPEN_SYLLABLES and not kind.flags & MAY_END_INSIDE:
            return 0
        while at >= 0:
            junction = &self.junctions[at]
            arc.source, at = at, junction.next
            state = self.grammar.next_state(junction.joint, kind)
            if not state:
                continue
            arc.before, arc.cost = junction.before, cost + self.grammar.connection(junction.joint, kind)
            if arc.before + arc.cost > self.lowest[end] + self.beam:
                continue
            if end > start:
                self.lowest[end] = min(self.lowest[end], arc.before + arc.cost)
            arc.piece = self.piece_count
            arc.target = self.reach(end, Joint(state, kind.link, kind.offers), arc.before + arc.cost)
            self.arcs = <Arc*>with_room(self.arcs, self.arc_count, &self.arc_room, sizeof(Arc))
            self.arcs[self.arc_count] = arc
            self.arc_count += 1
        if self.arc_count > arcs:
            self.pieces = <Piece*>with_room(self.pieces, self.piece_count, &self.piece_room, sizeof(Piece))
            self.pieces[self.piece_count] = Piece(cost, number, start, end, source, False)
            self.piece_count += 1
        return 0

    cdef int add_entries(self, size_t slot, int start, int end) except -1:
        cdef const Entry* entry
        cdef size_t number
        for number in range(self.tables.slots[slot].first_entry, self.tables.entries_end(slot)):
            entry = &self.tables.entries[number]
            if entry.kind < self.tables.kind_count:
                if self.tables.kinds[entry.kind].role == NOUN:
                    self.noun_from[end] = start
                self.add(start, end, LISTED_PIECE, number, &self.tables.kinds[entry.kind], entry.cost)
        return 0

    cdef int add_guesses(self, int start, int first) except -1:
        cdef const SyllableCosts* costs
        cdef const Kind* kind
        cdef int guess, last, end, syllable
        cdef int64_t so_far, cost
        for guess in range(GUESSES):
            so_far, end = self.tables.guess_syllables[self.syllables[first] * GUESSES + guess].first, start
            for last in range(first, min(self.syllable_count, first + LONGEST_GUESS)):
                syllable = self.syllables[last]
                end += 2 if syllable % 28 else 1
                costs = &self.tables.guess_syllables[syllable * GUESSES + guess]
                cost = self.tables.guess_lengths[guess * (LONGEST_GUESS + 1) + last - first + 1]
                if cost != NO_SUCH_LENGTH and (guess == NAME_GUESS or self.noun_from[end] != start):
                    cost += so_far + costs.last
                    if last > first:
                        cost += self.tables.pair(self.syllables[last - 1], syllable).costs[guess]
                    kind = &self.tables.kinds[self.tables.layout.guess_kinds[guess][syllable % 28]]
                    self.add(start, end, GUESSED_PIECE, guess, kind, cost)
                if last > first:
                    so_far += costs.inside
        return 0

    cdef void prune(self, int at) noexcept:
        cdef int32_t* link = &self.first[at]
        while link[0] >= 0:
            if self.junctions[link[0]].before > self.lowest[at] + self.beam:
                link[0] = self.junctions[link[0]].next
            else:
                link = &self.junctions[link[0]].next

    cdef int explore(self, given, bint guesses) except -1:
        cdef int start, end, first, syllable = 0
        cdef size_t slot
        cdef Kind kind
        for start in range(self.count + 1):
            self.prune(start)
            self.sources = self.first[start]
            self.add_entries(0, start, start)
            self.sources, slot = self.first[start], 0
            for end in range(start + 1, self.count + 1 if self.sources >= 0 else 0):
                slot = self.tables.child(slot, self.codes[end - 1])
                if not slot:
                    break
                self.add_entries(slot, start, end)
            if given:
                for number, (first, end, fields, cost) in enumerate(given):
                    if first == start and start < end <= self.count:
                        self.grammar.read_kind(fields, &kind)
                        self.add(start, end, GIVEN_PIECE, number, &kind, cost)
            if 0 < self.codes[start] <= OPEN_SYLLABLES:
                if guesses and self.sources >= 0:
                    self.add_guesses(start, syllable)
                syllable += 1
        return 0

    cdef list near_cheapest(self, int64_t margin, int64_t guess_margin):
        cdef int32_t number = self.first[self.count]
        cdef int64_t lowest = UNREACHED, cost
        cdef Junction* junction
        cdef const Arc* arc
        cdef Piece* piece
        while number >= 0:
            junction = &self.junctions[number]
            junction.remaining = self.grammar.closing_cost(junction.joint)
            if junction.remaining != UNREACHED:
                lowest = min(lowest, junction.before + junction.remaining)
            number = junction.next
        for number in range(self.arc_count - 1, -1, -1):
            arc = &self.arcs[number]
            piece = &self.pieces[arc.piece]
            if self.junctions[arc.target].remaining != UNREACHED and arc.before + arc.cost <= self.lowest[piece.end] + self.beam:
                cost = arc.cost + self.junctions[arc.target].remaining
                junction = &self.junctions[arc.source]
                junction.remaining = min(junction.remaining, cost)
                piece.is_near |= arc.before + cost <= lowest + (guess_margin if piece.source == GUESSED_PIECE else margin)
        cdef list near = []
        for number in range(self.piece_count):
            piece = &self.pieces[number]
            if piece.is_near:
                near.append((piece.start, piece.end, piece.source, piece.number, piece.cost))
        return near
