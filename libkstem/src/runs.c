#include "runs.h"

#include "warm.h"

/* Its length is 0 if the run is not one to cache. */
static inline void set_key_for(const Scratch *scratch, const Run *run, unsigned mode, Key *key) {
    Span text = text_of(scratch, run);
    text.length &= -(size_t)(is_korean(run) & (text.length <= LONGEST_CACHED));
    set_key(key, text, run->rule * MODES + mode);
}

/* For the cache, which holds a word's tokens with the user's words and without. */
static inline void set_cache_key(const Scratch *scratch, const Run *run, Key *key) {
    set_key_for(scratch, run, scratch->options.mode + scratch->dictionary->is_plain * RULES * MODES, key);
}

/* How a run gets its tokens: from the first of these that it has, or else by a search. */
typedef struct {
    Key key;
    const uint16_t *record, *common; /* in the cache, and in the file */
    Shortcut shortcut;
} Plan;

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
    if (!cache || !plan->key.length) return;
    store(cache, &plan->key, scratch, first, run->start);
    /* The reading without the user's words comes next, and is the same for a word that holds none. */
    if (scratch->dictionary->plain && scratch->options.mode >= INDEX_MODE && run->script == HANGUL &&
        (plan->shortcut.noun || plan->common || !has_user_key(scratch, text_of(scratch, run)))) {
        Key key;
        set_key_for(scratch, run, scratch->options.mode + RULES * MODES, &key);
        store(cache, &key, scratch, first, run->start);
    }
}

void add_run(Scratch *scratch, Cache *cache, const Run *run) {
    Plan plan = {0};
    set_cache_key(scratch, run, &plan.key);
    if (cache && (plan.record = find_record(cache, &plan.key))) replay(scratch, plan.record, run->start);
    else plan.shortcut = shortcut_for(scratch, run), add_planned(scratch, cache, run, &plan);
}

/* Find the shortcuts and the common words among these runs of Hangul, and prepare to search the others.
 * Each loop starts the waits for memory of the next. */
static void plan_missing(Scratch *scratch, const Run *runs, Plan *plans, const int *numbers, int count) {
    const enum Mode mode = scratch->options.mode;
    const Cache common = common_words(scratch->dictionary);
    const bool has_shortcuts = may_take_shortcuts(scratch),
               has_common = has_shortcuts && common.mask && (mode == TERMS_MODE || mode == INDEX_MODE);
    Span texts[MOST_WARMED];
    Key keys[MOST_WARMED];
    int searched = 0;
    for (int n = 0; n < count; n++) {
        texts[n] = text_of(scratch, &runs[numbers[n]]);
        if (has_common) set_key_for(scratch, &runs[numbers[n]], INDEX_MODE, &keys[n]), prefetch_slot(&common, &keys[n]);
    }
    warm_openings(scratch->dictionary, texts, count);
    for (int n = 0; n < count && has_shortcuts; n++) {
        if (has_common) prefetch_record(&common, &keys[n]);
        plans[numbers[n]].shortcut = propose_shortcut(
            scratch->dictionary, (Span){texts[n].at, texts[n].length * (runs[numbers[n]].rule == TEXT)});
    }
    for (int n = 0; n < count; n++) {
        Plan *plan = &plans[numbers[n]];
        if (has_shortcuts) confirm_shortcut(scratch, texts[n], &plan->shortcut);
        if (plan->shortcut.noun) continue;
        const uint16_t *record = has_common && keys[n].length ? find_record(&common, &keys[n]) : NULL;
        if (record && is_sound_record(&common, record) && !has_user_key(scratch, texts[n])) plan->common = record;
        else texts[searched++] = texts[n];
    }
    warm_searches(scratch->dictionary, texts, searched);
}

void add_runs(Scratch *scratch, Cache *cache, const Run *runs, int count) {
    Plan plans[MOST_WARMED];
    int missing[MOST_WARMED], missing_count = 0;
    for (int n = 0; n < count && cache; n++)
        set_cache_key(scratch, &runs[n], &plans[n].key), prefetch_slot(cache, &plans[n].key);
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
    return same_text(a->text, b->text) && a->start == b->start && a->end == b->end && a->kind == b->kind &&
           a->flags == b->flags;
}

bool try_shortcut(Scratch *scratch, Cache *cache, const Run *run, Shortcut shortcut) {
    reset_scratch(scratch);
    take_shortcut(scratch, shortcut, run->start);
    size_t own = scratch->tokens.count;
    add_korean_terms(scratch, cache, run);
    bool is_same = scratch->tokens.count == 2 * own;
    for (size_t n = 0; n < own && is_same; n++)
        is_same = are_alike(&scratch->tokens.items[n], &scratch->tokens.items[own + n]);
    return is_same;
}
