#include "engine.h"

#include "additions.h"
#include "hangul.h"
#include "scanner.h"
#include "shortcuts.h"
#include "terms.h"

static void add_run(Scratch *scratch, Cache *cache, const Run *run);

static bool is_korean(const Run *run) { return (run->script == HANGUL) | (run->script == HANJA); }

/* Its length is 0 if the run is not one to cache. */
static inline void set_key_for(const Scratch *scratch, const Run *run, enum Mode mode, Key *key) {
    Span text = stretch(&scratch->text, run->start, run->end);
    text.length &= -(size_t)(is_korean(run) & (text.length <= LONGEST_CACHED));
    set_key(key, text, run->rule * MODES + mode);
}

/* Of the tokens from `first` on, keep those that have just the `needed` ones of the `tested` flags. */
static void keep_tokens(Scratch *scratch, size_t first, uint8_t tested, uint8_t needed) {
    Token *kept = scratch->tokens.items + first;
    for (const Token *token = kept; token < scratch->tokens.items + scratch->tokens.count; token++) {
        bool is_kept = (token->flags & tested) == needed;
        *kept = *token, kept += is_kept;
    }
    scratch->tokens.count = kept - scratch->tokens.items;
}

/* So that a noun typed alone finds it before any particle, add what a query makes of each noun alone. */
static void add_bare_nouns(Scratch *scratch, Cache *cache, const Word *word, enum Rule rule, const Reading *reading) {
    for (int n = 0, at = 0; n < reading->count;) {
        int last = end_of_noun(reading, n), end = at + length_of(&reading->steps[n], MAX(last - n, 1));
        bool is_whole_word = rule == TEXT && end - at == (int)word->units.length;
        if (last > n && end > at && !is_whole_word && !is_inside(word->units, at) && !is_inside(word->units, end)) {
            Run run = {(uint32_t)word->offset + word->begun[at], (uint32_t)word->offset + word->begun[end], HANGUL, TEXT, {NULL, 0}};
            size_t first = scratch->tokens.count;
            scratch->options.mode = QUERY_MODE;
            add_run(scratch, cache, &run);
            scratch->options.mode = INDEX_MODE;
            for (size_t number = first; number < scratch->tokens.count; number++) {
                Token *token = &scratch->tokens.items[number];
                if (token->flags & REQUIRED) token->flags = ADDED, scratch->tokens.items[first++] = *token;
            }
            scratch->tokens.count = first;
        }
        n = MAX(last, n + 1), at = end;
    }
}

static void add_korean_terms(Scratch *scratch, Cache *cache, const Run *run) {
    Span text = stretch(&scratch->text, run->start, run->end);
    size_t first = scratch->tokens.count;
    enum Mode mode = scratch->options.mode;
    Word word;
    Choice choice;
    if (run->script == HANJA) { /* they always spell a noun */
        uint16_t syllables[WINDOW];
        read_hanja(scratch->exit, scratch->dictionary, text, scratch->options.is_old, syllables);
        set_word(&word, (Span){syllables, text.length}, run->start);
        add_noun(scratch, &word, 0, (int)word.units.length, NULL, 0);
        merge_additions(scratch, first);
        return;
    }
    set_word(&word, text, run->start);
    choose(scratch, word.units, run->rule, &choice);
    add_terms(scratch, &word, &choice.reading, choice.reason == BY_ROW && (choice.is_settled || scratch->options.is_old));
    if (mode < INDEX_MODE) return;
    add_rivals(scratch, &word, run->rule, &choice, first);
    merge_additions(scratch, first);
    if (mode == QUERY_MODE || choice.is_settled) return;
    size_t own = scratch->tokens.count;
    add_bare_nouns(scratch, cache, &word, run->rule, &choice.reading);
    while (scratch->tokens.count > own) add_addition(scratch, scratch->tokens.items[--scratch->tokens.count], 0);
    merge_additions(scratch, first);
}

/* How a run gets its tokens: from the first of these that it has, or else by a search. */
typedef struct {
    Key key;
    const uint16_t *record, *common; /* in the cache, and in the file */
    Shortcut shortcut;
} Plan;

static Span text_of(const Scratch *scratch, const Run *run) { return stretch(&scratch->text, run->start, run->end); }

static Shortcut shortcut_for(Scratch *scratch, const Run *run) {
    if (run->script != HANGUL || run->rule != TEXT || !may_take_shortcuts(scratch)) return (Shortcut){0};
    Shortcut shortcut = propose_shortcut(scratch->dictionary, text_of(scratch, run));
    confirm_shortcut(scratch, text_of(scratch, run), &shortcut);
    return shortcut;
}

static void add_planned(Scratch *scratch, Cache *cache, const Run *run, const Plan *plan) {
    size_t first = scratch->tokens.count;
    if (plan->shortcut.noun) {
        take_shortcut(scratch, plan->shortcut, run->start);
    } else if (plan->common) {
        replay(scratch, plan->common, run->start);
        if (scratch->options.mode == TERMS_MODE) keep_tokens(scratch, first, ADDED, 0);
    } else if (is_korean(run)) {
        add_korean_terms(scratch, cache, run);
    } else {
        add_plain_terms(scratch, run);
    }
    if (cache && plan->key.length) store(cache, &plan->key, scratch, first, run->start);
}

static void add_run(Scratch *scratch, Cache *cache, const Run *run) {
    Plan plan = {0};
    set_key_for(scratch, run, scratch->options.mode, &plan.key);
    if (cache && (plan.record = find_record(cache, &plan.key))) replay(scratch, plan.record, run->start);
    else plan.shortcut = shortcut_for(scratch, run), add_planned(scratch, cache, run, &plan);
}

void precompute(Scratch *scratch, Cache *words) {
    Scanner scanner = {0};
    for (Run run; next_runs(scratch, &scanner, &run, 1); reset_scratch(scratch)) {
        Key key;
        set_key_for(scratch, &run, scratch->options.mode = INDEX_MODE, &key);
        if (run.script != HANGUL || !key.length || shortcut_for(scratch, &run).noun) continue;
        add_korean_terms(scratch, NULL, &run);
        store(words, &key, scratch, 0, run.start);
    }
}

static bool are_alike(const Token *a, const Token *b) {
    return same_text(a->text, b->text) && a->start == b->start && a->end == b->end && a->kind == b->kind && a->flags == b->flags;
}

bool try_shortcut(Scratch *scratch, Cache *cache, const Run *run, Shortcut shortcut) {
    reset_scratch(scratch);
    take_shortcut(scratch, shortcut, run->start);
    size_t own = scratch->tokens.count;
    add_korean_terms(scratch, cache, run);
    bool is_same = scratch->tokens.count == 2 * own;
    for (size_t n = 0; n < own && is_same; n++) is_same = are_alike(&scratch->tokens.items[n], &scratch->tokens.items[own + n]);
    return is_same;
}

/* Find the shortcuts and the common words among these runs of Hangul, and prepare to search the others.
 * Each loop starts the waits for memory of the next. */
static void plan_missing(Scratch *scratch, const Run *runs, Plan *plans, const int *numbers, int count) {
    const enum Mode mode = scratch->options.mode;
    const Cache common = common_words(scratch->dictionary);
    const bool has_shortcuts = may_take_shortcuts(scratch), has_common = has_shortcuts && common.mask && (mode == TERMS_MODE || mode == INDEX_MODE);
    Span texts[MOST_WARMED];
    Key keys[MOST_WARMED];
    int searched = 0;
    for (int n = 0; n < count; n++) {
        texts[n] = text_of(scratch, &runs[numbers[n]]);
        if (has_common) set_key_for(scratch, &runs[numbers[n]], INDEX_MODE, &keys[n]), prefetch_slot(&common, &keys[n]);
    }
    warm_tables(scratch->dictionary, texts, count, false);
    for (int n = 0; n < count && has_shortcuts; n++) {
        if (has_common) prefetch_record(&common, &keys[n]);
        plans[numbers[n]].shortcut = propose_shortcut(scratch->dictionary, (Span){texts[n].at, texts[n].length * (runs[numbers[n]].rule == TEXT)});
    }
    for (int n = 0; n < count; n++) {
        Plan *plan = &plans[numbers[n]];
        if (has_shortcuts) confirm_shortcut(scratch, texts[n], &plan->shortcut);
        if (plan->shortcut.noun) continue;
        const uint16_t *record = has_common && keys[n].length ? find_record(&common, &keys[n]) : NULL;
        if (record && is_sound_record(&common, record) && !has_user_key(scratch, texts[n])) plan->common = record;
        else texts[searched++] = texts[n];
    }
    warm_tables(scratch->dictionary, texts, searched, true);
}

/* Runs are taken several at a time, so that their waits for memory overlap. */
static void add_runs(Scratch *scratch, Cache *cache, const Run *runs, int count) {
    Plan plans[MOST_WARMED];
    int missing[MOST_WARMED], missing_count = 0;
    for (int n = 0; n < count && cache; n++) set_key_for(scratch, &runs[n], scratch->options.mode, &plans[n].key), prefetch_slot(cache, &plans[n].key);
    for (int n = 0; n < count && cache; n++) prefetch_record(cache, &plans[n].key);
    for (int n = 0; n < count; n++) {
        plans[n].record = cache ? find_record(cache, &plans[n].key) : NULL;
        plans[n].shortcut.noun = NULL, plans[n].common = NULL;
        missing[missing_count] = n;
        missing_count += !plans[n].record & (runs[n].script == HANGUL);
    }
    if (missing_count) plan_missing(scratch, runs, plans, missing, missing_count);
    for (int n = 0; n < count; n++) {
        /* A word may have come earlier among these. */
        const uint16_t *record = plans[n].record || !cache ? plans[n].record : find_record(cache, &plans[n].key);
        if (record) replay(scratch, record, runs[n].start);
        else add_planned(scratch, cache, &runs[n], &plans[n]);
    }
}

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
