/* A user's nouns as entries, names and keys. */
#include "lists_builder.h"

enum { ROWS_FOR_A_BAD_ONE = 10, MOST_BAD_ROWS = 1000, SHORTEST_READ_PART = 3, LONGEST_FORM = 0xFF };
enum { LENGTHS = 3, ENTRIES_OF_A_NOUN = 2, NOUN_ROWS = LENGTHS * FINALS * ENTRIES_OF_A_NOUN };

typedef struct {
    Class class;
    int16_t cost, slope;
} NounRow;

/* The section `user nouns` or `user proper nouns`, with the number of each row's class once it has one. */
typedef struct {
    const NounRow *rows;
    uint16_t numbers[NOUN_ROWS];
} NounRows;

/* A stray bad row is skipped. More show that the list is not what it is taken for. */
static bool read_nouns(Builder *builder) {
    char *error = builder->overlay->error, first_fault[LIST_MESSAGE_SIZE] = "";
    size_t rows = 0, faults = 0;
    for (Raw line; faults <= MOST_BAD_ROWS && next_line(builder, &line); error[0] = 0) {
        Noun noun;
        rows += (line = without_comment(line)).length > 0;
        if (!read_noun(builder, line, &noun)) {
            if (!faults++) strcpy(first_fault, error);
        } else if (has_letter_or_digit(builder, noun.form) && !count_of(noun.form, SYMBOL)) {
            *APPEND(builder->arena->exit, builder->nouns) = noun;
        }
    }
    if (error[0]) return false;
    strcpy(error, first_fault);
    if (faults > MIN(rows / ROWS_FOR_A_BAD_ONE, MOST_BAD_ROWS)) return false;
    return warn_of_skipped(builder, faults), true;
}

static size_t part_count(const Noun *noun) { return noun->split.length ? count_of(noun->split, ' ') + 1 : 0; }

/* Of rows for one form, the last wins: that with the finer split, and then that with the later cut. */
static int compare_nouns(const void *one, const void *other) {
    const Noun *a = one, *b = other;
    int order = compare_texts(a->form, b->form);
    if (order || a->order != b->order) return order ? order : a->order < b->order ? -1 : 1;
    return part_count(a) != part_count(b) ? (int)part_count(a) - (int)part_count(b) : compare_texts(a->split, b->split);
}

static void keep_one_for_each_form(Builder *builder) {
    size_t kept = 0;
    SORT(builder->nouns, compare_nouns);
    for (size_t n = 0; n < builder->nouns.count; n++) {
        Noun noun = builder->nouns.items[n];
        if (kept && same_text(builder->nouns.items[kept - 1].form, noun.form)) {
            const Noun *loser = &builder->nouns.items[--kept];
            if (loser->order == noun.order) noun.is_proper |= loser->is_proper, noun.is_whole |= loser->is_whole;
        }
        builder->nouns.items[kept++] = noun;
    }
    builder->nouns.count = kept;
}

/* Hangul sorts after Hanja, and so wins over a Hanja word that is read the same. */
static void read_hanja_nouns(Builder *builder) {
    bool has_hanja = false;
    for (size_t n = 0; n < builder->nouns.count; n++) {
        Noun *noun = &builder->nouns.items[n];
        Span reading = with_hanja_read(builder, noun->form);
        noun->order = n;
        if (reading.at == noun->form.at) continue;
        uint16_t *split = new_text(builder->arena, noun->split.length);
        for (size_t at = 0, taken = 0; at < noun->split.length; at++)
            split[at] = noun->split.at[at] == ' ' ? ' ' : reading.at[taken++];
        noun->form = reading, noun->split.at = split, has_hanja = true;
    }
    if (has_hanja) keep_one_for_each_form(builder);
}

static Span standard_of(const Builder *builder, Span noun) {
    Span standards = standards_of(builder, noun);
    return next_piece(&standards, '\t');
}

static void add_form(Builder *builder, unsigned views, size_t start, size_t end, Span text) {
    const uint16_t head[] = {(uint16_t)(views | text.length << 8), (uint16_t)(start | end << 8)};
    add_to_value(builder, (Span){head, 2}), add_to_value(builder, text);
}

/* Returns their offset in the overlay's pool. */
static size_t add_forms(Builder *builder, const Noun *noun, Span joined) {
    Overlay *overlay = builder->overlay;
    size_t offset = overlay->pool.count, start = 0, covered = 0;
    if (!noun->split.length) return 0;
    for (Span rest = noun->split; rest.length;) {
        Span part = next_piece(&rest, ' '), standard = standard_of(builder, part);
        size_t end = start;
        for (uint16_t n = 0, units[2]; n < part.length; n++) end += write_units(part.at[n], units);
        add_form(builder, OLD_VIEW | WRITTEN_VIEW, start, end, NO_TEXT);
        add_form(builder, FOLDED_VIEW, start, end,
                 same_text(standard, part) || standard.length > LONGEST_FORM ? NO_TEXT : standard);
        start = end, covered += part.length;
    }
    if (covered < joined.length) add_form(builder, WITH_WHOLE, 0, 0, NO_TEXT); /* or the rest would be lost to search */
    *APPEND(builder->arena->exit, overlay->pool) = (uint16_t)builder->value.count;
    for (size_t n = 0; n < builder->value.count; n++)
        *APPEND(builder->arena->exit, overlay->pool) = builder->value.items[n];
    builder->value.count = 0;
    return offset;
}

static void add_entries(Builder *builder, const Noun *noun, Span joined, NounRows *table, size_t order) {
    Overlay *overlay = builder->overlay;
    size_t forms = add_forms(builder, noun, joined), final = (joined.at[joined.length - 1] - FIRST_SYLLABLE) % FINALS;
    size_t first = ((MIN(joined.length, LENGTHS) - 1) * FINALS + final) * ENTRIES_OF_A_NOUN;
    for (size_t n = first; n < first + ENTRIES_OF_A_NOUN; n++) {
        const NounRow *row = &table->rows[n];
        if (!table->numbers[n]) {
            table->numbers[n] = (uint16_t)(builder->dictionary->listed_classes + overlay->classes.count);
            *APPEND(builder->arena->exit, overlay->classes) = row->class;
        }
        const uint16_t entry[] = {table->numbers[n],
                                  (uint16_t)(row->cost + row->slope * ((int)joined.length - LENGTHS)), (uint16_t)forms,
                                  (uint16_t)(forms >> 16)};
        add_to_value(builder, (Span){entry, 4});
    }
    add_record(builder, USER_WORDS, joined, take_value(builder), order);
}

static void add_names(Builder *builder, const Noun *noun, Span joined, size_t order) {
    for (Span rest = noun->split; rest.length;) {
        uint16_t length = (uint16_t)next_piece(&rest, ' ').length;
        add_to_value(builder, (Span){&length, 1});
    }
    Span lengths = take_value(builder);
    add_record(builder, NAMES, noun->form, lengths, 0);
    if (!is_all_hangul(joined)) add_record(builder, NAMES, joined, lengths, order + 1);
}

static void add_term_once(Builder *builder, Span term) {
    for (size_t at = 0; at < builder->value.count; at += 1 + builder->value.items[at])
        if (same_text((Span){builder->value.items + at + 1, builder->value.items[at]}, term)) return;
    add_sequence_to_value(builder, term);
}

/* By its key the index finds the noun in a text, however it is spaced. */
static void add_key(Builder *builder, const Noun *noun, Span joined, size_t order) {
    static const Options defaults = {INDEX_MODE, PARTS, FOLDED_VIEW, true, false, false};
    add_term_once(builder, joined);
    if (noun->is_whole) add_record(builder, WHOLE_WORDS, joined, NO_TEXT, 0);
    else add_term_once(builder, standard_of(builder, joined));
    for (Span rest = noun->split; rest.length;) {
        Span part = next_piece(&rest, ' ');
        add_term_once(builder, part), add_term_once(builder, standard_of(builder, part));
        if (part.length < SHORTEST_READ_PART) continue;
        read_entry(builder, builder->dictionary, defaults, part);
        for (size_t n = 0; n < builder->reader->tokens.count; n++)
            if (builder->reader->tokens.items[n].kind != COMPOUND_TERM)
                add_term_once(builder, builder->reader->tokens.items[n].text);
    }
    add_record(builder, USER_KEYS, without_gaps(builder, noun->form), take_value(builder), order);
}

static const NounRow *read_rows(Builder *builder, const char *section) {
    size_t size;
    const NounRow *rows = read_with_overlay(builder->overlay, section, &size);
    if (size != NOUN_ROWS * sizeof(NounRow)) FAIL(builder->arena->exit, DAMAGED);
    return rows;
}

bool add_user_words(Builder *builder, ListText list) {
    NounRows common = {read_rows(builder, "user nouns"), {0}}, proper = {read_rows(builder, "user proper nouns"), {0}};
    begin_list(builder, "user words", list);
    if (!read_nouns(builder)) return false;
    keep_one_for_each_form(builder);
    read_hanja_nouns(builder);
    for (size_t n = 0; n < builder->nouns.count; n++) {
        const Noun *noun = &builder->nouns.items[n];
        Span joined = without_spaces(builder, noun->form);
        if (is_all_hangul(joined)) add_entries(builder, noun, joined, noun->is_proper ? &proper : &common, n);
        if (!is_all_hangul(noun->form)) add_names(builder, noun, joined, n);
        add_key(builder, noun, joined, n);
    }
    return true;
}
