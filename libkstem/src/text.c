#include "text.h"

#include "hangul.h"

enum { FIRST_INITIAL = 0x1100, FIRST_VOWEL = 0x1161, BEFORE_FINALS = 0x11A7, INITIALS = 19, VOWELS = 21 };

static int compare_mapping(const void *key, const void *row) {
    uint32_t code = *(const uint32_t *)key;
    return (code > ((const Mapping *)row)->last) - (code < ((const Mapping *)row)->first);
}

static int compare_composition(const void *key, const void *row) {
    const Composition *a = key, *b = row;
    return a->base != b->base ? a->base - b->base : a->mark - b->mark;
}

/* What a character becomes where `folds` cannot say. `spare` has room for two numbers. */
static Span mapped(const Dictionary *dictionary, uint32_t code, uint16_t *spare) {
    const Mapping *row =
        bsearch(&code, dictionary->mappings.items, dictionary->mappings.count, sizeof *row, compare_mapping);
    if (row && row->text != UNCHANGED) return pooled(dictionary->mapped, row->text);
    bool is_pair = row && code > UINT16_MAX;
    spare[0] = (uint16_t)(is_pair ? 0xD7C0 + (code >> 10) : row ? code : SYMBOL);
    spare[1] = 0xDC00 + (code & 0x3FF);
    return (Span){spare, 1 + is_pair};
}

/* The one character that the two make, or 0. */
static uint16_t composed(const Dictionary *dictionary, uint16_t base, uint16_t mark) {
    unsigned initial = base - FIRST_INITIAL, vowel = mark - FIRST_VOWEL, final = mark - BEFORE_FINALS;
    if (initial < INITIALS && vowel < VOWELS) return (uint16_t)(FIRST_SYLLABLE + (initial * VOWELS + vowel) * FINALS);
    if (is_syllable(base) && (base - FIRST_SYLLABLE) % FINALS == 0 && final && final < FINALS)
        return (uint16_t)(base + final);
    Composition key = {base, mark, 0};
    const Composition *row =
        bsearch(&key, dictionary->compositions.items, dictionary->compositions.count, sizeof key, compare_composition);
    return row ? row->composed : 0;
}

/* Note that the characters since the last one that moved stand just before `source_at`, one for one. */
static void extend_origins(jmp_buf exit, Text *text, size_t source_at) {
    size_t length = text->characters.count;
    RESERVE(exit, text->origins, length);
    for (size_t at = text->origins.count; at < length; at++) {
        uint32_t start = (uint32_t)(source_at - (length - at));
        text->origins.items[at] = (Origin){start, start + 1};
    }
    text->origins.count = length;
}

/* Add a character that is not simply folded. Returns whether it moved any offset. */
static bool add_special(jmp_buf exit, const Dictionary *dictionary, uint32_t code, size_t source_at, Text *text) {
    uint16_t spare[2], *characters = text->characters.items, both;
    size_t length = text->characters.count;
    Span normal = mapped(dictionary, code, spare);
    bool is_mark = code <= UINT16_MAX && dictionary->folds.items[code] == FOLD_MARK;
    if (is_mark && length && normal.length == 1 &&
        (both = composed(dictionary, characters[length - 1], normal.at[0]))) {
        characters[length - 1] = both;
        normal.length = 0;
    }
    if (normal.length != 1) {
        extend_origins(exit, text, source_at);
        Origin *origins = text->origins.items;
        for (size_t at = length; !normal.length && at && origins[at - 1].end == source_at; at--) origins[at - 1].end++;
        for (size_t n = 0; n < normal.length; n++)
            *APPEND(exit, text->origins) = (Origin){(uint32_t)source_at, (uint32_t)source_at + 1};
    }
    for (size_t n = 0; n < normal.length; n++) *APPEND(exit, text->characters) = normal.at[n];
    return normal.length != 1;
}

void normalise(jmp_buf exit, const Dictionary *dictionary, const uint32_t *source, size_t length, Text *text) {
    const uint16_t *folds = dictionary->folds.items;
    bool has_moved = false;
    text->characters.count = text->origins.count = 0;
    for (size_t at = 0;; at++) {
        RESERVE(exit, text->characters, text->characters.count + length - at + PADDING);
        uint16_t *next = text->characters.items + text->characters.count;
        while (at < length && source[at] <= UINT16_MAX && (*next = folds[source[at]]) < FOLD_MARK) at++, next++;
        text->characters.count = next - text->characters.items;
        if (at == length) break;
        has_moved |= add_special(exit, dictionary, source[at], at, text);
    }
    if (has_moved) extend_origins(exit, text, length);
    length = text->characters.count;
    RESERVE(exit, text->scripts, length + PADDING);
    uint8_t *restrict scripts = text->scripts.items;
    const uint16_t *characters = text->characters.items;
    for (size_t at = 0; at < length; at++) scripts[at] = dictionary->scripts.items[characters[at]];
    memset(text->characters.items + length, 0, 2 * PADDING);
    memset(scripts + length, 0, PADDING);
}
