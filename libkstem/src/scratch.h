/* What one call works in. No two threads share it. */
#ifndef KSTEM_SCRATCH_H
#define KSTEM_SCRATCH_H

#include "text.h"
#include "viterbi.h"

/* As in _engine/token.py */
enum Mode { TERMS_MODE, BASIC_MODE, INDEX_MODE, QUERY_MODE, MODES };
enum Compounds { PARTS, WHOLE, BOTH };
enum Kind {
    NOUN_TERM,
    PREDICATE_TERM,
    ADVERB_TERM,
    FOREIGN_TERM,
    NUMBER_TERM,
    OTHER_TERM,
    COMPOUND_TERM,
    BIGRAM_TERM,
    ADDITION,
    KINDS
};

enum TokenFlag {
    ADDED = 1,
    REQUIRED = 2,
    HIDDEN = 4,
    OUTVOTED = 32,
    PREFERRED = 64 /* these two stay inside context.c */
};

typedef struct {
    enum Mode mode;
    enum Compounds compounds;
    enum View view;
    bool predicates, bigrams, is_old;
} Options;

typedef struct {
    Span text; /* lasts as long as the call */
    uint32_t start, end;
    uint8_t kind, flags;
} Token;

/* Whether a token shares the position of the term before it. */
static inline bool is_stacked(const Token *token) { return token->kind >= COMPOUND_TERM || token->flags & ADDED; }

typedef BUFFER(Token) Tokens;

typedef struct Block {
    struct Block *earlier;
    size_t used, size;
    uint16_t characters[];
} Block;

typedef struct Scratch {
    jmp_buf exit;
    const Dictionary *dictionary;
    Options options;
    BUFFER(uint32_t) source;
    Text text;
    Tokens tokens, additions;
    Tokens own_tokens;       /* those read with the user's words, while the text is read without them */
    BUFFER(uint16_t) output; /* of the path that a local grammar is on */
    Block *block;            /* for the texts of tokens, which must not move */
    Viterbi word, noun;
    struct Scratch *next_idle;
} Scratch;

void add_block(Scratch *scratch, size_t least);

/* Room for a token's text. */
static inline uint16_t *new_text(Scratch *scratch, size_t length) {
    if (!scratch->block || scratch->block->size - scratch->block->used < length) add_block(scratch, length);
    scratch->block->used += length;
    return scratch->block->characters + scratch->block->used - length;
}

static inline Span kept_text(Scratch *scratch, const uint16_t *characters, size_t length) {
    return (Span){memcpy(new_text(scratch, length), characters, 2 * length), length};
}

static inline Span joined_text(Scratch *scratch, Span first, Span second) {
    uint16_t *text = new_text(scratch, first.length + second.length);
    memcpy(text, first.at, 2 * first.length);
    memcpy(text + first.length, second.at, 2 * second.length);
    return (Span){text, first.length + second.length};
}

static inline void add_token(Scratch *scratch, Span text, size_t start, size_t end, enum Kind kind) {
    *APPEND(scratch->exit, scratch->tokens) =
        (Token){text, (uint32_t)start, (uint32_t)end, (uint8_t)kind, kind < COMPOUND_TERM ? REQUIRED : 0};
}

/* Of the tokens from `first` on, keep those that have just the `needed` ones of the `tested` flags. */
static inline void keep_tokens(Scratch *scratch, size_t first, uint8_t tested, uint8_t needed) {
    Token *kept = scratch->tokens.items + first;
    for (const Token *token = kept; token < scratch->tokens.items + scratch->tokens.count; token++) {
        bool is_kept = (token->flags & tested) == needed;
        *kept = *token, kept += is_kept;
    }
    scratch->tokens.count = kept - scratch->tokens.items;
}

static inline void swap_tokens(Scratch *scratch) {
    Tokens tokens = scratch->tokens;
    scratch->tokens = scratch->own_tokens, scratch->own_tokens = tokens;
}

/* Forget the last call. False if it left so much memory that the scratch space is better freed. */
bool reset_scratch(Scratch *scratch);
void free_scratch(Scratch *scratch);

#endif
