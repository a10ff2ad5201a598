/* Cutting normalised text into runs of one script, and the user's names. The twin of _engine/scanner.py. */
#ifndef KSTEM_SCANNER_H
#define KSTEM_SCANNER_H

#include "scratch.h"

enum { NAME = 'n' }; /* in place of a script */

typedef struct {
    uint32_t start, end;
    uint8_t script, rule;
    Span parts; /* of a name: their lengths */
} Run;

static inline bool is_korean(const Run *run) { return (run->script == HANGUL) | (run->script == HANJA); }
static inline Span text_of(const Scratch *scratch, const Run *run) {
    return stretch(&scratch->text, run->start, run->end);
}

typedef struct {
    size_t at;
    enum Rule rule;
    bool in_word;
} Scanner; /* starts as zeros */

/* Write up to `most` runs, and return how many. */
int next_runs(Scratch *scratch, Scanner *scanner, Run *runs, int most);

/* The tokens of a run that needs no grammar. */
void add_plain_terms(Scratch *scratch, const Run *run);

size_t end_of_number(const Scratch *scratch, size_t start);
size_t end_of_latin_suffix(const Scratch *scratch, size_t start);

#endif
