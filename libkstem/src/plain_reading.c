#include "helping.h"

enum { MOST_SUFFIXES = 2 };

/* The tokens of one reading in a stretch. */
typedef struct {
    Token *first, *end;
    const Token *last; /* past the text's */
} Side;

/* Take the tokens that start before `*end`, which moves past the required ones. Returns whether there were any. */
static bool take_tokens(Side *side, uint32_t *end) {
    const Token *before = side->end;
    for (; side->end < side->last && side->end->start < *end; side->end++)
        if (side->end->flags & REQUIRED) *end = MAX(*end, side->end->end);
    return side->end != before;
}

static const Token *next_required(const Token *token, const Side *side) {
    while (token < side->end && !(token->flags & REQUIRED)) token++;
    return token;
}

static bool require_the_same(const Side *own, const Side *plain) {
    const Token *a = next_required(own->first, own), *b = next_required(plain->first, plain);
    for (; a < own->end && b < plain->end; a = next_required(a + 1, own), b = next_required(b + 1, plain))
        if (a->start != b->start || !same_text(a->text, b->text)) return false;
    return a == own->end && b == plain->end;
}

/* As most stretches are. Merging them would add nothing. */
static bool are_the_same(const Side *own, const Side *plain) {
    if (own->end - own->first != plain->end - plain->first) return false;
    for (const Token *a = own->first, *b = plain->first; a < own->end; a++, b++)
        if (a->start != b->start || a->kind != b->kind || a->flags != b->flags || !same_text(a->text, b->text))
            return false;
    return true;
}

static bool has_whole_word(const Scratch *scratch, const Side *own) {
    for (const Token *token = own->first; token < own->end; token++)
        if (token->flags & REQUIRED && look_up(&scratch->dictionary->strings, WHOLE_WORDS, token->text)) return true;
    return false;
}

/* Whether a noun is listed, perhaps less its suffixes. */
static bool is_known(const Scratch *scratch, Span noun) {
    for (int suffixes = 0; !is_listed_text(scratch, noun); noun.length--)
        if (++suffixes > MOST_SUFFIXES || noun.length <= 2) return false;
    return true;
}

/* Whether a query would lose matches by the user's reading of a stretch. */
static bool is_asked_plainly(const Scratch *scratch, const Side *plain, uint32_t start, uint32_t end) {
    const Token *token = next_required(plain->first, plain);
    Span written = stretch(&scratch->text, start, end);
    if (token == plain->end || token->start != start || !is_all_hangul(written)) return false;
    bool has_variant = false, are_listed = true;
    uint32_t reached = 0;
    for (; token < plain->end; token = next_required(token + 1, plain)) {
        if (token->kind != NOUN_TERM) return false;
        has_variant |= is_respelled(scratch, token);
        are_listed &= is_known(scratch, token->text);
        reached = token->end;
    }
    return reached == end &&
           (has_variant || (are_listed && !look_up(&scratch->dictionary->strings, USER_KEYS, written)));
}

void merge_plain_reading(Scratch *scratch) {
    Side own = {NULL, scratch->own_tokens.items, scratch->own_tokens.items + scratch->own_tokens.count},
         plain = {NULL, scratch->tokens.items, scratch->tokens.items + scratch->tokens.count};
    while (own.end < own.last || plain.end < plain.last) {
        own.first = own.end, plain.first = plain.end;
        uint32_t start = MIN(own.end < own.last ? own.end->start : UINT32_MAX,
                             plain.end < plain.last ? plain.end->start : UINT32_MAX),
                 end = start + 1;
        while (take_tokens(&own, &end) || take_tokens(&plain, &end)) continue;
        if (are_the_same(&own, &plain)) continue;
        bool is_whole = has_whole_word(scratch, &own);
        bool is_plain = !is_whole && !require_the_same(&own, &plain) && is_asked_plainly(scratch, &plain, start, end);
        for (Token *token = own.first; is_plain && token < own.end; token++) token->flags &= ~REQUIRED;
        for (const Token *token = plain.first; token < plain.end; token++)
            if (!(token->flags & HIDDEN) && token->kind < COMPOUND_TERM && !(is_whole && token->end <= end))
                add_addition(scratch, *token, is_plain ? token->flags & REQUIRED : 0);
    }
    swap_tokens(scratch);
    merge_additions(scratch, 0);
}
