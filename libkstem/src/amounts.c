/* Numbers with multipliers: 1억 2천만, 3만5000, 삼만. The twin of _engine/amounts.py. */
#include "amendments.h"
#include "scanner.h"

enum { LONGEST_AMOUNT = 40, MYRIAD = 10000, SCALE = 1000 };
#define LARGEST_AMOUNT 1000000000000000ULL

static uint64_t numeral_at(const Amendments *amendments, size_t at) {
    const Span *value = value_at(amendments, NUMERALS, at);
    return value && value->length == 2 ? MIN(value->at[0] | (uint64_t)value->at[1] << 16, MYRIAD * MYRIAD) : 0;
}

/* The number at `*at` in thousandths, and move past it. 0 if there is none that fits. */
static uint64_t read_factor(const Amendments *amendments, size_t *at, bool is_spelled) {
    const Parameters *marks = amendments->scratch->dictionary->parameters;
    uint64_t value = numeral_at(amendments, *at), scale = SCALE;
    if (is_spelled) return value && value < 10 ? ++*at, value * SCALE : 0;
    size_t end = amendments->scripts[*at] == DIGIT ? end_of_number(amendments->scratch, *at) : *at, points = 0;
    if (end - *at > 6) return 0;
    value = 0;
    for (size_t n = *at; n < end; n++) {
        points += amendments->characters[n] == marks->point;
        if (amendments->scripts[n] == DIGIT)
            value = 10 * value + amendments->characters[n] - '0', scale /= points ? 10 : 1;
    }
    value *= points < 2 ? scale : 0;
    if (value) *at = end;
    return value;
}

size_t read_amount(const Amendments *amendments, size_t start, size_t limit, bool is_spelled, uint64_t *amount) {
    uint64_t total = 0, group = 0, small = MYRIAD,
             large = UINT64_MAX; /* in thousandths; each multiplier is below the last */
    size_t end = start, shorter_end = start;
    for (size_t at = start; at - start < LONGEST_AMOUNT;) {
        bool is_spaced = end > start && !group && amendments->characters[at] == ' ';
        at += is_spaced;
        uint64_t factor = read_factor(amendments, &at, is_spelled), multiplier = numeral_at(amendments, at);
        if (!factor && is_spaced) break;
        if (multiplier >= MYRIAD && multiplier < large && (factor || group || at == start)) {
            uint64_t sum = group + factor ? group + factor : SCALE;
            if (sum > LARGEST_AMOUNT / multiplier * SCALE || (large != UINT64_MAX && sum * multiplier >= large * SCALE))
                break;
            total += sum * multiplier, group = 0, small = MYRIAD, large = multiplier;
            if (at + 1 < limit) *amount = total / SCALE, shorter_end = at + 1;
        } else if (multiplier >= 10 && multiplier < small && (factor || is_spelled || end > start)) {
            group += (factor ? factor : SCALE) * multiplier, small = multiplier;
        } else {
            if (factor && end > start && factor < small * SCALE && (!is_spaced || factor >= 100 * SCALE))
                group += factor, end = at;
            break;
        }
        end = ++at;
    }
    if ((total + group) % SCALE) return start;
    if (end >= limit) return shorter_end;
    *amount = (total + group) / SCALE;
    return end;
}
