/* The texts of a list's entries, and the records that are made of them. */
#include "engine.h"
#include "lists_builder.h"
#include "utf8.h"

static const uint16_t nothing;
const Span NO_TEXT = {&nothing, 0};

static uint8_t script_of(const Builder *builder, uint16_t character) {
    return builder->dictionary->scripts.items[character];
}

void add_to_value(Builder *builder, Span numbers) {
    for (size_t n = 0; n < numbers.length; n++) *APPEND(builder->arena->exit, builder->value) = numbers.at[n];
}

void add_sequence_to_value(Builder *builder, Span text) {
    *APPEND(builder->arena->exit, builder->value) = (uint16_t)text.length;
    add_to_value(builder, text);
}

Span take_value(Builder *builder) {
    Span value = builder->value.count ? kept_text(builder->arena, builder->value.items, builder->value.count) : NO_TEXT;
    builder->value.count = 0;
    return value;
}

void add_record(Builder *builder, enum Table table, Span key, Span value, size_t order) {
    *APPEND(builder->arena->exit, builder->records) = (Record){table, key, value, order};
}

Span normal_form(Builder *builder, Raw raw) {
    Text *text = &builder->arena->text;
    normalise(builder->arena->exit, builder->dictionary, raw.at, raw.length, text);
    uint16_t *form = new_text(builder->arena, text->characters.count);
    size_t length = 0;
    for (size_t at = 0; (at = skip_script(text, at, SPACE)) < text->characters.count; at++) {
        if (length && text->scripts.items[at - 1] == SPACE) form[length++] = ' ';
        form[length++] = text->characters.items[at];
    }
    return (Span){form, length};
}

size_t count_of(Span text, uint16_t character) {
    size_t count = 0;
    for (size_t n = 0; n < text.length; n++) count += text.at[n] == character;
    return count;
}

Span without_spaces(Builder *builder, Span text) {
    if (!count_of(text, ' ')) return text;
    uint16_t *joined = new_text(builder->arena, text.length);
    size_t length = 0;
    for (size_t n = 0; n < text.length; n++)
        if (text.at[n] != ' ') joined[length++] = text.at[n];
    return (Span){joined, length};
}

Span without_gaps(Builder *builder, Span form) {
    if (is_all_hangul(form)) return form;
    uint16_t *key = new_text(builder->arena, form.length);
    size_t length = 0;
    for (size_t n = 0; n < form.length; n++)
        if (end_of_gap(builder->dictionary, form, n) == n) key[length++] = form.at[n];
    return (Span){key, length};
}

Span with_hanja_read(Builder *builder, Span word) {
    for (size_t n = 0; n < word.length; n++)
        if (script_of(builder, word.at[n]) != HANJA) return word;
    uint16_t *reading = new_text(builder->arena, word.length);
    read_hanja(builder->arena->exit, builder->dictionary, word, builder->options.is_old, reading);
    return (Span){reading, word.length};
}

Span next_piece(Span *rest, uint16_t delimiter) {
    size_t end = 0;
    while (end < rest->length && rest->at[end] != delimiter) end++;
    Span piece = text_between(*rest, 0, end);
    *rest = text_between(*rest, MIN(end + 1, rest->length), rest->length);
    return piece;
}

int compare_texts(Span a, Span b) {
    for (size_t n = 0; n < MIN(a.length, b.length); n++)
        if (a.at[n] != b.at[n]) return a.at[n] - b.at[n];
    return (a.length > b.length) - (a.length < b.length);
}

static int compare_spans(const void *a, const void *b) { return compare_texts(*(const Span *)a, *(const Span *)b); }

bool is_text(Span text, const char *utf8) {
    size_t size = strlen(utf8), at = 0, n = 0;
    for (; at < size && n < text.length; n++)
        if (read_utf8(utf8, size, &at) != text.at[n]) return false;
    return at == size && n == text.length;
}

static size_t skip_digits(Span cell, size_t at) {
    while (at < cell.length && cell.at[at] >= '0' && cell.at[at] <= '9') at++;
    return at;
}

static size_t skip_sign(Span cell, size_t at) {
    return at + (at < cell.length && (cell.at[at] == '-' || cell.at[at] == '+'));
}

bool is_number(Span cell) {
    size_t start = skip_sign(cell, 0), at = skip_digits(cell, start);
    bool has_point = at < cell.length && cell.at[at] == '.';
    at = skip_digits(cell, at + has_point);
    if (at == start + has_point) return false;
    if (at == cell.length || cell.at[at] != 'e') return at == cell.length;
    start = skip_sign(cell, at + 1);
    return start < cell.length && skip_digits(cell, start) == cell.length;
}

bool has_letter_or_digit(const Builder *builder, Span text) {
    for (size_t n = 0; n < text.length; n++)
        if (is_letter(script_of(builder, text.at[n]))) return true;
    return false;
}

bool check_entry(Builder *builder, Span entry) {
    for (size_t n = 0; n < entry.length; n++)
        if (entry.at[n] < ' ' || (entry.at[n] >= 0x7F && entry.at[n] <= 0x9F))
            return refuse(builder, NO_TEXT, "the line holds a control character; is this a text file?");
    return entry.length <= LONGEST_ENTRY || refuse(builder, entry, "is over 100 characters; give one item a line");
}

/* The rest of the sorted line whose first cell is the key. Empty if there is none. */
static Span find_line(Span lines, Span key) {
    for (size_t low = 0, high = lines.length; low < high;) {
        size_t start = low + (high - low) / 2;
        while (start > low && lines.at[start - 1] != '\n') start--;
        Span rest = text_between(lines, start, lines.length), line = next_piece(&rest, '\n');
        int order = compare_texts(key, next_piece(&line, '\t'));
        if (!order) return line;
        if (order < 0) high = start;
        else low = rest.at - lines.at;
    }
    return NO_TEXT;
}

Span standards_of(const Builder *builder, Span term) {
    Span found = find_line(builder->standards, term);
    return found.length ? found : term;
}

enum Tag tag_of_cell(Builder *builder, Span cell) {
    Span tag = find_line(builder->tags, without_spaces(builder, cell));
    if (!tag.length) return NO_TAG;
    if (tag.at[0] == 'N') return is_text(tag, "NNP") ? PROPER_NOUN_TAG : NOUN_TAG;
    return tag.at[0] == 'V' ? PREDICATE_TAG : is_text(tag, "MAG") ? ADVERB_TAG : UNSUPPORTED_TAG;
}

void read_entry(Builder *builder, const Dictionary *dictionary, Options options, Span entry) {
    Scratch *reader = builder->reader;
    reset_scratch(reader);
    reader->dictionary = dictionary, reader->options = options, reader->source.count = 0;
    for (size_t n = 0; n < entry.length; n++) {
        uint32_t code = entry.at[n];
        if (is_surrogate(code) && n + 1 < entry.length) code = (code - 0xD7C0) << 10 | (entry.at[++n] & 0x3FF);
        *APPEND(builder->arena->exit, reader->source) = code;
    }
    enum Failure failure = tokenize(reader, NULL);
    if (failure) FAIL(builder->arena->exit, failure);
}

void keep_distinct_words(Builder *builder) {
    Span *words = builder->words.items;
    size_t kept = 0;
    SORT(builder->words, compare_spans);
    for (size_t n = 0; n < builder->words.count; n++)
        if (!kept || !same_text(words[kept - 1], words[n])) words[kept++] = words[n];
    builder->words.count = kept;
}

int compare_records(const void *one, const void *other) {
    const Record *a = one, *b = other;
    int order = a->table != b->table ? (int)a->table - (int)b->table : compare_texts(a->key, b->key);
    return order ? order : (a->order > b->order) - (a->order < b->order);
}
