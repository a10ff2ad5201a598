/* Numbers, dates, Latin names and addresses in one notation, however they are written. */
#include "additions.h"
#include "scanner.h"

enum {
    MOST_PIECES = 4,
    LONGEST_PIECE = 40,
    LONGEST_ADDRESS = 254,
    LONGEST_NUMBER = 12,
    LONGEST_AMOUNT = 40,
    MYRIAD = 10000,
    SCALE = 1000
};
enum CounterLevel { AFTER_DIGITS, SPELLED, MONEY };
#define LARGEST_AMOUNT 1000000000000000ULL

typedef struct {
    Scratch *scratch;
    const Strings *strings;
    const uint16_t *characters;
    const uint8_t *scripts;
    size_t anchor;                  /* the token that the stretch starts with */
    size_t covered, named, counted; /* how far a query is settled, Latin names are read, and numbers are */
} Reader;

static const Span *value_at(const Reader *reader, enum Table table, size_t at) {
    return look_up(reader->strings, table, (Span){reader->characters + at, 1});
}

static size_t digits_at(const Reader *reader, size_t at) { return skip_script(&reader->scratch->text, at, DIGIT) - at; }

static uint64_t whole_number(const Reader *reader, size_t at, size_t digits) {
    uint64_t value = 0;
    while (digits--) value = 10 * value + reader->characters[at++] - '0';
    return value;
}

static Span decimal_text(Scratch *scratch, uint64_t value) {
    uint16_t digits[20];
    size_t at = 20;
    do digits[--at] = '0' + value % 10;
    while (value /= 10);
    return kept_text(scratch, digits + at, 20 - at);
}

static void add(const Reader *reader, Span text, size_t start, size_t end, enum Kind kind, uint8_t flags) {
    add_addition(reader->scratch, (Token){text, (uint32_t)start, (uint32_t)end, (uint8_t)kind, 0}, flags);
}

static bool is_straddled(const Reader *reader, size_t end) {
    const Token *tokens = reader->scratch->tokens.items;
    for (size_t n = reader->anchor; n < reader->scratch->tokens.count && tokens[n].start < end; n++)
        if (tokens[n].flags & REQUIRED && tokens[n].end > end) return true;
    return false;
}

/* Let a query do without the tokens of a stretch, if it can. Returns the flags for what replaces them. */
static uint8_t replace(Reader *reader, size_t start, size_t end) {
    if (start < reader->covered || is_straddled(reader, end)) return 0;
    Token *tokens = reader->scratch->tokens.items;
    for (size_t n = reader->anchor; n < reader->scratch->tokens.count && tokens[n].start < end; n++)
        if (tokens[n].start >= start) tokens[n].flags &= ~REQUIRED;
    reader->covered = end;
    return REQUIRED;
}

static bool is_plain(uint16_t character) {
    return (character >= 'a' && character <= 'z') || (character >= '0' && character <= '9');
}
static bool is_in_address(uint16_t character) {
    return is_plain(character) || (character && character < 128 && strchr("._+-@", character));
}

static void read_address(Reader *reader, size_t start) {
    const uint16_t *characters = reader->characters;
    size_t end = start, label = 0, host = start;
    if (start && is_in_address(characters[start - 1])) return;
    while (is_in_address(characters[end]) && end - start <= LONGEST_ADDRESS) end++;
    if (end - start > LONGEST_ADDRESS) return;
    while (end > start && !is_plain(characters[end - 1])) end--;
    for (size_t at = start; at < end; at++) {
        if (characters[at] == '@') host = at + 1, label = 0;
        if (characters[at] == '.') label = at + 1;
    }
    if (!label || (host == start && !look_up(reader->strings, DOMAINS, (Span){characters + label, end - label})))
        return;
    add(reader, (Span){characters + start, end - start}, start, end, FOREIGN_TERM, replace(reader, start, end));
    for (size_t at = MAX(host, start + 1); at < label; at++)
        if (at == host || characters[at - 1] == '.')
            add(reader, (Span){characters + at, end - at}, at, end, FOREIGN_TERM, 0);
}

typedef struct {
    size_t start, end;
    bool is_number, is_tight; /* to the piece before */
} Piece;

static bool read_piece(const Reader *reader, size_t at, Piece *piece) {
    bool is_number = reader->scripts[at] == DIGIT;
    if (!is_number && reader->scripts[at] != LATIN) return false;
    size_t end = is_number ? end_of_number(reader->scratch, at)
                           : end_of_latin_suffix(reader->scratch, skip_script(&reader->scratch->text, at, LATIN));
    *piece = (Piece){at, end, is_number, false};
    return true;
}

/* Whether another piece of the same name follows. */
static bool next_piece(const Reader *reader, Piece before, Piece *piece) {
    if (read_piece(reader, before.end, piece)) return piece->is_tight = true;
    bool is_space = reader->scripts[before.end] == SPACE;
    if (!(is_space || value_at(reader, LINKS, before.end)) || !read_piece(reader, before.end + 1, piece)) return false;
    size_t shorter = MIN(before.end - before.start, piece->end - piece->start);
    if (before.is_number == piece->is_number && before.is_number) return false;
    bool is_mixed = before.is_number != piece->is_number;
    piece->is_tight = !is_space && (is_mixed || shorter <= 2);
    return !is_space || is_mixed || (shorter <= 2 && piece->end - before.start <= 7);
}

static void add_pieces(Reader *reader, const Piece *pieces, int count, bool is_required) {
    uint16_t text[MOST_PIECES * LONGEST_PIECE];
    size_t length = 0;
    for (const Piece *piece = pieces; piece < pieces + count; piece++) {
        if (piece->end - piece->start > LONGEST_PIECE) return;
        for (size_t at = piece->start; at < piece->end; at++) {
            const Span *plain = reader->characters[at] < 128 ? NULL : value_at(reader, PLAIN_LETTERS, at);
            text[length] = plain && plain->length ? plain->at[0] : reader->characters[at];
            length += !piece->is_number || text[length] != reader->scratch->dictionary->parameters->thousands;
        }
    }
    size_t start = pieces[0].start, end = pieces[count - 1].end;
    bool is_number = count == 1 && pieces->is_number;
    uint8_t flags = is_required && !is_number ? replace(reader, start, end) : 0;
    add(reader, kept_text(reader->scratch, text, length), start, end, is_number ? NUMBER_TERM : FOREIGN_TERM, flags);
}

/* The index gets every few pieces in a row as one term; a query, those that are written tight. */
static void read_name(Reader *reader, size_t start) {
    Piece window[MOST_PIECES + 1];
    int count = read_piece(reader, start, window);
    const size_t anchor = reader->anchor;
    for (bool has_more = count; count; memmove(window, window + 1, --count * sizeof(Piece))) {
        while (has_more && count <= MOST_PIECES && (has_more = next_piece(reader, window[count - 1], &window[count])))
            count++;
        /* A name may be as long as the text, so the tokens behind the window are not gone over again. */
        while (reader->anchor < reader->scratch->tokens.count &&
               reader->scratch->tokens.items[reader->anchor].end <= window->start)
            reader->anchor++;
        int tight = 1;
        while (tight < count && window[tight].is_tight) tight++;
        for (int length = 1; length <= MIN(count, MOST_PIECES); length++)
            add_pieces(reader, window, length, length == tight && !window->is_tight);
        reader->named = window->end;
    }
    reader->anchor = anchor;
}

static bool read_date(Reader *reader, size_t start) {
    static const uint64_t highest[] = {9999, 12, 31};
    size_t starts[3], ends[3];
    for (int n = 0; n < 3; n++) {
        uint16_t mark = n ? reader->characters[ends[n - 1]] : '-';
        if ((mark != '-' && mark != '.' && mark != '/') || (n == 2 && mark != reader->characters[ends[0]]))
            return false;
        starts[n] = n ? ends[n - 1] + 1 + (reader->characters[ends[n - 1] + 1] == ' ') : start;
        size_t digits = digits_at(reader, starts[n]);
        if ((n ? digits > 2 : digits != 4) || whole_number(reader, starts[n], digits) - 1 >= highest[n]) return false;
        ends[n] = starts[n] + digits;
    }
    uint8_t flags = replace(reader, start, ends[2]);
    for (uint16_t n = 0; n < 3; n++) {
        Span number = decimal_text(reader->scratch, whole_number(reader, starts[n], ends[n] - starts[n]));
        const Span *counter = look_up(reader->strings, DATE_COUNTERS, (Span){&(uint16_t){'0' + n}, 1});
        add(reader, number, starts[n], ends[n], NUMBER_TERM, 0);
        add(reader, counter ? joined_text(reader->scratch, number, *counter) : number, starts[n], ends[n], NUMBER_TERM,
            flags);
    }
    reader->counted = ends[2];
    return true;
}

static bool read_telephone(Reader *reader, size_t start) {
    const uint16_t *characters = reader->characters;
    size_t first = digits_at(reader, start), middle = start;
    if (characters[start] == '0' && first >= 2 && first <= 4) {
        uint16_t mark = characters[start + first];
        if (mark != '-' && mark != '.' && mark != ' ' && mark != ')') return false;
        middle = start + first + 1 + (mark == ')' && characters[start + first + 1] == ' ');
    }
    size_t digits = digits_at(reader, middle), last = middle + digits + 1;
    uint16_t mark = characters[last - 1];
    if (digits < 3 || digits > 4 || !(mark == '-' || (middle > start && (mark == '.' || mark == ' '))) ||
        digits_at(reader, last) != 4)
        return false;
    if (middle == start && whole_number(reader, last, 4) - whole_number(reader, middle, digits) <= 500)
        return false; /* a span of years */
    uint16_t text[12];
    size_t length = 0;
    for (size_t at = start; at < last + 4; at++)
        if (reader->scripts[at] == DIGIT) text[length++] = characters[at];
    add(reader, kept_text(reader->scratch, text, length), start, last + 4, NUMBER_TERM,
        replace(reader, start, last + 4));
    if (middle > start)
        add(reader, kept_text(reader->scratch, text + first, length - first), middle, last + 4, NUMBER_TERM, 0);
    reader->counted = last + 4;
    return true;
}

/* 5·18 as 5.18. */
static void read_dotted(Reader *reader, size_t start) {
    uint16_t text[LONGEST_NUMBER];
    size_t first = start + digits_at(reader, start), end = first;
    while (value_at(reader, DOTS, end) && reader->scripts[end + 1] == DIGIT && end - start <= LONGEST_NUMBER)
        end += 1 + digits_at(reader, end + 1);
    if (end == first || end - start > LONGEST_NUMBER) return;
    for (size_t at = start; at < end; at++)
        text[at - start] = reader->scripts[at] == DIGIT ? reader->characters[at]
                                                        : (uint16_t)reader->scratch->dictionary->parameters->point;
    add(reader, kept_text(reader->scratch, text, end - start), start, end, NUMBER_TERM, replace(reader, start, end));
}

static uint64_t numeral_at(const Reader *reader, size_t at) {
    const Span *value = value_at(reader, NUMERALS, at);
    return value && value->length == 2 ? MIN(value->at[0] | (uint64_t)value->at[1] << 16, MYRIAD * MYRIAD) : 0;
}

/* The number at `*at` in thousandths, and move past it. 0 if there is none that fits. */
static uint64_t read_factor(const Reader *reader, size_t *at, bool is_spelled) {
    const Parameters *marks = reader->scratch->dictionary->parameters;
    uint64_t value = numeral_at(reader, *at), scale = SCALE;
    if (is_spelled) return value && value < 10 ? ++*at, value * SCALE : 0;
    size_t end = reader->scripts[*at] == DIGIT ? end_of_number(reader->scratch, *at) : *at, points = 0;
    if (end - *at > 6) return 0;
    value = 0;
    for (size_t n = *at; n < end; n++) {
        points += reader->characters[n] == marks->point;
        if (reader->scripts[n] == DIGIT) value = 10 * value + reader->characters[n] - '0', scale /= points ? 10 : 1;
    }
    value *= points < 2 ? scale : 0;
    if (value) *at = end;
    return value;
}

/* 1억 2천만, 3만5000, 삼만: returns the end, or `start` if there is no multiplier. */
static size_t read_amount(const Reader *reader, size_t start, bool is_spelled, uint64_t *amount) {
    uint64_t total = 0, group = 0, small = MYRIAD,
             large = UINT64_MAX; /* in thousandths; each multiplier is below the last */
    size_t end = start;
    for (size_t at = start; at - start < LONGEST_AMOUNT;) {
        bool is_spaced = end > start && !group && reader->characters[at] == ' ';
        at += is_spaced;
        uint64_t factor = read_factor(reader, &at, is_spelled), multiplier = numeral_at(reader, at);
        if (!factor && is_spaced) break;
        if (multiplier >= MYRIAD && multiplier < large && (factor || group || at == start)) {
            uint64_t sum = group + factor ? group + factor : SCALE;
            if (sum > LARGEST_AMOUNT / multiplier * SCALE || (large != UINT64_MAX && sum * multiplier >= large * SCALE))
                break;
            total += sum * multiplier, group = 0, small = MYRIAD, large = multiplier;
        } else if (multiplier >= 10 && multiplier < small && (factor || is_spelled || end > start)) {
            group += (factor ? factor : SCALE) * multiplier, small = multiplier;
        } else {
            if (factor && end > start && factor < small * SCALE && (!is_spaced || factor >= 100 * SCALE))
                group += factor, end = at;
            break;
        }
        end = ++at;
    }
    *amount = (total + group) / SCALE;
    return (total + group) % SCALE ? start : end;
}

/* Add a number with each counter that follows it. Returns whether there was one. */
static bool add_counted(Reader *reader, Span number, size_t start, size_t end, enum CounterLevel level) {
    size_t first = end + (reader->characters[end] == ' '), longest = 0;
    bool found = false;
    Branch walk = root_of(COUNTERS);
    for (size_t at = first; reader->scripts[at] == HANGUL && follow(reader->strings, &walk, reader->characters[at]);) {
        Span value = reader->strings->values[walk.value];
        bool is_whole = !is_straddled(reader, ++at);
        if (!value.length || value.at[0] < level || !(is_whole || first == end)) continue;
        add(reader, joined_text(reader->scratch, number, (Span){reader->characters + first, at - first}), start, at,
            NUMBER_TERM, 0);
        found = true, longest = is_whole ? at : longest;
    }
    if (longest) {
        Span text = joined_text(reader->scratch, number, (Span){reader->characters + first, longest - first});
        add(reader, text, start, longest, NUMBER_TERM, replace(reader, start, longest));
    }
    return found;
}

static void read_number(Reader *reader, Token token, bool is_spelled) {
    uint64_t amount;
    size_t start = token.start, end = read_amount(reader, start, is_spelled, &amount);
    if (end > start) {
        Span number = decimal_text(reader->scratch, amount);
        bool is_counted = add_counted(reader, number, start, end,
                                      !is_spelled       ? AFTER_DIGITS
                                      : end - start > 1 ? SPELLED
                                                        : MONEY);
        if (is_counted || (!is_spelled && !is_straddled(reader, end))) {
            add(reader, number, start, end, NUMBER_TERM, is_spelled ? 0 : replace(reader, start, end));
            reader->counted = end;
            return;
        }
    }
    if (is_spelled) return;
    bool is_padded = token.text.length == 2 && token.text.at[0] == '0';
    Span number = {token.text.at + is_padded, token.text.length - is_padded};
    add_counted(reader, number, start, token.end, AFTER_DIGITS);
    if (is_padded) add(reader, number, start, token.end, NUMBER_TERM, replace(reader, start, token.end));
}

void add_notations(Scratch *scratch) {
    Reader reader = {
        scratch, &scratch->dictionary->strings, scratch->text.characters.items, scratch->text.scripts.items, 0, 0, 0,
        0};
    for (; reader.anchor < scratch->tokens.count; reader.anchor++) {
        const Token *token = &scratch->tokens.items[reader.anchor];
        size_t start = token->start;
        if (reader.anchor && token[-1].start == start) continue;
        if (token->kind == NUMBER_TERM || (token->kind == FOREIGN_TERM && reader.scripts[start] == LATIN)) {
            read_address(&reader, start);
            bool is_number = token->kind == NUMBER_TERM && start >= reader.counted && !read_date(&reader, start) &&
                             !read_telephone(&reader, start);
            if (start >= reader.named) read_name(&reader, start);
            if (is_number) read_dotted(&reader, start), read_number(&reader, *token, false);
        } else if (may_open(reader.strings, NUMERALS, reader.characters[start]) && start >= reader.counted &&
                   (!start || (reader.scripts[start - 1] != HANGUL && reader.scripts[start - 1] != DIGIT))) {
            read_number(&reader, *token, true);
        }
    }
    merge_additions(scratch, 0);
}
