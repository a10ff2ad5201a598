/* What a rule may do to a text's tokens. The twin of _engine/amendments.py. */
#ifndef KSTEM_AMENDMENTS_H
#define KSTEM_AMENDMENTS_H

#include "additions.h"

typedef struct {
    uint32_t at, written; /* in the text, and in a rule's output */
} Place;

typedef struct {
    Scratch *scratch;
    const Strings *strings;
    const uint16_t *characters;
    const uint8_t *scripts;
    Token *anchor, *end;   /* the token that the stretch starts with, and the end of all */
    size_t covered, named; /* how far a query is settled, and Latin names are read */
    size_t claimed[GROUPS];
    Place marks[2 * CAPTURES]; /* a rule sets those that it reads, so they are cleared only once */
} Amendments;

#define EACH_TOKEN_BEFORE(token, amendments, place)                                                                    \
    for (Token *token = (amendments)->anchor; token < (amendments)->end && token->start < (place); token++)

static inline void add_term(const Amendments *amendments, Span text, size_t start, size_t end, enum Kind kind,
                            uint8_t flags) {
    add_addition(amendments->scratch, (Token){text, (uint32_t)start, (uint32_t)end, (uint8_t)kind, 0}, flags);
}

static inline bool is_seen_by_query(const Token *token) { return token->flags & REQUIRED || !(token->flags & ADDED); }

static inline bool is_straddled(const Amendments *amendments, size_t end) {
    EACH_TOKEN_BEFORE(token, amendments, end) {
        if (token->flags & REQUIRED && token->end > end) return true;
    }
    return false;
}

/* Let a query do without the tokens of a stretch, if it can. Returns the flags for what replaces them. */
static inline uint8_t replace_stretch(Amendments *amendments, size_t start, size_t end) {
    if (start < amendments->covered || is_straddled(amendments, end)) return 0;
    EACH_TOKEN_BEFORE(token, amendments, end) {
        if (token->start >= start) token->flags &= ~REQUIRED;
    }
    amendments->covered = end;
    return REQUIRED;
}

static inline const Span *value_at(const Amendments *amendments, enum Table table, size_t at) {
    return look_up(amendments->strings, table, (Span){amendments->characters + at, 1});
}

/* readers.c: the two rules that no pattern of bounded length can state. */
void read_address(Amendments *amendments, size_t start);
void read_latin_name(Amendments *amendments, size_t start);

/* amounts.c: the longest amount that ends before `limit`. Returns its end, or `start` if there is none. */
size_t read_amount(const Amendments *amendments, size_t start, size_t limit, bool is_spelled, uint64_t *amount);

/* An effect, which waits until the rule has found all its matches. */
typedef struct {
    Span text;
    uint32_t start, end;
    uint16_t effect, group;
} Outcome;

/* matcher.c: run the rule that starts at an instruction. Returns how many outcomes it wrote: MOST_EFFECTS at most. */
int match_rule(Amendments *amendments, size_t rule, Outcome *outcomes);

#endif
