/* Listed predicates that a word's reading hides, and that a query requires in its place.
 * The twin of _engine/predicates.py. */
#include "additions.h"
#include "terms.h"

const Entry *listed_predicate(const Dictionary *dictionary, Entries entries, uint8_t flag) {
    for (const Entry *entry = entries.first; entry != entries.end && entry->class_number < dictionary->listed_classes;
         entry++)
        if (dictionary->classes[entry->class_number].role == PREDICATE &&
            dictionary->classes[entry->class_number].flags & flag)
            return entry;
    return NULL;
}

/* Whether or not it is indexed. */
static Token lemma_of(Scratch *scratch, const Word *word, int start, int end, const Entry *entry) {
    Token term = {0};
    Step step = {pooled(scratch->dictionary->pool, entry->forms), (uint16_t)(end - start), PREDICATE, INDEXED};
    other_term(scratch, word, start, &step, &term);
    return term;
}

static const Entry *predicate_in(const Dictionary *dictionary, const Word *word, int start, int end, uint8_t flag) {
    return listed_predicate(dictionary, entries_of(dictionary, (Span){word->units.at + start, (size_t)(end - start)}),
                            flag);
}

/* In place of the tokens that start in it. */
static void require_instead(Scratch *scratch, Token predicate, size_t first) {
    for (Token *token = scratch->tokens.items + first; token < scratch->tokens.items + scratch->tokens.count; token++)
        if (token->start >= predicate.start && token->start < predicate.end) token->flags &= ~REQUIRED;
    add_addition(scratch, predicate, REQUIRED);
}

/* 괜찮, and 맛있, whose last syllable joins a noun. */
static bool add_bare_stem(Scratch *scratch, const Word *word, size_t first) {
    const Dictionary *dictionary = scratch->dictionary;
    int most = dictionary->switches[SWITCH_QUERY_PREDICATES], length = (int)word->units.length;
    Entries entries = entries_of(dictionary, word->units);
    const Entry *noun = listed_noun(scratch, entries), *stem = listed_predicate(dictionary, entries, INDEXED);
    if (stem) {
        if (stem->cost > most || (noun && noun->cost <= stem->cost + most)) return false;
        require_instead(scratch, lemma_of(scratch, word, 0, length, stem), first);
        return true;
    }
    int at = length - 1 - is_final(word->units.at[length - 1]);
    if (!at || noun || !(stem = predicate_in(dictionary, word, at, length, JOINS_NOUN))) return false;
    Token lemma = lemma_of(scratch, word, at, length, stem);
    lemma.text = joined_text(scratch, stretch(&scratch->text, word->offset, lemma.start), lemma.text);
    lemma.start = (uint32_t)word->offset;
    require_instead(scratch, lemma, first);
    return true;
}

void add_hidden_predicates(Scratch *scratch, const Word *word, enum Rule rule, const Choice *choice, size_t first) {
    const Dictionary *dictionary = scratch->dictionary;
    const Reading *reading = &choice->reading;
    const Step *steps = reading->steps;
    if (!dictionary->switches[SWITCH_QUERY_PREDICATES] || !scratch->options.predicates || choice->is_settled) return;
    bool is_unread = end_of_noun(reading, 0) == reading->count || steps[0].role == PREFIX;
    for (int n = 0; n < reading->count; n++) is_unread |= (steps[n].flags & GUESSED) != 0;
    if (!(rule == TEXT && is_unread && add_bare_stem(scratch, word, first)))
        for (int n = 0, at = 0; n + 1 < reading->count; at += steps[n++].length) { /* 안-돼요 */
            const Step *light = &steps[n + 1];
            if (steps[n].role != ADVERB || (light->role != ENDING && light->flags & INDEXED) || !light->length)
                continue;
            int end = at + length_of(&steps[n], 2), last = n + 2;
            const Entry *entry = predicate_in(dictionary, word, at, end, INDEXED);
            if (!entry) continue;
            Token lemma = lemma_of(scratch, word, at, end, entry);
            while (last < reading->count && steps[last].role == ENDING) last++;
            lemma.end = (uint32_t)word->offset + word->begun[at + length_of(&steps[n], last - n)];
            require_instead(scratch, lemma, first);
        }
    merge_additions(scratch, first);
}
