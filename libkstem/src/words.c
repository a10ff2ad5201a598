/* The tokens of a Korean run, by a search. */
#include "additions.h"
#include "runs.h"
#include "terms.h"

/* So that a noun typed alone finds it before any particle, add what a query makes of each noun alone. */
static void add_bare_nouns(Scratch *scratch, Cache *cache, const Word *word, enum Rule rule, const Reading *reading) {
    for (int n = 0, at = 0; n < reading->count;) {
        int last = end_of_noun(reading, n), end = at + length_of(&reading->steps[n], MAX(last - n, 1));
        bool is_whole_word = rule == TEXT && end - at == (int)word->units.length;
        if (last > n && end > at && !is_whole_word && !is_inside(word->units, at) && !is_inside(word->units, end)) {
            Run run = {(uint32_t)word->offset + word->begun[at],
                       (uint32_t)word->offset + word->begun[end],
                       HANGUL,
                       TEXT,
                       {NULL, 0}};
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

void add_korean_terms(Scratch *scratch, Cache *cache, const Run *run) {
    Span text = text_of(scratch, run);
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
    add_terms(scratch, &word, &choice.reading,
              choice.reason == BY_ROW && (choice.is_settled || scratch->options.is_old));
    if (mode < INDEX_MODE) return;
    add_rivals(scratch, &word, run->rule, &choice, first);
    merge_additions(scratch, first);
    add_hidden_predicates(scratch, &word, run->rule, &choice, first);
    if (mode == QUERY_MODE || choice.is_settled) return;
    size_t own = scratch->tokens.count;
    add_bare_nouns(scratch, cache, &word, run->rule, &choice.reading);
    while (scratch->tokens.count > own) add_addition(scratch, scratch->tokens.items[--scratch->tokens.count], 0);
    merge_additions(scratch, first);
}
