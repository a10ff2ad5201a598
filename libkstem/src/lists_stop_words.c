/* A list of stop words, with commas, tabs or lines between them. */
#include "lists_builder.h"

enum { MOST_SPACES = 1 /* in most phrases */, WIDE_COMMA = 0xFF0C, IDEOGRAPHIC_COMMA = 0x3001 };

/* Published lists often give a tag or a count after the word, and a verb as its bare stem. */
static void drop_tag(Builder *builder) {
    static const uint16_t ending = DICTIONARY_ENDING;
    Span *cells = builder->cells.items;
    if (builder->cells.count < 2 || !cells[1].length) return;
    enum Tag tag = cells[1].at[0] < 0x80 ? tag_of_cell(builder, cells[1]) : NO_TAG;
    if (tag == PREDICATE_TAG && !is_dictionary_form(cells[0]))
        cells[0] = joined_text(builder->arena, cells[0], (Span){&ending, 1});
    if (tag || (builder->cells.count == 2 && is_number(cells[1]))) builder->cells.count = 1;
}

static bool read_line(Builder *builder, Raw line) {
    for (uint32_t *code = builder->line.items; code < builder->line.items + builder->line.count; code++)
        if (*code == WIDE_COMMA || *code == IDEOGRAPHIC_COMMA) *code = ',';
    if (!has_letter_or_digit(builder, normal_form(builder, line)) ||
        (line.length > 1 && line.at[0] == '"' && line.at[1] == '#'))
        return true;
    if (!check_not_json(builder, line)) return false;
    split_cells(builder, without_comment(line), true);
    drop_tag(builder);
    for (const Span *cell = builder->cells.items; cell < builder->cells.items + builder->cells.count; cell++) {
        for (Span rest = *cell; rest.length;)
            if (!check_entry(builder, next_piece(&rest, ' '))) return false;
        if (cell->length) *APPEND(builder->arena->exit, builder->words) = *cell;
    }
    return true;
}

static void add_stop_word(Builder *builder, Span word) {
    add_record(builder, STOP_WORDS, word = with_hanja_read(builder, word), NO_TEXT, 0);
    for (Span rest = standards_of(builder, word); rest.length && builder->options.view == FOLDED_VIEW;)
        add_record(builder, STOP_WORDS, next_piece(&rest, '\t'), NO_TEXT, 0);
}

bool add_stop_words(Builder *builder, ListText list) {
    begin_list(builder, "stop words", list);
    builder->words.count = 0;
    for (Raw line; next_line(builder, &line) && read_line(builder, line);) continue;
    if (builder->overlay->error[0]) return false;
    keep_distinct_words(builder);
    /* A list may hold a few long phrases. If half of it is such, spaces part its words. */
    size_t long_ones = 0;
    for (size_t n = 0; n < builder->words.count; n++) long_ones += count_of(builder->words.items[n], ' ') > MOST_SPACES;
    for (size_t n = 0; n < builder->words.count; n++) {
        Span rest = builder->words.items[n];
        if (2 * long_ones < builder->words.count) rest = without_spaces(builder, rest);
        while (rest.length) add_stop_word(builder, next_piece(&rest, ' '));
    }
    return true;
}
