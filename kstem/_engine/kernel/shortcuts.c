#include "shortcuts.h"

#include "additions.h"
#include "terms.h"

bool may_take_shortcuts(const Scratch *scratch) {
    const Options *options = &scratch->options;
    return options->view == FOLDED_VIEW && options->compounds == PARTS && !options->bigrams && options->predicates && scratch->dictionary->tail_sets.count;
}

bool has_user_key(Scratch *scratch, Span syllables) {
    if (!scratch->dictionary->strings.is_used[USER_WORDS]) return false;
    Word word;
    set_word(&word, syllables, 0);
    open_lattice(scratch->exit, &scratch->word.lattice, scratch->dictionary, word.units);
    return scratch->word.lattice.has_user_key;
}

Shortcut find_shortcut(Scratch *scratch, Span syllables) {
    const Dictionary *dictionary = scratch->dictionary;
    size_t found_slot = 0, found_length = 0;
    for (size_t length = 1, slot = 0; length <= syllables.length && (slot = slot_after_syllable(dictionary, slot, syllables.at[length - 1])); length++) {
        if (syllables.length - length > LONGEST_TAIL) continue;
        uint64_t tail = four_characters(syllables.at + length, syllables.length - length);
        size_t number = dictionary->tail_numbers[tail_bucket(tail)];
        const TailSet *set = &dictionary->tail_sets.items[dictionary->slots.items[slot].set_and_entry >> ENTRY_BITS];
        uint64_t mixed = (slot * MOST_TAILS + number) * GOLDEN;
        uint64_t marks = 1ULL << (mixed >> 32) % 64 | 1ULL << (mixed >> 38) % 64 | 1ULL << (mixed >> 44) % 64;
        size_t is_in_set = (dictionary->tails[number] == tail) & set->bits[number / 8] >> number % 8;
        size_t fits = is_in_set & ((marks & ~dictionary->exceptions.items[mixed >> (64 - FILTER_BITS) & -is_in_set]) != 0);
        found_slot ^= (found_slot ^ slot) & -fits, found_length ^= (found_length ^ length) & -fits;
    }
    const Entry *noun = found_length && !has_user_key(scratch, syllables) ? listed_noun(scratch, entries_at(dictionary, found_slot)) : NULL;
    if (noun) PREFETCH(dictionary->pool.at + MIN(noun->forms, dictionary->pool.length));
    return (Shortcut){noun, found_length};
}

void take_shortcut(Scratch *scratch, Shortcut shortcut, size_t start) {
    Span syllables = stretch(&scratch->text, start, start + shortcut.length), forms = pooled(scratch->dictionary->pool, shortcut.noun->forms);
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
