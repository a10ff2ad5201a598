#include "context.h"

enum { MOST_CUES = 8, COST_BITS = 16 };

typedef struct {
    uint32_t start, end;
    uint32_t focus;       /* where its last term starts: the readings of the rest compete */
    Token *first, *limit; /* of the tokens that start in it */
} Eojeol;

typedef struct {
    uint64_t hashes[MOST_CUES]; /* the first two are the cue that every reading has, and the reading's status */
    int count;
    bool are_keywords; /* the neighbours so far */
} Cues;

static inline uint64_t with_unit(uint64_t hash, uint16_t unit) { return (hash + unit) * GOLDEN; }

static inline uint64_t with_name(uint64_t hash, const char *name) {
    while (*name) hash = with_unit(hash, (uint16_t)*name++);
    return hash;
}

static inline uint64_t with_text(uint64_t hash, Span text) {
    for (size_t n = 0; n < text.length; n++) hash = with_unit(hash, text.at[n]);
    return hash;
}

/* 0 if there is no such row. The table has a free bucket. */
static inline uint64_t row_of(const Dictionary *dictionary, uint64_t reading, uint64_t cue) {
    uint64_t key = ((reading ^ reading >> 29) * GOLDEN + cue) >> COST_BITS, row;
    size_t at = (size_t)(key >> 24);
    while ((row = dictionary->context.items[at++ & (dictionary->context.count - 1)]) && row >> COST_BITS != key)
        continue;
    return row;
}

static inline bool is_in_word(uint8_t script) {
    return script == HANGUL || script == DIGIT || script == LATIN || script == HANJA || script == LETTER;
}

static inline bool is_plain(const Token *token) { return token->kind < COMPOUND_TERM && !(token->flags & HIDDEN); }

static const char *kind_name(const Token *token) {
    static const char *const names[] = {"noun", "predicate", "adverb", "foreign", "number", "other"};
    return names[token->kind];
}

static void add_cue(Cues *cues, uint64_t hash) { cues->hashes[cues->count++] = hash; }

/* For the last term of a word that ends at `end`. */
static bool is_keyword(const Token *last, uint32_t end) {
    return last && last->end == end && last->kind != PREDICATE_TERM && last->kind != ADVERB_TERM;
}

/* Returns whether there is a word before. */
static bool add_cues_before(const Scratch *scratch, const Eojeol *word, Cues *cues) {
    const uint8_t *scripts = scratch->text.scripts.items;
    if (word->start < 2 || scripts[word->start - 1] != SPACE || !is_in_word(scripts[word->start - 2]))
        return add_cue(cues, with_name(0, "<")), false;
    uint32_t end = word->start - 1, start = end;
    while (start && is_in_word(scripts[start - 1])) start--;
    const Token *last = NULL;
    for (const Token *token = word->first; !last && token > scratch->tokens.items && token[-1].start >= start; token--)
        if (!is_stacked(token - 1) && token[-1].start < end) last = token - 1;
    bool is_bare = last && last->end == end && last->kind != PREDICATE_TERM;
    add_cue(cues, is_bare ? with_name(with_name(0, "<"), kind_name(last))
                          : with_unit(with_name(0, "<-"), scratch->text.characters.items[end - 1]));
    cues->are_keywords &= is_keyword(last, end);
    if (last) add_cue(cues, with_text(with_name(0, "<<"), last->text));
    return true;
}

/* Returns whether there is a word after that counts. */
static bool add_cues_after(const Scratch *scratch, const Eojeol *word, bool may_count, Cues *cues) {
    const uint8_t *scripts = scratch->text.scripts.items;
    if (!may_count || scripts[word->end] != SPACE || !is_in_word(scripts[word->end + 1]))
        return add_cue(cues, with_name(0, ">")), false;
    uint32_t start = word->end + 1, end = start;
    while (is_in_word(scripts[end])) end++;
    add_cue(cues, with_unit(with_name(0, ">-"), scratch->text.characters.items[start]));
    const Token *first = NULL, *last = NULL, *limit = scratch->tokens.items + scratch->tokens.count;
    for (const Token *token = word->limit; token < limit && token->start < end; token++)
        if (!is_stacked(token) && token->start >= start) last = token, first = first ? first : token;
    cues->are_keywords &= is_keyword(last, end);
    if (!first) return add_cue(cues, with_name(0, ">0")), true;
    add_cue(cues, with_name(with_name(with_name(0, ">"), kind_name(first)), last->end != end ? "-" : ""));
    add_cue(cues, with_text(with_name(0, ">>"), first->text));
    return true;
}

/* A candidate is a token, or NULL for no term. This is 0 if its shape has no row. */
static uint64_t known_shape(const Scratch *scratch, const Eojeol *word, const Token *token) {
    Span text = stretch(&scratch->text, word->focus, word->end);
    uint64_t shape = token && (token->end < word->end || same_text(token->text, text))
                         ? with_text(with_name(0, "-"), stretch(&scratch->text, token->end, word->end))
                         : with_unit(with_unit(0, token ? '~' : '0'), text.at[text.length - 1]);
    return row_of(scratch->dictionary, shape, with_name(0, "*")) ? shape : 0;
}

static int cost_in_context(const Scratch *scratch, const Eojeol *word, const Token *token, uint64_t shape, Cues *cues) {
    static const char *const statuses[] = {
        [0] = "term", [ADDED] = "rival", [REQUIRED] = "both", [ADDED | REQUIRED] = "alone"};
    uint64_t name = with_unit(with_text(0, stretch(&scratch->text, word->focus, word->end)), '=');
    if (token) name = with_text(name, token->text);
    cues->hashes[1] = with_name(0, statuses[token ? token->flags & (ADDED | REQUIRED) : 0]);
    int cost = 0;
    for (int n = 0; n < cues->count; n++)
        cost += (int16_t)row_of(scratch->dictionary, shape, cues->hashes[n]) +
                (int16_t)row_of(scratch->dictionary, name, cues->hashes[n]);
    return cost;
}

static inline bool is_whole(const Eojeol *word, const Token *token) {
    return token->start == word->focus && token->end <= word->end;
}

/* The one required token from the focus on, if there is just one. */
static Token *required_alone(const Eojeol *word) {
    Token *alone = NULL;
    for (Token *token = word->first; token < word->limit; token++) {
        if (!is_plain(token) || !(token->flags & REQUIRED) || token->end <= word->focus) continue;
        if (alone || !is_whole(word, token)) return NULL;
        alone = token;
    }
    return alone && (word->focus == word->start || alone->flags & ADDED) ? alone : NULL;
}

static bool mark_word(const Scratch *scratch, Eojeol *word) {
    bool has_term = false;
    for (const Token *token = word->first; token < word->limit; token++)
        if (!is_stacked(token)) has_term = true, word->focus = token->start;
    Token *alone = required_alone(word), *best = alone;
    if (!alone) return false;
    Cues cues = {{with_name(0, "*")}, 0, true};
    int lowest = 0;
    /* The turn after the last token is that of no term. */
    for (Token *next = word->first; next < word->limit + !has_term; next++) {
        Token *token = next < word->limit ? next : NULL;
        if (token && (token == alone || !is_plain(token) || !is_whole(word, token))) continue;
        uint64_t shape = known_shape(scratch, word, token);
        if (!shape) continue;
        if (!cues.count) {
            uint64_t own_shape = known_shape(scratch, word, alone);
            cues.count = 2;
            bool has_before = add_cues_before(scratch, word, &cues);
            if (!(add_cues_after(scratch, word, has_term, &cues) || has_before) || !own_shape) return false;
            if (cues.are_keywords) add_cue(&cues, with_name(0, "keywords"));
            lowest = cost_in_context(scratch, word, alone, own_shape, &cues);
        }
        int cost = cost_in_context(scratch, word, token, shape, &cues);
        if (cost < lowest) lowest = cost, best = token;
    }
    if (best == alone) return false;
    alone->flags |= OUTVOTED;
    if (best) best->flags |= PREFERRED;
    return true;
}

bool mark_preferred(Scratch *scratch) {
    const uint8_t *scripts = scratch->text.scripts.items;
    Token *tokens = scratch->tokens.items, *end = tokens + scratch->tokens.count;
    bool has_marks = false;
    for (Token *token = tokens; token < end;) {
        Eojeol word = {token->start, token->start, token->start, token, token + 1};
        /* Only an addition that is required, or at its start, puts a word in doubt. */
        if (token->flags & ADDED && scripts[word.start] == HANGUL &&
            (token->flags & REQUIRED || !word.start || scripts[word.start - 1] != HANGUL)) {
            while (word.start && scripts[word.start - 1] == HANGUL) word.focus = --word.start;
            word.end = (uint32_t)skip_script(&scratch->text, word.start, HANGUL);
            while (word.first > tokens && word.first[-1].start >= word.start) word.first--;
            while (word.limit < end && word.limit->start < word.end) word.limit++;
            if (!is_in_word(scripts[word.end]) && !(word.start && is_in_word(scripts[word.start - 1])))
                has_marks |= mark_word(scratch, &word);
        }
        token = word.limit;
    }
    return has_marks;
}

void require_preferred(Scratch *scratch) {
    Token *tokens = scratch->tokens.items, *end = tokens + scratch->tokens.count;
    for (Token *token = tokens; token < end; token++) {
        if ((token->flags & (OUTVOTED | REQUIRED)) != (OUTVOTED | REQUIRED)) continue; /* or notation has the word */
        token->flags &= ~REQUIRED;
        Token *other = token;
        while (other > tokens && other[-1].start == token->start) other--;
        for (; other < end && other->start == token->start; other++)
            if (other->flags & PREFERRED) other->flags |= REQUIRED;
    }
    for (Token *token = tokens; token < end; token++) token->flags &= ~(OUTVOTED | PREFERRED);
}
