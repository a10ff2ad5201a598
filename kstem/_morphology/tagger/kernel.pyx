# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: auto_pickle=False, binding=False, nonecheck=False
"""The tagger's search through a sentence in C: the twin of search.py with features.py.

It is safe across threads, because each call works in memory of its own.
"""

cimport cython
from cpython.object cimport PyObject
from libc.stdint cimport int16_t, int32_t, int64_t, uint8_t, uint16_t, uint32_t, uint64_t
from libc.stdlib cimport calloc, free, realloc

from kstem._morphology.tagger import search
from kstem._morphology.tagger.features import Marks

cdef extern from "Python.h":
    bint PyObject_GC_IsTracked(object)
    void PyObject_GC_UnTrack(void* instance)

cdef enum:
    WINDOW = 128  # syllables, as in the scanner
    MOST_UNITS = 2 * WINDOW
    MOST_STARTS = 2
    STARTS = 6

cdef int64_t UNREACHED = 1LL << 60

cdef struct Kind:
    uint32_t needs, offers
    uint16_t symbol, link

cdef struct Joint:  # all that decides what may follow a path
    uint16_t state
    uint16_t link
    uint32_t offers

cdef struct Starts:
    int count
    Joint joints[MOST_STARTS]
    int64_t costs[MOST_STARTS]


cdef void* with_room(void* items, int32_t size, int32_t* capacity, size_t item_size) except NULL:
    """A growing array, with room for one more item."""
    if size < capacity[0]:
        return items
    items = realloc(items, (2 * size + 256) * item_size) if size < 1 << 26 else NULL
    if not items:
        raise MemoryError
    capacity[0] = 2 * size + 256
    return items


cpdef untracked(record):
    """Hide a tuple, and those in it, from the garbage collector. They must be in no cycle.

    Its walks over the caches would otherwise take a third of the time.
    """
    if isinstance(record, tuple) and PyObject_GC_IsTracked(record):
        PyObject_GC_UnTrack(<void*>record)
        for n in range(len(<tuple>record)):
            untracked((<tuple>record)[n])
    return record


@cython.final
cdef class Grammar:
    """The twin of tables.py. The engine's kernel has checked the sections that it reads."""

    cdef object file
    cdef const uint16_t[::1] automaton
    cdef const int16_t[::1] connections
    cdef const uint8_t[::1] final
    cdef size_t symbols, links
    cdef Kind end
    cdef Starts starts[STARTS]

    def __cinit__(self, tables):
        self.file, self.symbols, self.links = tables.file, tables.symbols, tables.links
        self.automaton = self.file.section("automaton").cast("H")
        self.connections = self.file.section("connections").cast("h")
        self.final = self.file.section("final")
        self.read_kind(tables.end, &self.end)
        for rule in range(STARTS):
            for n, (state, link, offers, cost) in enumerate(tables.starts[rule][:MOST_STARTS]):
                self.starts[rule].joints[n] = Joint(state, link, offers)
                self.starts[rule].costs[n], self.starts[rule].count = cost, n + 1

    cdef const Starts* starts_of(self, unsigned rule) except NULL:
        if rule >= STARTS:
            raise ValueError("no such rule")
        return &self.starts[rule]

    cdef int read_kind(self, fields, Kind* kind) except -1:
        kind.needs, kind.offers, kind.symbol, kind.link = fields[:4]
        if kind.symbol >= self.symbols or kind.link >= self.links:
            raise self.file.error("damaged: its classes for user words do not fit")
        return 0

    cdef inline uint16_t next_state(self, Joint joint, const Kind* kind) noexcept:
        if not joint.offers & kind.needs:
            return 0
        return self.automaton[<size_t>joint.state * self.symbols + kind.symbol]

    cdef inline int64_t connection(self, Joint joint, const Kind* kind) noexcept:
        return self.connections[<size_t>kind.link * self.links + joint.link]

    cdef inline int64_t closing_cost(self, Joint joint) noexcept:
        if self.final[joint.state] and joint.offers & self.end.needs:
            return self.connection(joint, &self.end)
        return UNREACHED


include "costs.pxi"
include "search.pxi"
