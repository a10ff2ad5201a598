/* What a query requires of two words if it leaves out the space between them. The twin of _engine/glued.py. */
#include "additions.h"
#include "terms.h"

static size_t slot_after(const Scratch *scratch, size_t slot, size_t start, size_t end) {
    for (size_t at = start; at < end; at++)
        if (!(slot = slot_after_syllable(scratch->dictionary, slot, scratch->text.characters.items[at]))) break;
    return slot;
}

static bool is_noun_at(const Scratch *scratch, size_t slot) {
    return slot && listed_noun(scratch, entries_at(scratch->dictionary, slot));
}

/* 안 돼요 and 힘 들어요: a listed predicate that starts with `first`, and goes on into the next word. */
static void add_predicate(Scratch *scratch, const Token *first, const Token *second, uint32_t end) {
    const Dictionary *dictionary = scratch->dictionary;
    size_t slot = slot_after(scratch, 0, first->start, first->end);
    for (uint32_t at = first->end + 1; at < MIN(end, first->end + 1 + LONGEST_JOIN) && slot; at++) {
        uint16_t units[2];
        int count = write_units(scratch->text.characters.items[at], units);
        for (int n = 0; n < count && slot && (slot = child_slot(dictionary, slot, units[n])); n++) {
            const Entry *entry = listed_predicate(dictionary, entries_at(dictionary, slot), INDEXED);
            if (!entry) continue;
            Step step = {pooled(dictionary->pool, entry->forms), MOST_UNITS, PREDICATE, INDEXED};
            Span lemma = text_in_view(&step, scratch->options.view);
            if (second ? same_text(lemma, joined_text(scratch, first->text, second->text)) : lemma.length)
                add_addition(scratch, (Token){lemma, first->start, end, PREDICATE_TERM, 0}, 0);
        }
    }
}

/* Most pairs are split again where their space was, so only these are searched: one of them is not
 * listed, or a listed noun reaches from the start of the first into the second. */
static bool may_be_misread(const Scratch *scratch, uint32_t start, uint32_t space, uint32_t end) {
    size_t slot = slot_after(scratch, 0, start, space);
    if (!is_noun_at(scratch, slot)) return true;
    for (uint32_t at = space + 1; at + 1 < end && slot; at++)
        if (is_noun_at(scratch, slot = slot_after(scratch, slot, at, at + 1))) return true;
    return !is_noun_at(scratch, slot_after(scratch, 0, space + 1, end));
}

static bool is_particle(const Dictionary *dictionary, uint16_t syllable) {
    size_t slot = slot_after_syllable(dictionary, 0, syllable);
    Entries entries = slot ? entries_at(dictionary, slot) : (Entries){0};
    for (const Entry *entry = entries.first; entry != entries.end && entry->class_number < dictionary->listed_classes;
         entry++)
        if (dictionary->classes[entry->class_number].role == PARTICLE) return true;
    return false;
}

static void add_nouns(Scratch *scratch, uint32_t start, uint32_t space, uint32_t end) {
    uint32_t seam = space - start, length = end - start - 1;
    if (length > LONGEST_JOIN || seam < 2 || length - seam < 2 || !may_be_misread(scratch, start, space, end)) return;
    uint16_t syllables[LONGEST_JOIN];
    for (uint32_t n = 0; n < length; n++) syllables[n] = scratch->text.characters.items[start + n + (n >= seam)];
    Word word;
    Token parts[MOST_UNITS];
    set_word(&word, (Span){syllables, length}, 0);
    int count = noun_terms(scratch, &word, 0, (int)word.units.length, parts), last = (int)word.units.length - 1;
    last -= is_final(word.units.at[last]);
    if (is_particle(scratch->dictionary, syllables[length - 1]) && /* 전남진-도 */
        is_noun_at(scratch, slot_of_units(scratch->dictionary, (Span){word.units.at, (size_t)last})))
        count += noun_terms(scratch, &word, 0, last, parts + count);
    while (count--) {
        Token part = parts[count];
        part.start += start + (part.start >= seam), part.end += start + (part.end > seam);
        add_addition(scratch, part, 0);
    }
}

static const Token *next_term(const Token *token, const Token *limit) {
    while (++token < limit)
        if (!is_stacked(token)) return token;
    return NULL;
}

static bool is_in_hangul(const Scratch *scratch, const Token *token) {
    for (uint32_t at = token->start; at < token->end; at++)
        if (scratch->text.scripts.items[at] != HANGUL) return false;
    return true;
}

static bool is_noun(const Scratch *scratch, const Token *token) {
    return token && token->kind == NOUN_TERM && is_in_hangul(scratch, token);
}

void add_glued_words(Scratch *scratch) {
    const uint8_t *scripts = scratch->text.scripts.items;
    const Token *limit = scratch->tokens.items + scratch->tokens.count, *first = scratch->tokens.items;
    if (first == limit) return;
    uint32_t start = 0, reached = UINT32_MAX; /* of the nouns that touch, up to `first` */
    for (first = is_stacked(first) ? next_term(first, limit) : first; first; first = next_term(first, limit)) {
        bool follows_noun = first->start == reached, is_first_noun = is_noun(scratch, first);
        start = follows_noun ? start : first->start, reached = is_first_noun ? first->end : UINT32_MAX;
        uint32_t space = first->end;
        if (scripts[space] != SPACE || scripts[space + 1] != HANGUL) continue;
        const Token *second = next_term(first, limit);
        if (second && second->start != space + 1) second = NULL;
        if (is_first_noun && is_noun(scratch, second) && scratch->options.compounds != WHOLE) {
            uint32_t end = second->end;
            while (is_noun(scratch, second = next_term(second, limit)) && second->start == end) end = second->end;
            add_nouns(scratch, start, space, end);
        } else if ((!second || second->kind == PREDICATE_TERM) && scratch->options.predicates &&
                   (is_first_noun || (first->kind == ADVERB_TERM && is_in_hangul(scratch, first)))) {
            add_predicate(scratch, first, second, (uint32_t)skip_script(&scratch->text, space + 1, HANGUL));
        }
    }
}
