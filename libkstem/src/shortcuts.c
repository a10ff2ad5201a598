#include "shortcuts.h"

#include "additions.h"
#include "terms.h"

bool may_take_shortcuts(const Scratch *scratch) {
    const Options *options = &scratch->options;
    return options->view == FOLDED_VIEW && options->compounds == PARTS && !options->bigrams && options->predicates &&
           scratch->dictionary->tail_sets.count;
}

bool has_user_key(Scratch *scratch, Span syllables) {
    if (!scratch->dictionary->strings.is_used[USER_WORDS]) return false;
    Word word;
    set_word(&word, syllables, 0);
    open_lattice(scratch->exit, &scratch->word.lattice, scratch->dictionary, word.units);
    return scratch->word.lattice.has_user_key;
}

static uint64_t hash_of(const Shortcut *shortcut) { return (shortcut->slot * MOST_TAILS + shortcut->tail) * GOLDEN; }
static const uint64_t *exceptions_at(const Dictionary *dictionary, uint64_t hash) {
    return &dictionary->exceptions.items[hash >> (64 - FILTER_BITS)];
}

Shortcut propose_shortcut(const Dictionary *dictionary, Span syllables) {
    Shortcut longest = {0};
    for (size_t length = 1, slot = 0;
         length <= syllables.length && (slot = slot_after_syllable(dictionary, slot, syllables.at[length - 1]));
         length++) {
        size_t left = syllables.length - length;
        uint64_t text = four_characters(syllables.at + length, MIN(left, LONGEST_TAIL));
        size_t tail = dictionary->tail_numbers[tail_bucket(text)];
        const TailSet *set = &dictionary->tail_sets.items[dictionary->slots.items[slot].set_and_entry >> ENTRY_BITS];
        size_t fits =
            -(size_t)((left <= LONGEST_TAIL) & (dictionary->tails[tail] == text) & set->bits[tail / 8] >> tail % 8);
        longest.length = CHOSEN(fits, length, longest.length), longest.slot = CHOSEN(fits, slot, longest.slot),
        longest.tail = CHOSEN(fits, tail, longest.tail);
    }
    PREFETCH(exceptions_at(dictionary, hash_of(&longest)));
    return longest;
}

void confirm_shortcut(Scratch *scratch, Span syllables, Shortcut *shortcut) {
    const Dictionary *dictionary = scratch->dictionary;
    if (!shortcut->length) return;
    uint64_t hash = hash_of(shortcut),
             marks = 1ULL << (hash >> 32) % 64 | 1ULL << (hash >> 38) % 64 | 1ULL << (hash >> 44) % 64;
    if (!(marks & ~*exceptions_at(dictionary, hash)) || has_user_key(scratch, syllables)) return;
    shortcut->noun = listed_noun(scratch, entries_at(dictionary, shortcut->slot));
    if (shortcut->noun) PREFETCH(dictionary->pool.at + MIN(shortcut->noun->forms, dictionary->pool.length));
}

void take_shortcut(Scratch *scratch, Shortcut shortcut, size_t start) {
    Span syllables = stretch(&scratch->text, start, start + shortcut.length),
         forms = pooled(scratch->dictionary->pool, shortcut.noun->forms);
    size_t first = scratch->tokens.count;
    if (!forms.length) {
        add_token(scratch, syllables, start, start + shortcut.length, NOUN_TERM);
        return;
    }
    Word word;
    set_word(&word, syllables, start);
    add_noun(scratch, &word, 0, (int)word.units.length, &(Step){forms, (uint16_t)word.units.length, NOUN, INDEXED}, 1);
    merge_additions(scratch, first);
}
