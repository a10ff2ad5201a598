/* The costs of features, in a hash table; and the features themselves, as in ../features.py. */
#ifndef KSTEM_TAGGER_COSTS_H
#define KSTEM_TAGGER_COSTS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* How ../weights.py makes a feature's key. The rim reads these from there. */
typedef struct {
    uint64_t morpheme, pair, skip, triple, starts, ends, ahead, name_bits;
} Templates;

typedef struct {
    uint32_t name, tag;
} Name;
typedef struct {
    Name last;
    uint32_t group;
    Name earlier;
} History;

/* Most features that the search asks for have no cost, and a small filter says so quickly. */
typedef struct {
    Templates templates;
    uint64_t *keys; /* 0 in a free bucket */
    int32_t *values;
    uint8_t *filter; /* a bit for each of the hashes that share a bucket */
    int bits;
    size_t count;
} FeatureCosts;

enum { FILTER_BITS = 4 };

/* These two are false when memory runs out. */
bool open_costs(FeatureCosts *costs, Templates templates);
bool set_cost(FeatureCosts *costs, uint64_t key, int32_t cost);
void close_costs(FeatureCosts *costs);

static inline size_t hash_of(const FeatureCosts *costs, uint64_t key) {
    return (size_t)((key ^ key >> 29) * 0x9E3779B97F4A7C15ULL >> (64 - FILTER_BITS - costs->bits));
}

static inline size_t bucket_of(const FeatureCosts *costs, uint64_t key) {
    size_t at = hash_of(costs, key) >> FILTER_BITS;
    while (costs->keys[at] && costs->keys[at] != key) at = (at + 1) & (((size_t)1 << costs->bits) - 1);
    return at;
}

static inline int64_t cost_of(const FeatureCosts *costs, uint64_t template, uint64_t first, uint64_t second,
                              uint64_t third) {
    uint64_t bits = costs->templates.name_bits, key = template | (first << bits | second) << bits | third;
    size_t hash = hash_of(costs, key);
    return costs->filter[hash / 8] >> hash % 8 & 1 ? costs->values[bucket_of(costs, key)] : 0;
}

static inline int64_t connecting_cost(const FeatureCosts *costs, const History *from, uint32_t gap, Name to) {
    uint64_t pair = costs->templates.pair;
    return cost_of(costs, pair, from->last.tag, gap, to.tag) + cost_of(costs, pair, from->last.name, gap, to.tag) +
           cost_of(costs, pair, from->last.tag, gap, to.name) + cost_of(costs, pair, from->last.name, gap, to.name) +
           (from->group ? cost_of(costs, pair, from->group, gap, to.name) : 0);
}

static inline int64_t distant_cost(const FeatureCosts *costs, const History *from, Name to) {
    return cost_of(costs, costs->templates.skip, from->earlier.name, to.name, 0) +
           cost_of(costs, costs->templates.triple, from->earlier.tag, from->last.tag, to.tag) +
           cost_of(costs, costs->templates.triple, from->earlier.tag, from->last.name, to.name);
}

static inline int64_t starting_cost(const FeatureCosts *costs, Name to) {
    return cost_of(costs, costs->templates.starts, to.name, 0, 0) +
           cost_of(costs, costs->templates.starts, to.tag, 0, 0);
}

static inline int64_t closing_cost(const FeatureCosts *costs, Name last, uint32_t ahead) {
    return cost_of(costs, costs->templates.ends, last.name, 0, 0) +
           cost_of(costs, costs->templates.ends, last.tag, 0, 0) +
           cost_of(costs, costs->templates.ahead, last.name, ahead, 0);
}

#endif
