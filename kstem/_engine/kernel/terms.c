#include "terms.h"

#include "hangul.h"

enum { BIGRAM_MARK = '_' };

/* The token for some units of a word: with a given text, or else as they are written. */
static Token token_of(Scratch *scratch, const Word *word, int start, int end, enum Kind kind, Span text) {
    uint32_t first = word->begun[start + 1] - 1, last = word->begun[end];
    if (!text.length) {
        uint16_t *syllables = new_text(scratch, last - first);
        text = (Span){syllables, write_syllables((Span){word->units.at + start, end - start}, syllables)};
    }
    return (Token){text, (uint32_t)word->offset + first, (uint32_t)word->offset + last, (uint8_t)kind};
}

static void add_bigram(Scratch *scratch, uint16_t first, uint16_t second, size_t start, size_t end) {
    add_token(scratch, kept_text(scratch, (uint16_t[]){BIGRAM_MARK, first, second}, 3), start, end, BIGRAM_TERM);
}

/* A term's first syllable, paired with the boundary before it. */
static void add_opening_pair(Scratch *scratch, Token term) {
    if (scratch->options.bigrams && term.text.length) add_bigram(scratch, BIGRAM_MARK, term.text.at[0], term.start, term.start + 1);
}

/* Write the indexed parts of a noun, and return how many there are: none overlaps another. */
static int find_parts(Scratch *scratch, const Word *word, int at, const Step *steps, int count, Token *parts, bool *with_whole) {
    static const uint16_t whole_step[] = {TERMS_VIEW, 0};
    int found = 0, prefix_start = NONE, covered = at;
    for (const Step *step = steps; step < steps + count; at += step++->length) {
        if (step->role == PREFIX && step + 1 < steps + count) {
            if (prefix_start == NONE) prefix_start = at;
            continue;
        }
        Span forms = step->role == NOUN ? step->forms : (Span){NULL, 0};
        if (!forms.length && (step->flags & INDEXED || prefix_start != NONE)) forms = (Span){whole_step, 2};
        for (Form form; next_form(&forms, &form);) {
            int start = prefix_start == NONE ? at + form.start : prefix_start;
            int end = at + (form.end ? MIN(form.end, step->length) : step->length);
            *with_whole |= form.views & WITH_WHOLE;
            if (!(form.views & TERMS_VIEW) || start < covered || start >= end) continue;
            parts[found++] = token_of(scratch, word, start, end, NOUN_TERM, form.text);
            prefix_start = NONE, covered = end;
        }
    }
    return found;
}

void add_noun(Scratch *scratch, const Word *word, int start, int end, const Step *steps, int count) {
    const Options *options = &scratch->options;
    Reading reading;
    Token parts[MOST_UNITS], whole = {0};
    bool with_whole = options->compounds == BOTH;
    int found = 0;
    if (options->compounds != WHOLE) {
        if (!steps) {
            split(scratch, (Span){word->units.at + start, end - start}, &reading);
            steps = reading.steps, count = reading.count;
        }
        found = find_parts(scratch, word, start, steps, count, parts, &with_whole);
    }
    if (!found || with_whole || options->bigrams) whole = token_of(scratch, word, start, end, NOUN_TERM, (Span){NULL, 0});
    if (!found) parts[found++] = whole;
    size_t paired = 0;
    for (int n = 0; n < found; n++) {
        *APPEND(scratch->exit, scratch->tokens) = parts[n];
        if (!n && with_whole && (parts[0].start != whole.start || parts[0].end != whole.end))
            add_token(scratch, whole.text, whole.start, whole.end, COMPOUND_TERM);
        add_opening_pair(scratch, parts[n]);
        /* Each pair follows the last term that starts no later than it does. */
        for (; options->bigrams && paired + 1 < whole.text.length; paired++) {
            size_t at = whole.start + paired;
            if (n + 1 < found && at >= parts[n + 1].start) break;
            add_bigram(scratch, whole.text.at[paired], whole.text.at[paired + 1], at, at + 2);
        }
    }
}

/* For a step that is no part of a noun. Returns whether it gives a term. */
static bool add_other(Scratch *scratch, const Word *word, int at, const Step *step) {
    bool is_basic = scratch->options.mode == BASIC_MODE;
    enum Kind kind = step->role == PREDICATE ? PREDICATE_TERM : step->role == ADVERB ? ADVERB_TERM : OTHER_TERM;
    bool is_wanted = (step->flags & INDEXED || is_basic) && (scratch->options.predicates || kind == OTHER_TERM);
    if (!is_wanted || step->role >= PARTICLE || !step->length) return false;
    Token term = token_of(scratch, word, at, at + step->length, kind, text_in_view(step, is_basic ? BASIC_VIEW : TERMS_VIEW));
    *APPEND(scratch->exit, scratch->tokens) = term;
    add_opening_pair(scratch, term);
    return true;
}

void add_terms(Scratch *scratch, const Word *word, const Reading *reading, bool is_split) {
    size_t predicate = SIZE_MAX; /* the token whose endings are being read */
    for (int n = 0, at = 0; n < reading->count;) {
        const Step *step = &reading->steps[n];
        int last = end_of_noun(reading, n), end = at;
        for (int part = n; part < MAX(last, n + 1); part++) end += reading->steps[part].length;
        if (last > n && end > at) {
            bool has_parts = is_split || (last == n + 1 && step->flags & WHOLE_STEM);
            add_noun(scratch, word, at, end, has_parts ? step : NULL, last - n);
            predicate = SIZE_MAX;
        } else if (step->role != ENDING) {
            size_t number = scratch->tokens.count;
            predicate = add_other(scratch, word, at, step) && step->role == PREDICATE ? number : SIZE_MAX;
        } else if (predicate != SIZE_MAX) {
            scratch->tokens.items[predicate].end = (uint32_t)word->offset + word->begun[end];
        }
        n = MAX(last, n + 1), at = end;
    }
}
