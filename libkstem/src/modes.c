/* From the kernel's tokens to those of each kstem_mode. docs/c-library.md has examples. */
#include "engine.h"
#include "tokenizer.h"
#include "utf8.h"

enum {
    LONGEST_WRITTEN = 24, /* characters; a longer prefix is cut to this too */
    WRITTEN_MARK = 0x1F,
    MOST_COMPARED = 64 /* tokens in a position, so that time stays linear */
};

/* Run the kernel on the window, and keep the tokens that start in the stretch. */
static enum Failure read_stretch(kstem_tokenizer *tokenizer, enum Mode mode) {
    Scratch *scratch = tokenizer->scratch;
    reset_scratch(scratch);
    prepare_scratch(scratch, tokenizer->analyzer, mode, 0);
    enum Failure failure = tokenize(scratch, tokenizer->cache);
    size_t kept = 0;
    for (size_t n = 0; n < scratch->tokens.count && !failure; n++) {
        Token token = scratch->tokens.items[n];
        size_t start = origin_of(&scratch->text, token.start, token.end).start;
        /* Terms that come from the file's shortcuts have the flags of index tokens. */
        if (scratch->options.mode == TERMS_MODE) token.flags = is_stacked(&token) ? token.flags & ADDED : REQUIRED;
        scratch->tokens.items[kept] = token;
        kept += start >= tokenizer->stretch_start && start < tokenizer->stretch_end;
    }
    scratch->tokens.count = kept;
    return failure;
}

/* At the last position that was opened. */
static kstem_token *emit(kstem_tokenizer *tokenizer, const Token *token) {
    Scratch *scratch = tokenizer->scratch;
    Origin origin = origin_of(&scratch->text, token->start, token->end);
    size_t at = tokenizer->terms.count;
    RESERVE(scratch->exit, tokenizer->terms, at + 3 * token->text.length + 2); /* with room for a mark */
    size_t length = write_span_as_utf8(token->text, tokenizer->terms.items + at);
    tokenizer->terms.items[at + length] = 0, tokenizer->terms.count += length + 1;
    kstem_token *shown = APPEND(scratch->exit, tokenizer->tokens);
    *shown = (kstem_token){.text = (const char *)(uintptr_t)at,
                           .length = length,
                           .start = tokenizer->window_start + tokenizer->offsets.items[origin.start],
                           .end = tokenizer->window_start + tokenizer->offsets.items[origin.end],
                           .position = MAX(tokenizer->positions, 1) - 1,
                           .kind = (kstem_kind)shown_kind(scratch, token),
                           .is_required = token->flags & REQUIRED};
    return shown;
}

static void emit_in_order(kstem_tokenizer *tokenizer) {
    const Scratch *scratch = tokenizer->scratch;
    for (size_t n = 0; n < scratch->tokens.count; n++) {
        tokenizer->positions += opens_position(scratch, &scratch->tokens.items[n]);
        emit(tokenizer, &scratch->tokens.items[n]);
    }
}

static bool have_same_term(const kstem_tokenizer *tokenizer, const kstem_token *a, const kstem_token *b) {
    const char *terms = tokenizer->terms.items;
    return a->length == b->length && !memcmp(terms + (uintptr_t)a->text, terms + (uintptr_t)b->text, a->length);
}

/* Take the last token back if its position has its text already. */
static void drop_if_repeated(kstem_tokenizer *tokenizer) {
    const kstem_token *last = &tokenizer->tokens.items[tokenizer->tokens.count - 1];
    for (size_t back = 1; back < MIN(tokenizer->tokens.count, MOST_COMPARED); back++) {
        if ((last - back)->position != last->position) return;
        if (have_same_term(tokenizer, last - back, last)) {
            tokenizer->tokens.count--;
            return;
        }
    }
}

static bool is_in_word(const Text *text, size_t at) {
    uint8_t script = text->scripts.items[at];
    return script == HANGUL || script == HANJA || script == DIGIT || script == LATIN || script == LETTER ||
           script == JAMO;
}

static Token written_token(const Text *text, uint32_t start, uint32_t end) {
    return (Token){stretch(text, start, MIN(end, start + LONGEST_WRITTEN)), start, end, OTHER_TERM, 0};
}

/* The text from a token to the end of its word, unless the token is just that. */
static void emit_written(kstem_tokenizer *tokenizer, const Token *token) {
    const Text *text = &tokenizer->scratch->text;
    uint32_t end = token->end;
    while (end < token->start + LONGEST_WRITTEN && is_in_word(text, end)) end++;
    Token written = written_token(text, token->start, end);
    if (same_text(written.text, token->text)) return;
    kstem_token *shown = emit(tokenizer, &written);
    tokenizer->terms.items[tokenizer->terms.count - 1] = WRITTEN_MARK;
    tokenizer->terms.items[tokenizer->terms.count++] = 0;
    shown->length++, shown->kind = KSTEM_WRITTEN;
}

/* A group is a token with those right after it that start no later. Its required tokens open positions, and the
 * others share that of the required token before them or, if they come first, after them. */
static void emit_for_phrases(kstem_tokenizer *tokenizer) {
    const Token *tokens = tokenizer->scratch->tokens.items;
    const size_t count = tokenizer->scratch->tokens.count;
    for (size_t first = 0, end; first < count; first = end) {
        size_t opener = count;
        for (end = first; end < count && tokens[end].start <= tokens[first].start; end++)
            if (opener == count && tokens[end].flags & REQUIRED) opener = end;
        if (opener < count) tokenizer->positions++, emit(tokenizer, &tokens[opener]);
        for (size_t n = first; n < end; n++) {
            if (n == opener) continue;
            tokenizer->positions += !!(tokens[n].flags & REQUIRED);
            emit(tokenizer, &tokens[n]);
            if (!(tokens[n].flags & REQUIRED)) drop_if_repeated(tokenizer);
        }
        if (tokenizer->mode == KSTEM_PREFIX_INDEX && opener < count) emit_written(tokenizer, &tokens[opener]);
    }
}

/* The last word is one prefix, as written and, if it is all one term, as that: 메세지 is a prefix of 메시지함. */
static void emit_prefix(kstem_tokenizer *tokenizer) {
    Scratch *scratch = tokenizer->scratch;
    const Text *text = &scratch->text;
    keep_tokens(scratch, 0, REQUIRED, REQUIRED);
    const Token *tokens = scratch->tokens.items;
    size_t count = scratch->tokens.count, before = count;
    uint32_t end = (uint32_t)text->characters.count, start;
    while (end > (count ? tokens[count - 1].end : 0) && !is_in_word(text, end - 1)) end--;
    for (start = end; start && is_in_word(text, start - 1);) start--;
    for (; before && (tokens[before - 1].end > start || tokens[before - 1].end == end); before--)
        start = MIN(start, tokens[before - 1].start);
    scratch->tokens.count = before;
    emit_in_order(tokenizer);
    if (start == end) return;
    Token written = written_token(text, start, end);
    written.flags = REQUIRED, tokenizer->positions++;
    emit(tokenizer, &written)->kind = KSTEM_WRITTEN;
    if (before + 1 == count && tokens[before].start == start && tokens[before].end == end)
        emit(tokenizer, &tokens[before]), drop_if_repeated(tokenizer);
}

static int compare_shown(const void *one, const void *other) {
    const kstem_token *a = one, *b = other;
    return a->start != b->start ? (a->start > b->start) - (a->start < b->start)
                                : (a->text > b->text) - (a->text < b->text);
}

/* The tokens so far are those of two modes. Put them in order, each once and in a position of its own. */
static void merge_modes(kstem_tokenizer *tokenizer, size_t positions) {
    kstem_token *tokens = tokenizer->tokens.items;
    size_t kept = 0;
    if (tokenizer->tokens.count) qsort(tokens, tokenizer->tokens.count, sizeof *tokens, compare_shown);
    for (size_t n = 0; n < tokenizer->tokens.count; n++) {
        bool is_new = true;
        for (size_t at = kept; at && tokens[at - 1].start == tokens[n].start; at--)
            is_new &= !have_same_term(tokenizer, &tokens[at - 1], &tokens[n]);
        if (is_new) tokens[kept] = tokens[n], tokens[kept].is_required = true, tokens[kept++].position = positions++;
    }
    tokenizer->tokens.count = kept, tokenizer->positions = positions;
}

static enum Failure add_pass(kstem_tokenizer *tokenizer, enum Mode mode, void (*emit_all)(kstem_tokenizer *)) {
    enum Failure failure = read_stretch(tokenizer, mode);
    if (failure) return failure;
    if (ON_FAILURE(tokenizer->scratch->exit)) return OUT_OF_MEMORY;
    emit_all(tokenizer);
    return NO_FAILURE;
}

enum Failure add_mode_tokens(kstem_tokenizer *tokenizer) {
    switch (tokenizer->mode) {
    case KSTEM_TERMS: return add_pass(tokenizer, TERMS_MODE, emit_in_order);
    case KSTEM_INDEX: return add_pass(tokenizer, INDEX_MODE, emit_in_order);
    case KSTEM_QUERY: return add_pass(tokenizer, QUERY_MODE, emit_in_order);
    case KSTEM_PHRASE_INDEX:
    case KSTEM_PREFIX_INDEX: return add_pass(tokenizer, INDEX_MODE, emit_for_phrases);
    case KSTEM_PREFIX_QUERY: return add_pass(tokenizer, QUERY_MODE, tokenizer->has_next ? emit_in_order : emit_prefix);
    case KSTEM_ANY_QUERY: break;
    }
    size_t positions = tokenizer->positions;
    enum Failure failure = add_pass(tokenizer, QUERY_MODE, emit_in_order);
    if (!failure) failure = add_pass(tokenizer, TERMS_MODE, emit_in_order);
    merge_modes(tokenizer, positions);
    return failure;
}
