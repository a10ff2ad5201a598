/* The inside of an analyzer. Python's extension uses it too: its text is not UTF-8, and it makes its own overlay. */
#ifndef KSTEM_ANALYZER_H
#define KSTEM_ANALYZER_H

#include "errors.h"
#include "lists.h"

enum { FINGERPRINT_LENGTH = 16 };

struct kstem_analyzer {
    Dictionary dictionary;
    Overlay overlay;
    Options options;
    size_t cache_size;
    char fingerprint[FINGERPRINT_LENGTH + 1];
};

/* kstem_new_analyzer, for sections from anywhere. */
kstem_status new_analyzer(SectionReader *read, void *file, const kstem_option *options, size_t count,
                          kstem_analyzer **analyzer, kstem_error *error);

/* Set scratch space up for a mode, with room for a source of `length` characters. False if there is no memory. */
bool prepare_scratch(Scratch *scratch, const kstem_analyzer *analyzer, enum Mode mode, size_t length);

/* The two things that a caller sees differently in a query, where nothing is stacked. */
static inline bool opens_position(const Scratch *scratch, const Token *token) {
    return scratch->options.mode == QUERY_MODE || !is_stacked(token);
}
static inline enum Kind shown_kind(const Scratch *scratch, const Token *token) {
    return token->flags & ADDED && scratch->options.mode != QUERY_MODE ? ADDITION : MIN(token->kind, ADDITION);
}

#endif
