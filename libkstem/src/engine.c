#include "engine.h"

#include "additions.h"
#include "runs.h"
#include "warm.h"

/* With what is stacked on them. */
static void drop_stop_words(Scratch *scratch) {
    size_t stopped_end = 0;
    for (Token *token = scratch->tokens.items; token < scratch->tokens.items + scratch->tokens.count; token++) {
        bool is_dropped = look_up(&scratch->dictionary->strings, STOP_WORDS, token->text);
        if (!is_stacked(token)) stopped_end = is_dropped ? token->end : 0;
        is_dropped |= token->flags & ADDED ? token->end <= stopped_end : stopped_end != 0;
        token->flags |= is_dropped * HIDDEN;
    }
}

static void add_tokens(Scratch *scratch, Cache *cache) {
    Scanner scanner = {0};
    Run runs[MOST_WARMED];
    normalise(scratch->exit, scratch->dictionary, scratch->source.items, scratch->source.count, &scratch->text);
    for (int count; (count = next_runs(scratch, &scanner, runs, MOST_WARMED));) add_runs(scratch, cache, runs, count);
    const bool *is_used = scratch->dictionary->strings.is_used;
    enum Mode mode = scratch->options.mode;
    if (mode == INDEX_MODE) add_joins(scratch);
    if (mode >= INDEX_MODE) add_notations(scratch);
    if (mode == INDEX_MODE && is_used[SYNONYMS]) add_synonyms(scratch);
    bool has_stop_words = mode != BASIC_MODE && is_used[STOP_WORDS];
    uint8_t needed = mode == QUERY_MODE ? REQUIRED : 0;
    if (has_stop_words) drop_stop_words(scratch);
    if (has_stop_words || mode >= INDEX_MODE) keep_tokens(scratch, 0, needed | HIDDEN, needed);
}

enum Failure tokenize(Scratch *scratch, Cache *cache) {
    switch (ON_FAILURE(scratch->exit)) {
    case NO_FAILURE: return add_tokens(scratch, cache), NO_FAILURE;
    case DAMAGED: return DAMAGED;
    default: return OUT_OF_MEMORY;
    }
}
