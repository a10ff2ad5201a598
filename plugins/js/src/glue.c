/* The C library, in calls that take and give only numbers. engine.ts is the other half. */
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "kstem.h"

#define EXPORT(name) __attribute__((export_name(#name))) name

enum { MOST_OPTIONS = 16 };

/* Offsets count UTF-16 units. */
typedef struct {
    uint32_t start, end, position, kind;
} Place;

/* One stretch of a text: its terms, each with a zero after it, and their places. */
static struct {
    char *terms;
    size_t length;
    Place *places;
    size_t count;
} stretch;

static struct {
    const char *text;
    size_t byte, unit;
} cursor;

static kstem_option options[MOST_OPTIONS];
static size_t option_count, terms_capacity, places_capacity;
static kstem_analyzer *analyzer;
static kstem_tokenizer *tokenizer;
static kstem_error error;

/* Traps without memory, as the library does. */
void *EXPORT(reallocate)(void *old, size_t size) {
    void *made = realloc(old, size ? size : 1);
    if (!made) __builtin_trap();
    return made;
}

const char *EXPORT(error_message)(void) { return error.message; }

const char *EXPORT(fingerprint)(void) { return kstem_fingerprint(analyzer); }

const char *EXPORT(warning)(void) { return kstem_warning(analyzer); }

void EXPORT(add_option)(const char *name, const char *value, size_t length) {
    if (option_count == MOST_OPTIONS) __builtin_trap();
    options[option_count++] = (kstem_option){name, value, length};
}

bool EXPORT(open_dictionary_bytes)(const void *bytes, size_t size) {
    kstem_dictionary *dictionary;
    return !kstem_open_buffer(bytes, size, &dictionary, &error) &&
           !kstem_new_analyzer(dictionary, options, option_count, &analyzer, &error) &&
           !kstem_new_tokenizer(analyzer, &tokenizer, &error);
}

void EXPORT(start_text)(const char *text, size_t length, kstem_mode mode) {
    cursor.text = text, cursor.byte = cursor.unit = 0;
    kstem_start(tokenizer, text, length, mode);
}

bool EXPORT(has_stretch)(void) { return kstem_has_next(tokenizer); }

static size_t units_of(uint8_t byte) { return ((byte & 0xC0) != 0x80) + (byte >= 0xF0); }

static uint32_t unit_offset(size_t byte) {
    while (cursor.byte < byte) cursor.unit += units_of(cursor.text[cursor.byte++]);
    while (cursor.byte > byte) cursor.unit -= units_of(cursor.text[--cursor.byte]);
    return cursor.unit;
}

/* NULL after an error. */
const void *EXPORT(next_stretch)(bool wants_places) {
    const kstem_token *tokens;
    if (kstem_next(tokenizer, &tokens, &stretch.count, &error)) return NULL;
    size_t length = 0;
    for (size_t n = 0; n < stretch.count; n++) length += tokens[n].length + 1;
    if (length > terms_capacity) stretch.terms = reallocate(stretch.terms, terms_capacity = 2 * length);
    if (wants_places && stretch.count > places_capacity)
        stretch.places = reallocate(stretch.places, (places_capacity = 2 * stretch.count) * sizeof(Place));

    stretch.length = 0;
    for (size_t n = 0; n < stretch.count; n++) {
        const kstem_token *token = &tokens[n];
        memcpy(stretch.terms + stretch.length, token->text, token->length + 1);
        stretch.length += token->length + 1;
        if (wants_places)
            stretch.places[n] =
                (Place){unit_offset(token->start), unit_offset(token->end), token->position, token->kind};
    }
    return &stretch;
}
