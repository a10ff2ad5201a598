/* Addresses and Latin names. The twin of _engine/readers.py. */
#include "amendments.h"
#include "scanner.h"

enum { MOST_PARTS = 4, LONGEST_PART = 40, LONGEST_ADDRESS = 254 };

static bool is_plain(uint16_t character) {
    return (character >= 'a' && character <= 'z') || (character >= '0' && character <= '9');
}
static bool is_in_address(uint16_t character) {
    return is_plain(character) || (character && character < 128 && strchr("._+-@", character));
}

void read_address(Amendments *amendments, size_t start) {
    const uint16_t *characters = amendments->characters;
    size_t end = start, label = 0, host = start;
    if (start && is_in_address(characters[start - 1])) return;
    while (is_in_address(characters[end]) && end - start <= LONGEST_ADDRESS) end++;
    if (end - start > LONGEST_ADDRESS) return;
    while (end > start && !is_plain(characters[end - 1])) end--;
    for (size_t at = start; at < end; at++) {
        if (characters[at] == '@') host = at + 1, label = 0;
        if (characters[at] == '.') label = at + 1;
    }
    if (!label || (host == start && !look_up(amendments->strings, DOMAINS, (Span){characters + label, end - label})))
        return;
    add_term(amendments, (Span){characters + start, end - start}, start, end, FOREIGN_TERM,
             replace_stretch(amendments, start, end));
    for (size_t at = MAX(host, start + 1); at < label; at++)
        if (at == host || characters[at - 1] == '.')
            add_term(amendments, (Span){characters + at, end - at}, at, end, FOREIGN_TERM, 0);
}

typedef struct {
    size_t start, end;
    bool is_number, is_tight; /* to the part before */
} NamePart;

static bool read_name_part(const Amendments *amendments, size_t at, NamePart *part) {
    bool is_number = amendments->scripts[at] == DIGIT;
    if (!is_number && amendments->scripts[at] != LATIN) return false;
    size_t end = is_number
                     ? end_of_number(amendments->scratch, at)
                     : end_of_latin_suffix(amendments->scratch, skip_script(&amendments->scratch->text, at, LATIN));
    *part = (NamePart){at, end, is_number, false};
    return true;
}

/* Whether another part of the same name follows. */
static bool next_name_part(const Amendments *amendments, NamePart before, NamePart *part) {
    if (read_name_part(amendments, before.end, part)) return part->is_tight = true;
    bool is_space = amendments->scripts[before.end] == SPACE;
    if (!(is_space || value_at(amendments, LINKS, before.end)) || !read_name_part(amendments, before.end + 1, part))
        return false;
    size_t shorter = MIN(before.end - before.start, part->end - part->start);
    if (before.is_number == part->is_number && before.is_number) return false;
    bool is_mixed = before.is_number != part->is_number;
    part->is_tight = !is_space && (is_mixed || shorter <= 2);
    return !is_space || is_mixed || (shorter <= 2 && part->end - before.start <= 7);
}

static void add_name_parts(Amendments *amendments, const NamePart *parts, int count, bool is_required) {
    uint16_t text[MOST_PARTS * LONGEST_PART];
    size_t length = 0;
    for (const NamePart *part = parts; part < parts + count; part++) {
        if (part->end - part->start > LONGEST_PART) return;
        for (size_t at = part->start; at < part->end; at++) {
            const Span *plain = amendments->characters[at] < 128 ? NULL : value_at(amendments, PLAIN_LETTERS, at);
            text[length] = plain && plain->length ? plain->at[0] : amendments->characters[at];
            length += !part->is_number || text[length] != amendments->scratch->dictionary->parameters->thousands;
        }
    }
    size_t start = parts[0].start, end = parts[count - 1].end;
    bool is_number = count == 1 && parts->is_number;
    uint8_t flags = is_required && !is_number ? replace_stretch(amendments, start, end) : 0;
    add_term(amendments, kept_text(amendments->scratch, text, length), start, end,
             is_number ? NUMBER_TERM : FOREIGN_TERM, flags);
}

/* The index gets every few parts in a row as one term; a query, those that are written tight. */
void read_latin_name(Amendments *amendments, size_t start) {
    NamePart window[MOST_PARTS + 1];
    int count = start >= amendments->named && read_name_part(amendments, start, window);
    Token *const anchor = amendments->anchor;
    for (bool has_more = count; count; memmove(window, window + 1, --count * sizeof(NamePart))) {
        while (has_more && count <= MOST_PARTS &&
               (has_more = next_name_part(amendments, window[count - 1], &window[count])))
            count++;
        /* A name may be as long as the text, so the tokens behind the window are not gone over again. */
        while (amendments->anchor < amendments->end && amendments->anchor->end <= window->start) amendments->anchor++;
        int tight = 1;
        while (tight < count && window[tight].is_tight) tight++;
        for (int length = 1; length <= MIN(count, MOST_PARTS); length++)
            add_name_parts(amendments, window, length, length == tight && !window->is_tight);
        amendments->named = window->end;
    }
    amendments->anchor = anchor;
}
