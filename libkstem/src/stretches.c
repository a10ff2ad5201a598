#include "stretches.h"

#include "utf8.h"

/* Best first. */
enum Cut { AFTER_LINE, AFTER_SENTENCE, AFTER_SPACE, AFTER_SIGN, BEFORE_SYLLABLE, NO_CUT };
enum { DA = 0xB2E4, YO = 0xC694, IDEOGRAPHIC_STOP = 0x3002, FIRST_INITIAL_JAMO = 0x1100, LAST_INITIAL_JAMO = 0x115F };

/* `before` is how many characters may be looked back at. */
static enum Cut cut_at(const uint32_t *at, size_t before) {
    if (*at == '\n') return AFTER_LINE;
    if (is_white_space(*at)) {
        bool ends_sentence =
            before >= 2 && (at[-2] == DA || at[-2] == YO) && (at[-1] == '.' || at[-1] == '!' || at[-1] == '?');
        return ends_sentence ? AFTER_SENTENCE : AFTER_SPACE;
    }
    if (*at == ',' || *at == ';' || *at == '!' || *at == '?' || *at == IDEOGRAPHIC_STOP) return AFTER_SIGN;
    bool is_initial = *at >= FIRST_INITIAL_JAMO && *at <= LAST_INITIAL_JAMO;
    return is_initial || *at - FIRST_SYLLABLE < SYLLABLES ? BEFORE_SYLLABLE : NO_CUT;
}

size_t end_of_stretch(const uint32_t *text, size_t length) {
    if (length <= STRETCH_LENGTH) return length;
    const size_t first = STRETCH_LENGTH / 2;
    size_t end = STRETCH_LENGTH;
    enum Cut best = NO_CUT;
    for (size_t at = first; at < STRETCH_LENGTH && best != AFTER_LINE; at++) {
        enum Cut cut = cut_at(text + at, at - first);
        if (cut < best) best = cut, end = at + (cut != BEFORE_SYLLABLE);
    }
    return end;
}
