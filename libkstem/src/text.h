/* Normalised text in UTF-16, with the script of each character and the way back to the caller's offsets. */
#ifndef KSTEM_TEXT_H
#define KSTEM_TEXT_H

#include "dictionary.h"

enum { PADDING = 16 }; /* zeros past the end, so that looking ahead needs no check */

typedef struct {
    uint32_t start, end;
} Origin;

typedef struct {
    BUFFER(uint16_t) characters;
    BUFFER(uint8_t) scripts;
    BUFFER(Origin) origins; /* empty while each character stands where it stood */
} Text;

void normalise(jmp_buf exit, const Dictionary *dictionary, const uint32_t *source, size_t length, Text *text);

/* Writes one syllable for each character. */
void read_hanja(jmp_buf exit, const Dictionary *dictionary, Span run, bool is_old, uint16_t *syllables);

static inline Origin origin_of(const Text *text, uint32_t start, uint32_t end) {
    if (!text->origins.count) return (Origin){start, end};
    return (Origin){text->origins.items[start].start, text->origins.items[MAX(end, 1) - 1].end};
}

static inline size_t skip_script(const Text *text, size_t at, enum Script script) {
    while (text->scripts.items[at] == script) at++;
    return at;
}

static inline Span stretch(const Text *text, size_t start, size_t end) {
    return (Span){text->characters.items + start, end - start};
}

#endif
