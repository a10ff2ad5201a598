#include "costs.h"

#include <stdlib.h>

enum { FIRST_BITS = 10 };

static bool resize(FeatureCosts *costs, int bits) {
    size_t size = (size_t)1 << bits;
    FeatureCosts larger = {costs->templates,
                           calloc(size, sizeof(uint64_t)),
                           calloc(size, sizeof(int32_t)),
                           calloc(size, (1 << FILTER_BITS) / 8),
                           bits,
                           0};
    if (!larger.keys || !larger.values || !larger.filter) return close_costs(&larger), false;
    for (size_t n = 0; costs->keys && n < (size_t)1 << costs->bits; n++)
        set_cost(&larger, costs->keys[n], costs->values[n]);
    close_costs(costs);
    *costs = larger;
    return true;
}

bool open_costs(FeatureCosts *costs, Templates templates) {
    *costs = (FeatureCosts){.templates = templates};
    return resize(costs, FIRST_BITS);
}

bool set_cost(FeatureCosts *costs, uint64_t key, int32_t cost) {
    if (!key) return true;
    if (2 * costs->count >= (size_t)1 << costs->bits && !resize(costs, costs->bits + 1)) return false;
    size_t at = bucket_of(costs, key), hash = hash_of(costs, key);
    costs->count += !costs->keys[at];
    costs->keys[at] = key, costs->values[at] = cost;
    costs->filter[hash / 8] |= 1 << hash % 8;
    return true;
}

void close_costs(FeatureCosts *costs) {
    free(costs->keys);
    free(costs->values);
    free(costs->filter);
}
