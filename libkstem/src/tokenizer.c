#include "tokenizer.h"

#include "stretches.h"
#include "utf8.h"

enum { CACHED_FROM = 4096 /* bytes */ };

const char *kstem_kind_name(kstem_kind kind) {
    static const char *const names[] = {"noun",  "predicate", "adverb", "foreign",  "number",
                                        "other", "compound",  "bigram", "addition", "written"};
    return (unsigned)kind <= KSTEM_WRITTEN ? names[kind] : NULL;
}

kstem_status kstem_new_tokenizer(const kstem_analyzer *analyzer, kstem_tokenizer **result, kstem_error *error) {
    *result = NULL;
    if (!analyzer) return report_error(error, KSTEM_INVALID, "a tokenizer needs an analyzer");
    kstem_tokenizer *tokenizer = calloc(1, sizeof *tokenizer);
    if (!tokenizer) return report_failure(error, OUT_OF_MEMORY);
    tokenizer->analyzer = analyzer;
    *result = tokenizer;
    return KSTEM_OK;
}

static void drop_scratch(kstem_tokenizer *tokenizer) {
    if (tokenizer->scratch) free_scratch(tokenizer->scratch);
    free(tokenizer->offsets.items);
    free(tokenizer->tokens.items);
    free(tokenizer->terms.items);
    tokenizer->scratch = NULL;
    memset(&tokenizer->offsets, 0, sizeof tokenizer->offsets);
    memset(&tokenizer->tokens, 0, sizeof tokenizer->tokens);
    memset(&tokenizer->terms, 0, sizeof tokenizer->terms);
}

void kstem_free_tokenizer(kstem_tokenizer *tokenizer) {
    if (!tokenizer) return;
    drop_scratch(tokenizer);
    if (tokenizer->cache) free_cache(tokenizer->cache);
    free(tokenizer);
}

void kstem_start(kstem_tokenizer *tokenizer, const char *text, size_t length, kstem_mode mode) {
    if (tokenizer->scratch && !reset_scratch(tokenizer->scratch)) drop_scratch(tokenizer);
    tokenizer->text = text, tokenizer->length = length, tokenizer->mode = mode;
    tokenizer->has_next = text && length;
    tokenizer->positions = tokenizer->window_start = tokenizer->stretch_start = 0;
}

bool kstem_has_next(const kstem_tokenizer *tokenizer) { return tokenizer->has_next; }

/* A full cache takes no more, so another is started. Without memory for one, the tokens are the same. */
static void renew_cache(kstem_tokenizer *tokenizer) {
    tokenizer->bytes_read = MIN(tokenizer->bytes_read + MIN(tokenizer->length, CACHED_FROM), CACHED_FROM);
    if (tokenizer->bytes_read < CACHED_FROM || !tokenizer->analyzer->cache_size) return;
    if (tokenizer->cache && !is_full(tokenizer->cache)) return;
    if (tokenizer->cache) free_cache(tokenizer->cache);
    tokenizer->cache = new_cache(tokenizer->analyzer->cache_size);
}

static bool read_window(kstem_tokenizer *tokenizer) {
    const char *text = tokenizer->text + tokenizer->window_start;
    size_t length = tokenizer->length - tokenizer->window_start, lead = tokenizer->stretch_start;
    size_t most = MIN(length, lead + STRETCH_LENGTH + STRETCH_MARGIN), count = 0, at = 0;
    if (!tokenizer->scratch && !(tokenizer->scratch = calloc(1, sizeof(Scratch)))) return false;
    Scratch *scratch = tokenizer->scratch;
    if (!prepare_scratch(scratch, tokenizer->analyzer, TERMS_MODE, most)) return false;
    if (tokenizer->offsets.capacity < scratch->source.capacity) {
        free(tokenizer->offsets.items);
        if (!(tokenizer->offsets.items = malloc(scratch->source.capacity * sizeof(uint32_t)))) return false;
        tokenizer->offsets.capacity = scratch->source.capacity;
    }
    uint32_t *source = scratch->source.items, *offsets = tokenizer->offsets.items;
    for (; at < length && count < most; count++)
        offsets[count] = (uint32_t)at, source[count] = read_utf8(text, length, &at);
    offsets[count] = (uint32_t)at;
    tokenizer->stretch_end = lead + end_of_stretch(source + lead, count - lead);
    tokenizer->has_next = tokenizer->stretch_end < count;
    scratch->source.count = MIN(count, tokenizer->stretch_end + STRETCH_MARGIN);
    return true;
}

kstem_status kstem_next(kstem_tokenizer *tokenizer, const kstem_token **tokens, size_t *count, kstem_error *error) {
    *tokens = NULL, *count = 0;
    if (!tokenizer->has_next) return KSTEM_OK;
    if ((unsigned)tokenizer->mode > KSTEM_ANY_QUERY)
        return tokenizer->has_next = false, report_error(error, KSTEM_INVALID, "there is no such mode");
    renew_cache(tokenizer);
    tokenizer->tokens.count = tokenizer->terms.count = 0;
    enum Failure failure = read_window(tokenizer) ? add_mode_tokens(tokenizer) : OUT_OF_MEMORY;
    if (failure) {
        drop_scratch(tokenizer);
        return tokenizer->has_next = false, report_failure(error, failure);
    }
    for (size_t n = 0; n < tokenizer->tokens.count; n++)
        tokenizer->tokens.items[n].text = tokenizer->terms.items + (uintptr_t)tokenizer->tokens.items[n].text;
    *tokens = tokenizer->tokens.items, *count = tokenizer->tokens.count;
    if (tokenizer->has_next) {
        tokenizer->window_start += tokenizer->offsets.items[tokenizer->stretch_end - STRETCH_MARGIN];
        tokenizer->stretch_start = STRETCH_MARGIN;
    }
    return KSTEM_OK;
}
