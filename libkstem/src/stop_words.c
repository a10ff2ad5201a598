#include "helping.h"

enum { LONGEST_PHRASE = 128 };
enum Fate { KEPT, INDEXED_ONLY, DROPPED };

/* The first term from a token on, or NULL. */
static const Token *next_term(const Scratch *scratch, const Token *token) {
    const Token *end = scratch->tokens.items + scratch->tokens.count;
    while (token < end && is_stacked(token)) token++;
    return token < end ? token : NULL;
}

/* Whether two terms could be parts of one noun, with no gap or with one space. */
static bool are_bound(const Scratch *scratch, const Token *first, const Token *second, uint32_t gap) {
    if (!first || !second || second->start != first->end + gap) return false;
    unsigned kinds = 1u << first->kind | 1u << second->kind;
    return (kinds & ~(1u << FOREIGN_TERM)) == 1u << NOUN_TERM &&
           (!gap || scratch->text.characters.items[first->end] == ' ');
}

/* The end of the longest stop word that is written from a term's start on, or 0. */
static size_t end_of_phrase(const Scratch *scratch, const Token *last) {
    const Text *text = &scratch->text;
    const Token *following = next_term(scratch, last + 1);
    Branch walk = root_of(STOP_WORDS);
    size_t found = 0;
    for (size_t at = last->start, limit = MIN(at + LONGEST_PHRASE, text->characters.count); at < limit; at++) {
        if (text->scripts.items[at] == SPACE) continue;
        if (!follow(&scratch->dictionary->strings, &walk, text->characters.items[at])) break;
        while (following && following->start <= at) last = following, following = next_term(scratch, last + 1);
        bool may_end = last->end == at + 1 ? !are_bound(scratch, last, following, 0)
                                           : last->end <= at && text->scripts.items[at + 1] != HANGUL;
        if (may_end && walk.value) found = at + 1;
    }
    return found;
}

/* What becomes of the last term, and of what is stacked on it up to `end`. */
typedef struct {
    Token term;
    bool has_term, is_part;
    enum Fate fate;
    size_t end, phrase_end;
} Verdict;

static void judge(const Scratch *scratch, const Token *term, bool is_stop_word, Verdict *verdict) {
    const Token *before = verdict->has_term ? &verdict->term : NULL, *after = next_term(scratch, term + 1);
    bool is_later_part = are_bound(scratch, before, term, 0);
    verdict->is_part = is_later_part || are_bound(scratch, term, after, 0);
    if (!is_later_part && term->start >= verdict->phrase_end) verdict->phrase_end = end_of_phrase(scratch, term);
    verdict->fate = KEPT, verdict->end = term->end;
    if (is_stop_word && !verdict->is_part) /* a query may write it as one word with its neighbour */
        verdict->fate =
            are_bound(scratch, before, term, 1) || are_bound(scratch, term, after, 1) ? INDEXED_ONLY : DROPPED;
    else if (term->start < verdict->phrase_end) verdict->fate = INDEXED_ONLY, verdict->end = verdict->phrase_end;
    verdict->term = *term, verdict->has_term = true;
}

static bool is_inner_noun(const Verdict *verdict, const Token *token) {
    const Token *term = &verdict->term;
    return verdict->has_term && term->kind == NOUN_TERM && token->kind == NOUN_TERM && token->end <= term->end &&
           (verdict->is_part || token->start != term->start || token->end != term->end);
}

void hide_stop_words(Scratch *scratch) {
    Verdict verdict = {0};
    for (Token *token = scratch->tokens.items; token < scratch->tokens.items + scratch->tokens.count; token++) {
        bool is_stop_word = look_up(&scratch->dictionary->strings, STOP_WORDS, token->text);
        if (!is_stacked(token)) judge(scratch, token, is_stop_word, &verdict);
        else if (is_stop_word && !is_inner_noun(&verdict, token)) token->flags |= HIDDEN;
        if (verdict.fate == KEPT || (token->flags & ADDED && token->end > verdict.end)) continue;
        bool is_indexed =
            verdict.fate == INDEXED_ONLY && scratch->options.mode == INDEX_MODE && token->kind < COMPOUND_TERM;
        token->flags = is_indexed ? (token->flags & HIDDEN) | ADDED : token->flags | HIDDEN;
    }
}
