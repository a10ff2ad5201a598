#include "pairs.h"

enum { BIGRAM_MARK = '_', LONGEST_PAIRED = 16 };

static bool is_pairable(uint16_t character) { return character < 0x80 || (character >= 0xAC00 && character <= 0xD7A3); }

static bool add_pair(Scratch *scratch, const Token *term, uint16_t first, uint16_t second) {
    if (!is_pairable(first) || !is_pairable(second)) return false;
    Span text = kept_text(scratch, (uint16_t[]){BIGRAM_MARK, first, second}, 3);
    add_token(scratch, text, term->start, term->end, BIGRAM_TERM);
    return true;
}

static void add_pairs_of(Scratch *scratch, const Token *term) {
    if (!term || !term->text.length) return;
    const uint16_t *text = term->text.at;
    if (term->kind == NOUN_TERM) {
        add_pair(scratch, term, text[term->text.length - 1], BIGRAM_MARK);
        return;
    }
    if (term->kind == FOREIGN_TERM || term->kind == NUMBER_TERM) add_pair(scratch, term, BIGRAM_MARK, text[0]);
    size_t length = MIN(term->text.length - (term->kind == PREDICATE_TERM), LONGEST_PAIRED);
    for (size_t n = 1; n < length && add_pair(scratch, term, text[n - 1], text[n]);) n++;
}

void add_more_pairs(Scratch *scratch) {
    swap_tokens(scratch);
    scratch->tokens.count = 0;
    const Token *waiting = NULL;
    for (size_t n = 0; n < scratch->own_tokens.count; n++) {
        const Token *token = &scratch->own_tokens.items[n];
        if (token->kind != COMPOUND_TERM) {
            add_pairs_of(scratch, waiting);
            waiting = is_stacked(token) ? NULL : token;
        }
        *APPEND(scratch->exit, scratch->tokens) = *token;
    }
    add_pairs_of(scratch, waiting);
}
