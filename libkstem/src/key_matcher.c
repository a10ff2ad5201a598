#include "helping.h"

enum { MOST_STATES = 256, LONGEST_JUMP = 16, SHORTEST_INNER_ENTRY = 3, MIDDLE_DOT = 0xB7 };

typedef struct {
    uint32_t at;
    Branch walk;
    bool is_after_gap;
} State;

/* The keys that start at one place. */
typedef struct {
    Scratch *scratch;
    enum Table table;
    const Token *first, *last; /* the first token at the place, and past the text's */
    State states[MOST_STATES];
    int count;
} Match;

static uint8_t script_at(const Dictionary *dictionary, Span text, size_t at) {
    return at < text.length ? dictionary->scripts.items[text.at[at]] : 0;
}

size_t end_of_gap(const Dictionary *dictionary, Span text, size_t start) {
    size_t end = start;
    while (script_at(dictionary, text, end) == SPACE) end++;
    uint8_t before = script_at(dictionary, text, start - 1);
    bool is_link = start < text.length && (text.at[start] == '-' || text.at[start] == MIDDLE_DOT);
    end += is_link && is_letter(before) && is_letter(script_at(dictionary, text, start + 1));
    return before == DIGIT && script_at(dictionary, text, end) == DIGIT ? start : end;
}

static bool is_seen(const Token *token) { return !(token->flags & HIDDEN) && token->kind != BIGRAM_TERM; }

/* The tokens that a key may meet, from the match's start up to a place. */
#define EACH_TOKEN(token, match, place)                                                                                \
    for (const Token *token = (match)->first; token < (match)->last && token->start < (place); token++)                \
        if (is_seen(token))

static void step(Match *match, Branch walk, Span text, size_t at, bool is_after_gap) {
    if (!follow_text(&match->scratch->dictionary->strings, &walk, text) || match->count == MOST_STATES) return;
    for (const State *state = match->states; state < match->states + match->count; state++)
        if (state->at == at && state->walk.node == walk.node && state->is_after_gap == is_after_gap) return;
    match->states[match->count++] = (State){(uint32_t)at, walk, is_after_gap};
}

static void add_steps(Match *match, State state, bool is_end) {
    static const uint16_t space = ' ';
    const Scratch *scratch = match->scratch;
    Span text = stretch(&scratch->text, 0, scratch->text.characters.count);
    if (state.at < text.length) step(match, state.walk, (Span){text.at + state.at, 1}, state.at + 1, false);
    EACH_TOKEN(token, match, state.at + 1) {
        if (token->start == state.at && is_respelled(scratch, token))
            step(match, state.walk, token->text, token->end, false);
    }
    if (state.is_after_gap) return;
    bool is_determiner = state.at == match->first->start + 1 && match->first->kind == OTHER_TERM;
    size_t end = end_of_gap(scratch->dictionary, text, state.at);
    if (end > state.at && !is_determiner) step(match, state.walk, (Span){&space, 0}, end, true);
    EACH_TOKEN(token, match, is_end ? state.at + LONGEST_JUMP : 0) {
        if (token->start < state.at) continue;
        step(match, state.walk, (Span){&space, 1}, token->start, true);
        return;
    }
}

/* Inside a word if it is long and has no gap, or after a suffix that gives no term. */
static bool may_end_entry(const Match *match, uint32_t end) {
    Span written = stretch(&match->scratch->text, match->first->start, end);
    uint32_t reached = 0;
    if (written.length >= SHORTEST_INNER_ENTRY && is_all_hangul(written)) return true;
    EACH_TOKEN(token, match, end) { reached = MAX(reached, token->end); }
    return reached == end - 1 && match->scratch->text.scripts.items[reached] == HANGUL;
}

/* Whether a noun that starts with the match goes on with a listed one. */
static bool leaves_noun(const Match *match, uint32_t end) {
    const Scratch *scratch = match->scratch;
    if (end - match->first->start < 2) return false;
    EACH_TOKEN(token, match, match->first->start + 1) {
        if (token->kind == NOUN_TERM && token->end >= end + (is_respelled(scratch, token) ? 1 : 2) &&
            is_listed_text(scratch, stretch(&scratch->text, end, token->end)))
            return true;
    }
    return false;
}

/* A query requires 10kg as one term. Returns whether there was a number. */
static bool add_after_numbers(const Match *match, Span text, uint32_t end) {
    Scratch *scratch = match->scratch;
    uint32_t start = match->first->start, gap = start - (start && scratch->text.characters.items[start - 1] == ' ');
    size_t before = scratch->additions.count;
    for (const Token *token = match->first; token > scratch->tokens.items && (--token)->start + LONGEST_JUMP >= start;)
        if (token->kind == NUMBER_TERM && token->end == gap && is_seen(token))
            add_addition(scratch, (Token){joined_text(scratch, token->text, text), token->start, end, NOUN_TERM, 0}, 0);
    return scratch->additions.count > before;
}

static Span rest_of(Span value, size_t taken) { return (Span){value.at + taken, value.length - taken}; }

static void add_term(const Match *match, Span text, uint32_t end) {
    bool needs_number = text.length > 1 && text.at[0] == AFTER_NUMBER_MARK;
    text = rest_of(text, needs_number);
    if (match->table == SYNONYMS && !add_after_numbers(match, text, end) && needs_number) return;
    EACH_TOKEN(token, match, end) {
        if (same_text(token->text, text)) return;
    }
    add_addition(match->scratch, (Token){text, match->first->start, end, NOUN_TERM, 0}, 0);
}

static void add_terms_of(const Match *match, Span terms, uint32_t end) {
    for (Span text; (text = pooled(terms, 0)).length; terms = rest_of(terms, 1 + text.length)) {
        add_term(match, text, end);
        if (match->table == USER_KEYS && match->scratch->options.compounds == WHOLE) return;
    }
}

static void add_value(const Match *match, Span value, uint32_t end) {
    if (match->table == USER_KEYS) add_terms_of(match, value, end);
    for (; match->table == SYNONYMS && value.length >= 2; value = rest_of(value, 2))
        add_terms_of(match, pooled(match->scratch->dictionary->overlay_pool, (size_t)value.at[1] << 16 | value.at[0]),
                     end);
}

static void add_matches(Match *match) {
    match->states[0] = (State){match->first->start, root_of(match->table), true};
    match->count = 1;
    for (int n = 0; n < match->count; n++) {
        State state = match->states[n];
        bool is_end = false;
        EACH_TOKEN(token, match, state.at) { is_end |= token->end == state.at; }
        if (!state.is_after_gap && state.walk.value &&
            (is_end || (match->table == SYNONYMS ? leaves_noun : may_end_entry)(match, state.at)))
            add_value(match, match->scratch->dictionary->strings.values[state.walk.value], state.at);
        add_steps(match, state, is_end);
    }
}

void add_key_matches(Scratch *scratch, enum Table table) {
    Match match;
    match.scratch = scratch, match.table = table, match.first = NULL;
    match.last = scratch->tokens.items + scratch->tokens.count;
    for (const Token *token = scratch->tokens.items; token < match.last; token++)
        if (is_seen(token) && !(match.first && match.first->start == token->start))
            match.first = token, add_matches(&match);
    merge_additions(scratch, 0);
}
