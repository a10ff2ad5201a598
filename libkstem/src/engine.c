#include "engine.h"

#include "additions.h"
#include "context.h"
#include "helping.h"
#include "pairs.h"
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

/* All that comes before synonyms and stop words. */
static void read_text(Scratch *scratch, Cache *cache) {
    Scanner scanner = {0};
    Run runs[MOST_WARMED];
    enum Mode mode = scratch->options.mode;
    bool has_context = mode >= INDEX_MODE && scratch->dictionary->switches[SWITCH_QUERY_CONTEXT];
    if (has_context) scratch->options.mode = INDEX_MODE; /* a query chooses among all of a word's readings */
    for (int count; (count = next_runs(scratch, &scanner, runs, MOST_WARMED));) add_runs(scratch, cache, runs, count);
    scratch->options.mode = mode;
    bool has_preferred = has_context && mark_preferred(scratch);
    if (mode == INDEX_MODE) add_joins(scratch);
    if (mode >= INDEX_MODE) apply_local_grammars(scratch);
    if (has_preferred) require_preferred(scratch);
}

static void add_tokens(Scratch *scratch, Cache *cache) {
    const Dictionary *dictionary = scratch->dictionary;
    const bool *is_used = dictionary->strings.is_used;
    const bool is_helping = dictionary->switches[SWITCH_HELPING_LISTS] && !scratch->options.is_old;
    const enum Mode mode = scratch->options.mode;
    normalise(scratch->exit, dictionary, scratch->source.items, scratch->source.count, &scratch->text);
    read_text(scratch, cache);
    if (mode >= INDEX_MODE && dictionary->plain) {
        swap_tokens(scratch);
        scratch->tokens.count = 0, scratch->dictionary = dictionary->plain;
        read_text(scratch, cache);
        scratch->dictionary = dictionary;
        merge_plain_reading(scratch);
    }
    if (mode == INDEX_MODE && is_used[USER_KEYS]) add_key_matches(scratch, USER_KEYS);
    if (mode == INDEX_MODE && is_used[SYNONYMS])
        is_helping ? add_key_matches(scratch, SYNONYMS) : add_synonyms(scratch);
    bool has_stop_words = mode != BASIC_MODE && is_used[STOP_WORDS];
    uint8_t needed = mode == QUERY_MODE ? REQUIRED : 0;
    if (has_stop_words) is_helping ? hide_stop_words(scratch) : drop_stop_words(scratch);
    if (has_stop_words || mode >= INDEX_MODE) keep_tokens(scratch, 0, needed | HIDDEN, needed);
    bool has_pairs = scratch->options.bigrams && !scratch->options.is_old && (mode == TERMS_MODE || mode == INDEX_MODE);
    if (has_pairs && dictionary->switches[SWITCH_PAIRS_OF_ALL_TERMS]) add_more_pairs(scratch);
}

enum Failure tokenize(Scratch *scratch, Cache *cache) {
    switch (ON_FAILURE(scratch->exit)) {
    case NO_FAILURE: return add_tokens(scratch, cache), NO_FAILURE;
    case DAMAGED: return DAMAGED;
    default: return OUT_OF_MEMORY;
    }
}
