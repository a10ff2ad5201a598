/* The records and numbers of a compiled file, under their names in docs/format.md. */
#ifndef KSTEM_FORMAT_H
#define KSTEM_FORMAT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    FIRST_SYLLABLE = 0xAC00,
    SYLLABLES = 11172,
    OPEN_SYLLABLES = 399,
    FINALS = 28,
    WINDOW = 128,
    MOST_UNITS = 2 * WINDOW,
    GUESSES = 2,
    LONGEST_GUESS = 12,
    NO_SUCH_LENGTH = -0x8000,
    LABEL_BITS = 9,
    ENTRY_BITS = 24,
    MOST_ENTRIES = 64,
    ROW = 0xFFFF,
    LONGEST_HANJA = 4,
    FOLD_MARK = 0xFFFE,
    FOLD_LOOK_UP = 0xFFFF,
    SYMBOL = 0xFFFD,
};
#define UNCHANGED 0xFFFFFFFFu

enum Script {
    SPACE = ' ',
    HANGUL = 'h',
    HANJA = 'c',
    DIGIT = 'd',
    LATIN = 'a',
    LETTER = 'l',
    JAMO = 'j',
    CLOSER = ')',
};
enum Rule { TEXT, AFTER_NUMBER, AFTER_FOREIGN, AFTER_MARK, COMPOUND, WORD, RULES };
enum Role { NOUN, PREFIX, SUFFIX, BOUND, PREDICATE, ADVERB, OTHER, ENDING, PARTICLE };
enum ClassFlag {
    INDEXED = 1,
    MAY_END_INSIDE = 2,
    EMPTY = 4,
    GUESSED = 8,
    WHOLE_STEM = 16,
    NEW = 32,
    NEGATING = 64,
    JOINS_NOUN = 128
};
enum RowFlag { DECIDED = 1, SETTLED = 2 };
enum HanjaFlag { NEW_READING = 1 << 28, SURNAME = 1 << 29 };
enum View { BASIC_VIEW = 1, OLD_VIEW = 2, WITH_WHOLE = 4, WRITTEN_VIEW = 8, FOLDED_VIEW = 16 };
enum { ADDED_SHIFT = 2, LONGEST_UNSPLIT = 2, SURNAMED_LENGTH = 3, MOST_RIVALLED = 64 };
enum { MOST_TAILS = 256, LONGEST_TAIL = 4, TAIL_SETS = 256, FILTER_BITS = 14 };
enum Table {
    USER_WORDS,
    NAMES,
    STOP_WORDS,
    LATIN_SUFFIXES,
    SYNONYMS,
    NUMERALS,
    COUNTERS,
    DATE_COUNTERS,
    LINKS,
    DOTS,
    DOMAINS,
    PLAIN_LETTERS,
    USER_KEYS,
    WHOLE_WORDS,
    GRAMMAR_WORDS,
    TABLES
};

typedef struct {
    int32_t beam, allowance, listed_margin, guessed_margin, shorter_margin, syllable_margin, predicate_margin,
        other_margin;
    int32_t part_margin, listed_query_margin, guessed_query_margin, longest_rivalled, widest_margin, thousands, point;
} Parameters;

typedef struct {
    char name[28];
    int32_t number;
} SwitchRow;

typedef struct {
    uint16_t symbols, links, end_class, start_states[RULES], start_classes[RULES];
    uint16_t guess_classes[GUESSES][FINALS];
} Layout;

typedef struct {
    uint32_t needs, offers;
    uint16_t symbol, link, weight;
    uint8_t role, flags;
} Class;

typedef struct {
    uint32_t base_and_label, set_and_entry;
} Slot;
typedef struct {
    uint16_t class_number;
    int16_t cost;
    uint32_t forms;
} Entry;
typedef struct {
    int16_t first, inside, last;
} SyllableCosts;
typedef struct {
    uint32_t key;
    int16_t costs[GUESSES];
} PairCosts;
typedef struct {
    uint32_t first, last, text;
} Mapping;
typedef struct {
    uint8_t bits[MOST_TAILS / 8];
} TailSet;
typedef struct {
    uint16_t base, mark, composed;
} Composition;

typedef struct {
    uint16_t characters[LONGEST_HANJA], reading[LONGEST_HANJA];
    uint32_t flags; /* the low bits are finals */
} Hanja;

#endif
