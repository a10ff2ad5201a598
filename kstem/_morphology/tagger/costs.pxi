# The costs of features, in a hash table; and the features themselves, as in features.py.

cdef enum:  # the first templates of weights.py
    MORPHEME = 1, PAIR, SKIP, TRIPLE, STARTS_WITH, ENDS_WITH, AHEAD

cdef enum:
    NAME_BITS = 20

cdef struct Name:
    uint32_t name
    uint32_t tag

cdef struct Context:
    uint32_t name
    uint32_t tag
    uint32_t group
    uint32_t earlier_name
    uint32_t earlier_tag


cdef inline uint64_t feature(uint64_t template, uint64_t a, uint64_t b, uint64_t c) noexcept:
    return template << 60 | a << 2 * NAME_BITS | b << NAME_BITS | c


@cython.final
cdef class CostTable:
    """Most features that the search asks for have no cost, and a small filter says so quickly."""

    cdef uint64_t* keys  # 0 in a free bucket
    cdef int32_t* values
    cdef uint8_t* filter  # a bit for each of 16 hashes to a bucket
    cdef int bits
    cdef size_t count

    def __cinit__(self, items):
        self.resize(10)
        for key, cost in items:
            self.put(key, cost)

    def __dealloc__(self):
        free(self.keys)
        free(self.values)
        free(self.filter)

    def __setitem__(self, key, cost):
        self.put(key, cost)

    def get(self, uint64_t key, default):
        cdef size_t at = self.bucket(key)
        return self.values[at] if self.keys[at] else default

    cdef inline size_t hashed(self, uint64_t key) noexcept:
        return ((key ^ key >> 29) * 0x9E3779B97F4A7C15ULL) >> (60 - self.bits)

    cdef inline size_t bucket(self, uint64_t key) noexcept:
        cdef size_t at = self.hashed(key) >> 4
        while self.keys[at] and self.keys[at] != key:
            at = (at + 1) & ((<size_t>1 << self.bits) - 1)
        return at

    cdef inline int64_t cost(self, uint64_t key) noexcept:
        cdef size_t bit = self.hashed(key)
        return self.values[self.bucket(key)] if self.filter[bit >> 3] >> (bit & 7) & 1 else 0

    cdef int put(self, uint64_t key, int32_t cost) except -1:
        if not key:
            return 0
        if 2 * self.count >= <size_t>1 << self.bits:
            self.resize(self.bits + 1)
        cdef size_t at = self.bucket(key), bit = self.hashed(key)
        self.count += not self.keys[at]
        self.keys[at], self.values[at] = key, cost
        self.filter[bit >> 3] |= 1 << (bit & 7)
        return 0

    cdef int resize(self, int bits) except -1:
        cdef uint64_t* keys = <uint64_t*>calloc(<size_t>1 << bits, sizeof(uint64_t))
        cdef int32_t* values = <int32_t*>calloc(<size_t>1 << bits, sizeof(int32_t))
        cdef uint8_t* filter = <uint8_t*>calloc(<size_t>1 << bits, 2)
        cdef size_t size = <size_t>1 << self.bits if self.keys else 0, n
        cdef bint has_room = keys and values and filter
        if has_room:
            keys, self.keys = self.keys, keys
            values, self.values = self.values, values
            filter, self.filter = self.filter, filter
            self.bits, self.count = bits, 0
            for n in range(size):
                self.put(keys[n], values[n])
        free(keys)
        free(values)
        free(filter)
        if not has_room:
            raise MemoryError
        return 0

    cdef inline int64_t connecting(self, const Context* context, uint32_t gap, Name to) noexcept:
        return (
            self.cost(feature(PAIR, context.tag, gap, to.tag))
            + self.cost(feature(PAIR, context.name, gap, to.tag))
            + self.cost(feature(PAIR, context.tag, gap, to.name))
            + self.cost(feature(PAIR, context.name, gap, to.name))
            + (self.cost(feature(PAIR, context.group, gap, to.name)) if context.group else 0)
        )

    cdef inline int64_t distant(self, const Context* context, Name to) noexcept:
        return (
            self.cost(feature(SKIP, context.earlier_name, to.name, 0))
            + self.cost(feature(TRIPLE, context.earlier_tag, context.tag, to.tag))
            + self.cost(feature(TRIPLE, context.earlier_tag, context.name, to.name))
        )

    cdef inline int64_t starting(self, Name to) noexcept:
        return self.cost(feature(STARTS_WITH, to.name, 0, 0)) + self.cost(feature(STARTS_WITH, to.tag, 0, 0))

    cdef inline int64_t closing(self, const Context* context, uint32_t ahead) noexcept:
        return (
            self.cost(feature(ENDS_WITH, context.name, 0, 0))
            + self.cost(feature(ENDS_WITH, context.tag, 0, 0))
            + self.cost(feature(AHEAD, context.name, ahead, 0))
        )
