/* The inside of a tokenizer. tokenizer.c reads its stretches, and modes.c makes a host's tokens of each. */
#ifndef KSTEM_TOKENIZER_H
#define KSTEM_TOKENIZER_H

#include "analyzer.h"
#include "cache.h"

struct kstem_tokenizer {
    const kstem_analyzer *analyzer;
    Scratch *scratch;
    Cache *cache;
    size_t bytes_read; /* counted until a cache is worth its pages */

    const char *text;
    size_t length;
    kstem_mode mode;
    bool has_next;
    size_t positions; /* how many have been opened */

    /* The window is the stretch with its margins, and is the scratch space's source. */
    size_t window_start;               /* in the text's bytes */
    size_t stretch_start, stretch_end; /* in the window's characters */
    BUFFER(uint32_t) offsets;          /* of each character and of the end, in the window's bytes */

    BUFFER(kstem_token) tokens;
    BUFFER(char) terms; /* the tokens' texts. It may move, so until all are written a token's `text` is an offset. */
};

/* Add the stretch's tokens, in the tokenizer's mode. */
enum Failure add_mode_tokens(kstem_tokenizer *tokenizer);

#endif
