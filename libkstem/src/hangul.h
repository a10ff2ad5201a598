/* Hangul as units: open syllables and final consonants. */
#ifndef KSTEM_HANGUL_H
#define KSTEM_HANGUL_H

#include "buffer.h"

static inline bool is_syllable(uint32_t character) { return character - FIRST_SYLLABLE < SYLLABLES; }
static inline bool is_final(uint16_t unit) { return unit > OPEN_SYLLABLES; }

/* Writes two numbers, and returns how many of them are the syllable's units. */
static inline int write_units(uint16_t syllable, uint16_t *units) {
    unsigned number = syllable - FIRST_SYLLABLE;
    units[0] = (uint16_t)(number / FINALS + 1);
    units[1] = (uint16_t)(OPEN_SYLLABLES + number % FINALS);
    return 1 + (number % FINALS + FINALS - 1) / FINALS;
}

/* Returns how many syllables the units make. */
static inline int write_syllables(Span units, uint16_t *syllables) {
    int count = 0;
    for (size_t at = 0; at < units.length; at++) {
        if (!is_final(units.at[at])) syllables[count++] = (uint16_t)(FIRST_SYLLABLE + (units.at[at] - 1) * FINALS);
        else if (count) syllables[count - 1] += units.at[at] - OPEN_SYLLABLES;
    }
    return count;
}

static inline bool is_inside(Span units, size_t at) { return (at < units.length) & is_final(units.at[at]); }

#endif
