#include "engine.h"

#include "scanner.h"
#include "terms.h"

static void add_korean_terms(Scratch *scratch, const Run *run) {
    Span text = stretch(&scratch->text, run->start, run->end);
    Word word;
    if (run->script == HANJA) { /* they always spell a noun */
        uint16_t syllables[WINDOW];
        read_hanja(scratch->exit, scratch->dictionary, text, syllables);
        set_word(&word, (Span){syllables, text.length}, run->start);
        add_noun(scratch, &word, 0, (int)word.units.length, NULL, 0);
    } else {
        Reading reading;
        set_word(&word, text, run->start);
        enum Reason reason = choose(scratch, word.units, run->rule, &reading);
        add_terms(scratch, &word, &reading, reason == BY_ROW);
    }
}

/* Runs are taken several at a time, so that their waits for memory overlap. */
static void add_runs(Scratch *scratch, Cache *cache, const Run *runs, int count) {
    Key keys[MOST_WARMED];
    const uint16_t *records[MOST_WARMED];
    Span missing[MOST_WARMED];
    int missing_count = 0;
    for (int n = 0; n < count; n++) {
        Span text = stretch(&scratch->text, runs[n].start, runs[n].end);
        keys[n].variant = 0;
        if (cache && (runs[n].script == HANGUL || runs[n].script == HANJA) && text.length <= LONGEST_CACHED) {
            keys[n] = key_of(text, runs[n].rule * MODES + scratch->options.mode);
            prefetch_slot(cache, &keys[n]);
        }
    }
    for (int n = 0; n < count; n++)
        if (keys[n].variant) prefetch_record(cache, &keys[n]);
    for (int n = 0; n < count; n++) {
        records[n] = keys[n].variant ? find_record(cache, &keys[n]) : NULL;
        missing[missing_count] = stretch(&scratch->text, runs[n].start, runs[n].end);
        missing_count += !records[n] && runs[n].script == HANGUL;
    }
    warm_tables(scratch->dictionary, missing, missing_count);
    for (int n = 0; n < count; n++) {
        size_t first = scratch->tokens.count;
        if (records[n] || (keys[n].variant && (records[n] = find_record(cache, &keys[n])))) {
            replay(scratch, records[n], runs[n].start);
        } else if (runs[n].script == HANGUL || runs[n].script == HANJA) {
            add_korean_terms(scratch, &runs[n]);
            if (keys[n].variant) store(cache, &keys[n], scratch, first, runs[n].start);
        } else {
            add_plain_terms(scratch, &runs[n]);
        }
    }
}

/* An extra token needs a position to share, so it goes with a stop word. */
static void drop_stop_words(Scratch *scratch) {
    size_t kept = 0;
    bool stopped = false;
    for (size_t n = 0; n < scratch->tokens.count; n++) {
        Token token = scratch->tokens.items[n];
        bool is_stop_word = look_up(&scratch->dictionary->strings, STOP_WORDS, token.text);
        if (token.kind < COMPOUND_TERM) stopped = is_stop_word;
        if (!stopped && !is_stop_word) scratch->tokens.items[kept++] = token;
    }
    scratch->tokens.count = kept;
}

static void add_tokens(Scratch *scratch, Cache *cache) {
    Scanner scanner = {0};
    Run runs[MOST_WARMED];
    normalise(scratch->exit, scratch->dictionary, scratch->source.items, scratch->source.count, &scratch->text);
    for (int count; (count = next_runs(scratch, &scanner, runs, MOST_WARMED));) add_runs(scratch, cache, runs, count);
    if (scratch->dictionary->strings.is_used[STOP_WORDS] && scratch->options.mode != BASIC_MODE) drop_stop_words(scratch);
}

enum Failure tokenize(Scratch *scratch, Cache *cache) {
    switch (ON_FAILURE(scratch->exit)) {
    case NO_FAILURE: return add_tokens(scratch, cache), NO_FAILURE;
    case DAMAGED: return DAMAGED;
    default: return OUT_OF_MEMORY;
    }
}
