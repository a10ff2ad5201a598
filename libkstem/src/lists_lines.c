/* A list's lines and their cells, as an editor or a spreadsheet leaves them. */
#include <stdio.h>

#include "lists_builder.h"
#include "utf8.h"

enum {
    LONGEST_LINE = 100000,
    LONGEST_QUOTED = 40,
    BYTE_ORDER_MARK = 0xFEFF,
    ZERO_WIDTH_SPACE = 0x200B,
    END_OF_FILE = 0x1A
};

void begin_list(Builder *builder, const char *name, ListText list) {
    builder->name = name, builder->list = list, builder->at = builder->line_number = 0;
}

bool refuse(Builder *builder, Span text, const char *cause) {
    char quoted[3 * LONGEST_QUOTED];
    int length = (int)write_span_as_utf8(text_between(text, 0, MIN(text.length, LONGEST_QUOTED)), quoted);
    snprintf(builder->overlay->error, LIST_MESSAGE_SIZE, "%s:%lu: %s%.*s%s%s", builder->name,
             (unsigned long)builder->line_number, length ? "'" : "", length, quoted, length ? "' " : "", cause);
    return false;
}

void warn_of_skipped(Builder *builder, size_t count) {
    Overlay *overlay = builder->overlay;
    size_t used = strlen(overlay->warning);
    if (count)
        snprintf(overlay->warning + used, sizeof overlay->warning - used, "%sskipped %lu of the rows: %s",
                 used ? "; " : "", (unsigned long)count, overlay->error);
    overlay->error[0] = 0;
}

bool is_padding(uint32_t code) {
    return is_white_space(code) || code == BYTE_ORDER_MARK || code == ZERO_WIDTH_SPACE || code == END_OF_FILE;
}

static Raw trimmed(Raw text) {
    while (text.length && is_padding(text.at[0])) text.at++, text.length--;
    while (text.length && is_padding(text.at[text.length - 1])) text.length--;
    return text;
}

bool next_line(Builder *builder, Raw *line) {
    const char *text = builder->list.text;
    size_t size = builder->list.size;
    if (builder->at == size) return false;
    builder->line_number++, builder->line.count = 0;
    RESERVE(builder->arena->exit, builder->line, 1);
    while (builder->at < size) {
        size_t start = builder->at;
        uint32_t code = read_utf8(text, size, &builder->at);
        if (code == '\r' && builder->at < size && text[builder->at] == '\n') builder->at++;
        if (code == '\r' || code == '\n') break;
        if (!code || (code == SYMBOL && builder->at == start + 1))
            return refuse(builder, NO_TEXT, "not valid text; save the list as UTF-8");
        if (builder->line.count == LONGEST_LINE)
            return refuse(builder, NO_TEXT, "the line is over 100,000 characters; give one item a line");
        *APPEND(builder->arena->exit, builder->line) = code;
    }
    *line = trimmed((Raw){builder->line.items, builder->line.count});
    return true;
}

/* After a Latin letter, # is part of a name. */
bool starts_comment(Raw line, size_t at) {
    return line.at[at] == '#' && !(at && (line.at[at - 1] | 0x20) >= 'a' && (line.at[at - 1] | 0x20) <= 'z');
}

Raw without_comment(Raw line) {
    size_t end = 0;
    while (end < line.length && !starts_comment(line, end)) end++;
    return trimmed((Raw){line.at, end});
}

Raw unquoted(Raw cell) {
    cell = trimmed(cell);
    while (cell.length && cell.at[0] == '"') cell.at++, cell.length--;
    while (cell.length && cell.at[cell.length - 1] == '"') cell.length--;
    return cell;
}

bool check_not_json(Builder *builder, Raw line) {
    if (!line.length || (line.at[0] != '[' && line.at[0] != '{')) return true;
    Raw rest = trimmed((Raw){line.at + 1, line.length - 1});
    bool is_json = rest.length && rest.at[0] < 0x80 && strchr("\"'[{", (int)rest.at[0]);
    return !is_json || refuse(builder, NO_TEXT, "this looks like JSON; give a plain list, with one item on each line");
}

static bool is_digit_at(Raw line, size_t at) { return at < line.length && line.at[at] >= '0' && line.at[at] <= '9'; }

uint32_t delimiter_of(Raw line) {
    uint32_t first = 0;
    for (size_t at = 0; at < line.length; at++) {
        bool is_comma = line.at[at] == ',' && !(is_digit_at(line, at - 1) && is_digit_at(line, at + 1)); /* 1,000 */
        if (line.at[at] == '\t') return '\t';
        if (!first && (is_comma || line.at[at] == ';')) first = line.at[at];
    }
    return first ? first : '\t';
}

void split_cells(Builder *builder, Raw line, bool are_quoted) {
    uint32_t delimiter = delimiter_of(line);
    builder->cells.count = 0;
    for (size_t start = 0, end; start < line.length; start = end + 1) {
        for (end = start; end < line.length && line.at[end] != delimiter;) end++;
        Raw cell = trimmed((Raw){line.at + start, end - start});
        Span text = normal_form(builder, are_quoted ? unquoted(cell) : cell);
        *APPEND(builder->arena->exit, builder->cells) = text;
    }
    while (builder->cells.count && !builder->cells.items[builder->cells.count - 1].length) builder->cells.count--;
}
