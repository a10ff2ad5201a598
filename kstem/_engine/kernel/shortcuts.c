#include "shortcuts.h"

#include "additions.h"
#include "terms.h"

void add_listed_noun(Scratch *scratch, const Word *word, int end, const Entry *noun) {
    size_t first = scratch->tokens.count;
    add_noun(scratch, word, 0, end, &(Step){pooled(scratch->dictionary->pool, noun->forms), (uint16_t)end, NOUN, INDEXED}, 1);
    merge_additions(scratch, first);
}

static bool may_take_shortcuts(Scratch *scratch, const Word *word) {
    const Options *options = &scratch->options;
    if (options->view != FOLDED_VIEW || options->compounds != PARTS || options->bigrams || !options->predicates) return false;
    if (!scratch->dictionary->shortcuts.count) return false;
    if (!scratch->dictionary->strings.is_used[USER_WORDS]) return true;
    open_lattice(scratch->exit, &scratch->word.lattice, scratch->dictionary, word->units);
    return !scratch->word.lattice.has_user_key;
}

bool take_shortcut(Scratch *scratch, const Word *word, Span syllables) {
    const Dictionary *dictionary = scratch->dictionary;
    if (!may_take_shortcuts(scratch, word)) return false;
    uint32_t slots[WINDOW + 1]; /* by the number of syllables */
    uint16_t ends[WINDOW + 1];
    size_t listed = 0;
    for (size_t at = 0, slot = 0; at < word->units.length && (slot = child_slot(dictionary, slot, word->units.at[at]));) {
        if (is_inside(word->units, ++at)) continue;
        slots[++listed] = (uint32_t)slot, ends[listed] = (uint16_t)at;
    }
    Branch walk = root_of(TAILS); /* its keys are written backwards */
    for (size_t length = syllables.length, tail = 0; length;) {
        const Entry *noun = length <= listed && tail < MOST_TAILS ? listed_noun(scratch, entries_at(dictionary, slots[length])) : NULL;
        const Shortcut *shortcut = &dictionary->tail_sets.items[noun ? dictionary->shortcuts.items[noun - dictionary->entries.items] : 0];
        if (noun && (scratch->options.mode == TERMS_MODE ? shortcut->terms : shortcut->index) >> tail & 1)
            return add_listed_noun(scratch, word, ends[length], noun), true;
        if (!follow(&dictionary->strings, &walk, syllables.at[--length])) break;
        Span number = dictionary->strings.values[walk.value];
        tail = number.length ? number.at[0] : MOST_TAILS;
    }
    return false;
}
