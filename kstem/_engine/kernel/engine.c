#include "engine.h"

#include "additions.h"
#include "hangul.h"
#include "scanner.h"
#include "shortcuts.h"
#include "terms.h"

static void add_run(Scratch *scratch, Cache *cache, const Run *run, const Key *key);

static Key key_for(const Scratch *scratch, const Cache *cache, const Run *run) {
    Span text = stretch(&scratch->text, run->start, run->end);
    bool is_cached = cache && (run->script == HANGUL || run->script == HANJA) && text.length <= LONGEST_CACHED;
    return is_cached ? key_of(text, run->rule * MODES + scratch->options.mode) : (Key){text, 0, 0};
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
            Key key = key_for(scratch, cache, &run);
            add_run(scratch, cache, &run, &key);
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
    if (run->rule == TEXT && take_shortcut(scratch, &word, text)) return;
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

static void add_run(Scratch *scratch, Cache *cache, const Run *run, const Key *key) {
    const uint16_t *record = key->variant ? find_record(cache, key) : NULL;
    size_t first = scratch->tokens.count;
    if (record) {
        replay(scratch, record, run->start);
    } else if (run->script == HANGUL || run->script == HANJA) {
        add_korean_terms(scratch, cache, run);
        if (key->variant) store(cache, key, scratch, first, run->start);
    } else {
        add_plain_terms(scratch, run);
    }
}

static bool are_alike(const Token *a, const Token *b) {
    return same_text(a->text, b->text) && a->start == b->start && a->end == b->end && a->kind == b->kind;
}

Shortcut try_shortcut(Scratch *scratch, Cache *cache, const Run *run, size_t noun_length, const Entry **noun) {
    Word word;
    set_word(&word, stretch(&scratch->text, run->start, run->start + noun_length), run->start);
    if (!(*noun = listed_noun(scratch, entries_of(scratch->dictionary, word.units)))) return (Shortcut){0};
    scratch->tokens.count = 0;
    add_listed_noun(scratch, &word, (int)word.units.length, *noun);
    size_t own = scratch->tokens.count;
    add_korean_terms(scratch, cache, run);
    const Token *tokens = scratch->tokens.items;
    size_t end = scratch->tokens.count, a = 0, b = own;
    Shortcut found = {true, end == 2 * own};
    for (size_t n = 0; n < own && found.index; n++) found.index = are_alike(&tokens[n], &tokens[own + n]) && tokens[n].flags == tokens[own + n].flags;
    for (; found.terms; a++, b++) {
        while (a < own && tokens[a].flags & ADDED) a++;
        while (b < end && tokens[b].flags & ADDED) b++;
        if (a == own && b == end) break;
        found.terms = a < own && b < end && are_alike(&tokens[a], &tokens[b]);
    }
    return found;
}

/* Runs are taken several at a time, so that their waits for memory overlap. */
static void add_runs(Scratch *scratch, Cache *cache, const Run *runs, int count) {
    Key keys[MOST_WARMED];
    const uint16_t *records[MOST_WARMED];
    Span missing[MOST_WARMED];
    int missing_count = 0;
    for (int n = 0; n < count; n++)
        if ((keys[n] = key_for(scratch, cache, &runs[n])).variant) prefetch_slot(cache, &keys[n]);
    for (int n = 0; n < count; n++)
        if (keys[n].variant) prefetch_record(cache, &keys[n]);
    for (int n = 0; n < count; n++) {
        records[n] = keys[n].variant ? find_record(cache, &keys[n]) : NULL;
        missing[missing_count] = stretch(&scratch->text, runs[n].start, runs[n].end);
        missing_count += !records[n] && runs[n].script == HANGUL;
    }
    warm_tables(scratch->dictionary, missing, missing_count);
    for (int n = 0; n < count; n++) {
        if (records[n]) replay(scratch, records[n], runs[n].start);
        else add_run(scratch, cache, &runs[n], &keys[n]);
    }
}

/* Drop stop words, with what is stacked on them, and whatever the mode does not give. */
static void drop_tokens(Scratch *scratch) {
    const Strings *strings = &scratch->dictionary->strings;
    uint8_t needed = scratch->options.mode == QUERY_MODE ? REQUIRED : 0;
    size_t kept = 0, stopped_end = 0;
    for (size_t n = 0; n < scratch->tokens.count; n++) {
        Token token = scratch->tokens.items[n];
        bool is_dropped = strings->is_used[STOP_WORDS] && look_up(strings, STOP_WORDS, token.text);
        if (!is_stacked(&token)) stopped_end = is_dropped ? token.end : 0;
        is_dropped |= token.flags & ADDED ? token.end <= stopped_end : stopped_end != 0;
        scratch->tokens.items[kept] = token;
        kept += !is_dropped && (token.flags & (needed | HIDDEN)) == needed;
    }
    scratch->tokens.count = kept;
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
    if (mode >= INDEX_MODE || (mode == TERMS_MODE && is_used[STOP_WORDS])) drop_tokens(scratch);
}

enum Failure tokenize(Scratch *scratch, Cache *cache) {
    switch (ON_FAILURE(scratch->exit)) {
    case NO_FAILURE: return add_tokens(scratch, cache), NO_FAILURE;
    case DAMAGED: return DAMAGED;
    default: return OUT_OF_MEMORY;
    }
}
