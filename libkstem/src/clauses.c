/* What a person types, as clauses. It needs no dictionary. */
#include "kstem.h"
#include "utf8.h"

typedef struct {
    const char *text;
    size_t length;
} Query;

/* One word or phrase, or the operator OR. */
typedef struct {
    size_t start, end, rest;
    kstem_clause_kind kind;
    bool is_negated, is_or;
} Item;

static bool is_quote(uint32_t code) { return code == '"' || code == 0x201C || code == 0x201D; }
static bool is_not_space(uint32_t code) { return !is_white_space(code); }
static bool is_not_bracket(uint32_t code) { return code != '('; }

/* Where the first character from `at` on that passes the test starts, or the end. */
static size_t find_character(Query query, size_t at, bool test(uint32_t)) {
    for (size_t next = at; at < query.length && !test(read_utf8(query.text, query.length, &next));) at = next;
    return at;
}

/* -5 is a number, and - and -- are dashes. */
static bool is_negation(Query query, size_t start, size_t end) {
    if (end - start < 2 || query.text[start] != '-') return false;
    char next = query.text[start + 1];
    return next != '-' && (next < '0' || next > '9');
}

static bool read_item(Query query, size_t at, Item *item) {
    size_t start = find_character(query, at, is_not_space), end = find_character(query, start, is_white_space);
    if (start == end) return false;
    *item = (Item){start, end, end, KSTEM_WORDS, is_negation(query, start, end), false};
    item->is_or = end - start == 2 && !memcmp(query.text + start, "OR", 2);
    item->start += item->is_negated;
    size_t inside = find_character(query, item->start, is_not_bracket);
    if (inside < end && is_quote(read_utf8(query.text, query.length, &inside))) {
        size_t closing = find_character(query, inside, is_quote);
        if (closing == query.length) return true;
        /* What touches the closing quote is read with the phrase, as it is in a document: "안녕"이라고. */
        item->kind = KSTEM_PHRASE, item->start = inside;
        item->end = item->rest = find_character(query, closing, is_white_space);
    } else if (query.text[end - 1] == '*') {
        while (end > item->start && query.text[end - 1] == '*') end--;
        if (end > item->start) item->kind = KSTEM_PREFIX, item->end = end;
    }
    return true;
}

static bool is_plain(const Item *item) { return item->kind == KSTEM_WORDS && !item->is_negated && !item->is_or; }

bool kstem_next_clause(const char *text, size_t length, kstem_clause *clause) {
    Query query = {text, length};
    Item item, next, after;
    bool may_join = clause->rest && clause->joined_by != KSTEM_NOT, is_after_or = false;
    for (item.rest = MIN(clause->rest, length);; is_after_or = true) {
        if (!read_item(query, item.rest, &item)) return false;
        if (!item.is_or) break;
    }
    kstem_operator joined_by = item.is_negated ? KSTEM_NOT : is_after_or && may_join ? KSTEM_OR : KSTEM_AND;
    /* OR takes one word on each side, so a word beside it stays a clause of its own. */
    while (joined_by == KSTEM_AND && is_plain(&item) && read_item(query, item.rest, &next) && is_plain(&next) &&
           !(read_item(query, next.rest, &after) && after.is_or))
        item.end = next.end, item.rest = next.rest;
    *clause = (kstem_clause){item.start, item.end, item.kind, joined_by, item.rest};
    return true;
}
