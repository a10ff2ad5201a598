#include "additions.h"

#include "terms.h"
#include "warm.h"

enum { FEW = 16 };

static inline int compare_additions(const void *one, const void *other) {
    const Token *a = one, *b = other;
    if (a->start != b->start) return a->start < b->start ? -1 : 1;
    if (a->end != b->end) return a->end < b->end ? -1 : 1;
    for (size_t n = 0; n < MIN(a->text.length, b->text.length); n++)
        if (a->text.at[n] != b->text.at[n]) return a->text.at[n] - b->text.at[n];
    if (a->text.length != b->text.length) return a->text.length < b->text.length ? -1 : 1;
    return a->flags != b->flags ? b->flags - a->flags : a->kind - b->kind;
}

/* They come nearly in order. */
static void sort_additions(Token *items, size_t count) {
    for (size_t n = 1; n < count; n++) {
        Token item = items[n];
        size_t at = n;
        for (; at && n - at < FEW && compare_additions(&items[at - 1], &item) > 0; at--) items[at] = items[at - 1];
        items[at] = item;
        if (n - at == FEW) {
            qsort(items, count, sizeof *items, compare_additions);
            return;
        }
    }
}

void merge_additions(Scratch *scratch, size_t first) {
    size_t count = scratch->additions.count, end = scratch->tokens.count + count;
    if (!count) return;
    sort_additions(scratch->additions.items, count);
    RESERVE(scratch->exit, scratch->tokens, end);
    Token *tokens = scratch->tokens.items;
    size_t from = first + count, to = first;
    memmove(tokens + from, tokens + first, (end - from) * sizeof(Token));
    for (const Token *addition = scratch->additions.items; count--; addition++) {
        while (from < end && tokens[from].start <= addition->start) tokens[to++] = tokens[from++];
        Token *twin = NULL;
        for (size_t n = to; n > first && tokens[n - 1].start == addition->start && !(addition->flags & HIDDEN); n--)
            if (tokens[n - 1].kind < COMPOUND_TERM && !(tokens[n - 1].flags & HIDDEN) &&
                same_text(tokens[n - 1].text, addition->text))
                twin = &tokens[n - 1];
        if (twin) twin->flags |= addition->flags & REQUIRED;
        else tokens[to++] = *addition;
    }
    memmove(tokens + to, tokens + from, (end - from) * sizeof(Token));
    scratch->tokens.count = to + end - from;
    scratch->additions.count = 0;
}

static inline bool may_join(const Scratch *scratch, const Token *token) {
    bool is_read = !(token->flags & ADDED) || token->flags & REQUIRED;
    return is_read & (token->kind == NOUN_TERM || token->kind == OTHER_TERM) &
           (scratch->text.scripts.items[token->start] == HANGUL);
}

typedef struct {
    const Token *first, *second;
    uint16_t syllables[LONGEST_JOIN];
} Join;

/* Joins wait to be looked up together, so that their waits for memory overlap. */
typedef struct {
    Join items[MOST_WARMED];
    Span texts[MOST_WARMED];
    int count;
} Joins;

static bool is_space_or_start(const uint8_t *scripts, uint32_t end) { return !end || scripts[end - 1] == SPACE; }

/* Whether a syllable belongs to what it is written after: 1동, 초·중. An opening mark does not count. */
static bool is_attached(const uint8_t *scripts, uint32_t at) {
    if (is_space_or_start(scripts, at) || scripts[at - 1] == HANGUL) return false;
    return scripts[at - 1] == DIGIT || !is_space_or_start(scripts, at - 1);
}

/* Whether a word gives no term, and is only required when it is typed alone: 이, 그. */
static bool is_termless(const Scratch *scratch, const Token *token) {
    for (const Token *other = token; other->start == token->start; other--) {
        if (!is_stacked(other)) return false;
        if (other == scratch->tokens.items) break;
    }
    return true;
}

/* Add the terms of the two as one noun that reach from the first into the second. */
static void add_join(Scratch *scratch, const Token *first, const Token *second, Span syllables) {
    const uint8_t *scripts = scratch->text.scripts.items;
    size_t seam = first->end - first->start, rest = syllables.length - seam;
    bool is_spaced = second->start > first->end;
    bool has_syllable = is_spaced && (seam == 1 || rest == 1) && second->kind == NOUN_TERM;
    if (!has_syllable && !is_listed(scratch, syllables)) return;
    bool is_counted = is_spaced && ((seam == 1 && first->start && scripts[first->start - 1] == DIGIT) ||
                                    (rest == 1 && scripts[second->end] == DIGIT));
    if (is_counted && is_listed(scratch, syllables)) return;
    if (scratch->dictionary->switches[SWITCH_WORD_JOINS]) {
        if (seam == 1 && is_attached(scripts, first->start) && (is_spaced || scripts[second->end] == DIGIT)) return;
        if (is_termless(scratch, first) && (seam == 1 || !is_listed(scratch, syllables))) return;
    }
    Word word;
    Token parts[MOST_UNITS];
    set_word(&word, syllables, 0);
    for (int count = noun_terms(scratch, &word, 0, (int)word.units.length, parts); count--;) {
        Token part = parts[count];
        if (part.start < seam && part.end > seam && (!is_counted || part.end - part.start == syllables.length))
            add_addition(
                scratch,
                (Token){part.text, first->start + part.start, second->start + part.end - (uint32_t)seam, NOUN_TERM, 0},
                0);
    }
}

static void add_waiting(Scratch *scratch, Joins *joins) {
    warm_openings(scratch->dictionary, joins->texts, joins->count);
    for (int n = 0; n < joins->count; n++)
        add_join(scratch, joins->items[n].first, joins->items[n].second, joins->texts[n]);
    joins->count = 0;
}

static void note_join(Scratch *scratch, Joins *joins, const Token *first, const Token *second) {
    Join *join = &joins->items[joins->count];
    size_t seam = first->end - first->start, length = seam + second->end - second->start;
    if (length > LONGEST_JOIN) return;
    for (size_t n = 0; n < length; n++)
        if (!is_syllable(
                join->syllables[n] =
                    scratch->text.characters.items[first->start + n + (n >= seam) * (second->start - first->end)]))
            return;
    join->first = first, join->second = second;
    joins->texts[joins->count] = (Span){join->syllables, length};
    if (++joins->count == MOST_WARMED) add_waiting(scratch, joins);
}

void add_joins(Scratch *scratch) {
    const Token *end = scratch->tokens.items + scratch->tokens.count;
    Joins joins;
    joins.count = 0;
    if (scratch->dictionary->switches[SWITCH_WORD_JOINS]) add_glued_words(scratch);
    for (const Token *first = scratch->tokens.items; first < end; first++) {
        if (!may_join(scratch, first)) continue;
        uint32_t next = first->end + (scratch->text.scripts.items[first->end] == SPACE);
        for (const Token *second = first + 1; second < end && second->start <= next; second++) {
            if (second->start != next) continue;
            if (second->flags & HIDDEN && first->kind == NOUN_TERM)
                add_addition(scratch,
                             (Token){joined_text(scratch, first->text, second->text), first->start, second->end,
                                     PREDICATE_TERM, 0},
                             0);
            else if (may_join(scratch, second) && scratch->options.compounds != WHOLE)
                note_join(scratch, &joins, first, second);
        }
    }
    add_waiting(scratch, &joins);
    merge_additions(scratch, 0);
}

/* A synonym's value is its terms, each after its length. */
static void add_synonym(Scratch *scratch, Span value, uint32_t start, uint32_t end) {
    for (Span text; (text = pooled(value, 0)).length;
         value = (Span){text.at + text.length, value.length - text.length - 1})
        add_addition(scratch, (Token){text, start, end, NOUN_TERM, 0}, 0);
}

void add_synonyms(Scratch *scratch) {
    const Strings *strings = &scratch->dictionary->strings;
    const Token *end = scratch->tokens.items + scratch->tokens.count;
    for (const Token *first = scratch->tokens.items; first < end; first++) {
        if (first->flags & HIDDEN || first->kind == BIGRAM_TERM) continue;
        Branch walk = root_of(SYNONYMS);
        for (const Token *last = first; follow_text(strings, &walk, last->text);) {
            if (walk.value) add_synonym(scratch, strings->values[walk.value], first->start, MAX(first->end, last->end));
            while (++last < end && is_stacked(last)) continue;
            if (last == end || is_stacked(first) || !follow(strings, &walk, ' ')) break;
        }
    }
    merge_additions(scratch, 0);
}
