/* A row of a user dictionary: a noun, then any tag, split, cost and notes, or the cell `whole`. */
#include "lists_builder.h"

enum { MECAB_CELLS = 8 };
#define COMPILE "; give such rows to `kstem compile`"

static bool is_whole_cell(Span cell) { return is_text(cell, "whole") || is_text(cell, "통째"); }

static bool is_header(const Span *cells, size_t count) {
    return count > 1 && (is_text(cells[0], "word") || is_text(cells[0], "단어")) &&
           (is_text(cells[1], "tag") || is_text(cells[1], "품사"));
}

static bool holds_at(Span text, size_t at, Span part) {
    return at <= text.length && part.length <= text.length - at &&
           same_text(text_between(text, at, at + part.length), part);
}

static bool holds(Span text, Span part) {
    for (size_t at = 0; at < text.length; at++)
        if (holds_at(text, at, part)) return true;
    return false;
}

/* The parts with one space between each two. Empty if they do not spell the form. */
static Span split_of(Builder *builder, Span form, Span cell) {
    Span letters = without_spaces(builder, form);
    for (const char *mark = " +/"; *mark; mark++) {
        uint16_t *split = new_text(builder->arena, cell.length);
        size_t length = 0;
        for (size_t n = 0; n < cell.length; n++) {
            uint16_t character = cell.at[n] == *mark ? ' ' : cell.at[n];
            if (character != ' ' || (length && split[length - 1] != ' ')) split[length++] = character;
        }
        length -= length && split[length - 1] == ' ';
        if (same_text(without_spaces(builder, (Span){split, length}), letters)) return (Span){split, length};
    }
    return NO_TEXT;
}

/* Words after the first are its parts if they spell its start or, with a tag, all of it. Otherwise all are a name. */
static void read_spaced(Builder *builder, Span text, bool is_tagged, Noun *noun) {
    Span rest = text, first = next_piece(&rest, ' '), letters = without_spaces(builder, rest);
    bool is_split = is_tagged ? same_text(first, letters) && count_of(rest, ' ') : holds_at(first, 0, letters);
    noun->form = is_split ? first : text, noun->split = is_split ? rest : NO_TEXT;
}

/* A comma before a space is part of a name, unless a tag or a split follows. */
static bool is_punctuated(Builder *builder, Raw line) {
    const Span *cells = builder->cells.items;
    uint32_t delimiter = delimiter_of(line);
    size_t at = 0;
    if (builder->cells.count < 2 || delimiter == '\t') return false;
    while (line.at[at] != delimiter) at++;
    return at + 1 < line.length && line.at[at + 1] == ' ' && cells[1].length && !tag_of_cell(builder, cells[1]) &&
           !is_whole_cell(cells[1]) && !split_of(builder, cells[0], cells[1]).length;
}

static bool read_name(Builder *builder, Raw line, Noun *noun) {
    while (line.length && (line.at[line.length - 1] == ',' || line.at[line.length - 1] == ';')) line.length--;
    Span name = normal_form(builder, line);
    size_t commas = 0;
    for (size_t n = 1; n < name.length; n++)
        commas += name.at[n] == ' ' && (name.at[n - 1] == ',' || name.at[n - 1] == ';');
    read_spaced(builder, name, false, noun);
    return commas < 2 || refuse(builder, name, "looks like several words; give one word a line");
}

/* The tag after a space or a slash, which is taken off the word. */
static enum Tag take_tag_at_end(Builder *builder, Span *word) {
    size_t at = word->length;
    while (at && word->at[at - 1] != ' ' && word->at[at - 1] != '/') at--;
    if (at < 2) return NO_TAG;
    Span name = text_between(*word, at, word->length);
    enum Tag tag = tag_of_cell(builder, name);
    bool is_other = tag && is_syllable(word->at[at - 2]) &&
                    (is_text(name, "mag") || is_text(text_between(name, 0, MIN(name.length, 2)), "vv") ||
                     is_text(text_between(name, 0, MIN(name.length, 2)), "va"));
    if (!is_other && !is_text(name, "nng") && !is_text(name, "nnp")) return NO_TAG;
    word->length = at - 1;
    return tag;
}

/* The cells after the word are known by what they hold. Those that are no tag or number are left in `value`. */
static enum Tag sort_cells(Builder *builder, Noun *noun, Span *first_other) {
    const Span word = builder->cells.items[0];
    enum Tag tag = NO_TAG;
    for (const Span *cell = builder->cells.items + 1; cell < builder->cells.items + builder->cells.count; cell++) {
        bool is_later_part = first_other->length && holds(word, *cell);
        if (!cell->length || (!tag && !is_later_part && (tag = tag_of_cell(builder, *cell)))) continue;
        if (is_whole_cell(*cell) && !holds_at(word, word.length - cell->length, *cell)) {
            noun->is_whole = true;
        } else if (!is_number(*cell) || (is_later_part && !tag)) {
            if (!first_other->length) *first_other = *cell;
            add_to_value(builder, *cell), *APPEND(builder->arena->exit, builder->value) = ' ';
        }
    }
    return tag;
}

static bool read_cells(Builder *builder, Noun *noun) {
    const Span *cells = builder->cells.items;
    Span word = cells[0], first_other = NO_TEXT;
    enum Tag tag = sort_cells(builder, noun, &first_other);
    Span others = take_value(builder);
    if (!tag && !others.length) tag = take_tag_at_end(builder, &word);
    if (tag == UNSUPPORTED_TAG) return true; /* particles and endings belong to the grammar */
    if (tag > PROPER_NOUN_TAG || (tag && builder->cells.count >= MECAB_CELLS))
        return refuse(builder, word, "is no noun, or is a row of mecab-ko's" COMPILE);
    noun->is_proper = tag == PROPER_NOUN_TAG, noun->form = word;
    if (!others.length) return read_spaced(builder, word, tag, noun), true;
    if ((noun->split = split_of(builder, word, others)).length) return true;
    if (tag && (noun->split = split_of(builder, word, first_other)).length) return true;
    bool has_cost = builder->cells.count > 2 && (is_number(cells[2]) || (tag && !cells[2].length));
    if (!has_cost || (!tag && count_of(first_other, '/')))
        return refuse(builder, word, "is not followed by its tag or its parts; give one word a line");
    return read_spaced(builder, word, true, noun), true; /* only notes follow */
}

bool read_noun(Builder *builder, Raw line, Noun *noun) {
    *noun = (Noun){NO_TEXT, NO_TEXT, false, false, 0};
    if (!check_not_json(builder, line)) return false;
    split_cells(builder, line, false);
    if (!builder->cells.count || is_header(builder->cells.items, builder->cells.count)) return true;
    if (line.at[0] == '"' || !builder->cells.items[0].length)
        return refuse(builder, NO_TEXT, "the row does not start with a bare word" COMPILE);
    if (!(is_punctuated(builder, line) ? read_name(builder, line, noun) : read_cells(builder, noun))) return false;
    if (same_text(noun->split, without_spaces(builder, noun->form))) noun->split = NO_TEXT;
    if (noun->is_whole && noun->split.length) return refuse(builder, noun->form, "has a split, and so cannot be whole");
    return check_entry(builder, noun->form);
}
