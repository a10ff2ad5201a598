#include "scanner.h"

#include "choice.h"

enum { GROUP = 3 }; /* digits between two marks for thousands */

/* Eight scripts at a time, so that the length of a usual word is no branch to predict. */
static inline size_t end_of_window(const Text *text, size_t start) {
    const uint8_t *scripts = text->scripts.items;
    uint64_t eight, own = scripts[start] * EACH_BYTE;
    size_t at = start;
    while (memcpy(&eight, scripts + at, sizeof eight), eight == own && at - start < WINDOW) at += sizeof eight;
    return MIN(at + zero_bytes(eight ^ own), start + WINDOW);
}

size_t end_of_number(const Scratch *scratch, size_t start) {
    const Text *text = &scratch->text;
    const Parameters *marks = scratch->dictionary->parameters;
    size_t at = skip_script(text, start, DIGIT);
    if (at - start <= GROUP)
        while (text->characters.items[at] == marks->thousands && skip_script(text, at + 1, DIGIT) == at + 1 + GROUP)
            at += 1 + GROUP;
    while (text->characters.items[at] == marks->point && text->scripts.items[at + 1] == DIGIT)
        at = skip_script(text, at + 1, DIGIT);
    return at;
}

size_t end_of_latin_suffix(const Scratch *scratch, size_t start) {
    const Strings *strings = &scratch->dictionary->strings;
    const uint16_t *characters = scratch->text.characters.items;
    size_t end = start;
    Branch walk = root_of(LATIN_SUFFIXES);
    for (size_t at = start; at < scratch->text.characters.count && follow(strings, &walk, characters[at]);) {
        uint16_t next = characters[++at];
        Span is_alone = strings->values[walk.value];
        bool is_followed = (next >= '0' && next <= '9') || (next >= 'a' && next <= 'z');
        if (is_alone.length && !(is_alone.at[0] && is_followed)) end = at;
    }
    return end;
}

/* Whether a name may end before this Hangul: it must start with a particle or a real word. */
static bool is_tail(Scratch *scratch, Span hangul) {
    Word word;
    Reading reading;
    set_word(&word, hangul, 0);
    open_lattice(scratch->exit, &scratch->word.lattice, scratch->dictionary, word.units);
    read_cheapest(scratch, &scratch->word, AFTER_FOREIGN, &reading);
    if (!reading.count) return false;
    const Step *first = reading.steps;
    if (first->role == PARTICLE || first->role == ENDING || first->role == SUFFIX) return true;
    return !(first->flags & GUESSED) && word.begun[first->length] > 1;
}

static bool may_end_name(Scratch *scratch, size_t end) {
    const Text *text = &scratch->text;
    uint8_t last = text->scripts.items[end - 1], following = text->scripts.items[end];
    if (last == HANGUL && following == HANGUL) return is_tail(scratch, stretch(text, end, end_of_window(text, end)));
    if (last == LATIN || last == DIGIT) return following != LATIN && following != DIGIT;
    return last != following || (last != LETTER && last != HANJA && last != JAMO);
}

/* Make the run the longest name at its start, if there is one. */
static bool match_name(Scratch *scratch, Run *run) {
    const Strings *strings = &scratch->dictionary->strings;
    const Text *text = &scratch->text;
    Branch walk = root_of(NAMES);
    for (size_t at = run->start; at < text->characters.count;) {
        bool is_space = text->scripts.items[at] == SPACE;
        if (!follow(strings, &walk, is_space ? ' ' : text->characters.items[at])) break;
        at = is_space ? skip_script(text, at, SPACE) : at + 1;
        if (walk.value && may_end_name(scratch, at))
            *run = (Run){run->start, (uint32_t)at, NAME, TEXT, strings->values[walk.value]};
    }
    return run->script == NAME;
}

int next_runs(Scratch *scratch, Scanner *scanner, Run *restrict runs, int most) {
    const Text *text = &scratch->text;
    const Strings *strings = &scratch->dictionary->strings;
    size_t at = scanner->at;
    enum Rule rule = scanner->rule;
    bool in_word = scanner->in_word;
    int count = 0;
    const bool has_names = strings->is_used[NAMES];
    while (at < text->characters.count && count < most) {
        uint16_t character = text->characters.items[at];
        uint8_t script = text->scripts.items[at];
        Run *run = &runs[count];
        *run = (Run){(uint32_t)at, 0, script, (uint8_t)rule, {NULL, 0}};
        if (has_names && script != SPACE && may_open(strings, NAMES, character) && match_name(scratch, run)) {
            at = run->end, rule = AFTER_FOREIGN;
        } else if (script == HANGUL || script == HANJA) {
            at = end_of_window(text, at), rule = script == HANGUL ? TEXT : AFTER_FOREIGN;
        } else if (script == DIGIT) {
            at = end_of_number(scratch, at), rule = AFTER_NUMBER;
        } else if (script == LATIN) {
            while (text->scripts.items[at] == LATIN || text->scripts.items[at] == DIGIT) at++;
            at = end_of_latin_suffix(scratch, at), rule = AFTER_FOREIGN;
        } else if (script == LETTER || script == JAMO) {
            at = skip_script(text, at, script), rule = script == JAMO ? TEXT : AFTER_FOREIGN;
        } else {
            bool closes = script == CLOSER || (character == '.' && rule != TEXT);
            at++, rule = closes && in_word ? AFTER_MARK : TEXT, in_word &= script != SPACE;
            continue;
        }
        run->end = (uint32_t)at, count++;
        in_word = text->scripts.items[at] != SPACE; /* a space is passed at once, to spare a branch */
        at += !in_word, rule = in_word ? rule : TEXT;
    }
    *scanner = (Scanner){at, rule, in_word};
    return count;
}

/* The stretch without its white space and, in a number, without its marks for thousands. */
static void add_joined(Scratch *scratch, size_t start, size_t end, enum Kind kind) {
    const Text *text = &scratch->text;
    uint16_t *joined = new_text(scratch, end - start);
    size_t length = 0;
    for (size_t at = start; at < end; at++) {
        joined[length] = text->characters.items[at];
        bool is_mark = kind == NUMBER_TERM && joined[length] == scratch->dictionary->parameters->thousands;
        length += text->scripts.items[at] != SPACE && !is_mark;
    }
    add_token(scratch, (Span){joined, length}, start, end, kind);
}

static void add_name(Scratch *scratch, const Run *run) {
    size_t at = run->start, left = 0;
    for (size_t n = run->start; n < run->end; n++) left += scratch->text.scripts.items[n] != SPACE;
    for (size_t n = 0; n < run->parts.length; n++) left -= run->parts.at[n];
    for (size_t n = 0; n < run->parts.length && at < run->end; n++) {
        size_t start = at = MIN(skip_script(&scratch->text, at, SPACE), run->end - 1);
        for (int read = 0; read < MAX(run->parts.at[n], 1) && at < run->end; read++)
            at = MIN(skip_script(&scratch->text, at, SPACE) + 1, run->end);
        add_joined(scratch, start, at, NOUN_TERM);
        if (!n && (scratch->options.compounds == BOTH || left) && at < run->end)
            add_joined(scratch, run->start, run->end, COMPOUND_TERM);
    }
}

void add_plain_terms(Scratch *scratch, const Run *run) {
    if (run->script == NAME && run->parts.length && scratch->options.compounds != WHOLE) add_name(scratch, run);
    else if (run->script == NAME || run->script == DIGIT)
        add_joined(scratch, run->start, run->end, run->script == NAME ? NOUN_TERM : NUMBER_TERM);
    else
        add_token(scratch, stretch(&scratch->text, run->start, run->end), run->start, run->end,
                  run->script == JAMO ? OTHER_TERM : FOREIGN_TERM);
}
