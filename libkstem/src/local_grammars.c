/* Trying the local grammars wherever a token starts. The twin of _engine/local_grammars.py. */
#include "amendments.h"
#include "terms.h"

/* Each term has the span that it would have if the noun stood at the stretch's end. */
static void add_nouns(const Amendments *amendments, const Outcome *outcome, uint8_t flags) {
    Word word;
    Token terms[MOST_UNITS];
    size_t end = outcome->end, origin = end - MIN(end - outcome->start, outcome->text.length);
    set_word(&word, outcome->text, 0);
    for (int count = noun_terms(amendments->scratch, &word, 0, (int)word.units.length, terms); count--;) {
        Token term = terms[count];
        size_t start = term.start ? MIN(origin + term.start, end - 1) : outcome->start;
        add_term(amendments, term.text, start, MIN(origin + term.end, end), NOUN_TERM, flags);
    }
}

static void add_outcome(const Amendments *amendments, const Outcome *outcome, uint8_t replaced) {
    if (!outcome->text.length || outcome->start >= outcome->end) return;
    uint8_t flags = outcome->effect == DO_REQUIRE || outcome->effect == DO_REQUIRE_NOUNS ? replaced : 0;
    uint16_t first = outcome->text.at[0];
    enum Kind kind = first >= '0' && first <= '9' ? NUMBER_TERM : is_syllable(first) ? NOUN_TERM : FOREIGN_TERM;
    if (outcome->effect >= DO_INDEX_NOUNS && outcome->text.length <= LONGEST_NOUN && is_all_hangul(outcome->text))
        add_nouns(amendments, outcome, flags);
    else add_term(amendments, outcome->text, outcome->start, outcome->end, kind, flags);
}

/* The index also has tokens where a query has none, and what both require must agree. */
static bool may_require(const Amendments *amendments) {
    EACH_TOKEN_BEFORE(token, amendments, amendments->anchor->start + 1) {
        if (is_seen_by_query(token)) return true;
    }
    return !amendments->scratch->dictionary->switches[SWITCH_LOCAL_GRAMMARS];
}

static void drop_additions(const Amendments *amendments, size_t start, size_t end) {
    EACH_TOKEN_BEFORE(token, amendments, end) {
        if (!is_seen_by_query(token) && token->start == start && token->end == end) token->flags |= HIDDEN;
    }
}

static void apply_pattern(Amendments *amendments, size_t rule) {
    Outcome outcomes[MOST_EFFECTS], *last = outcomes + match_rule(amendments, rule, outcomes);
    uint8_t replaced = 0;
    for (const Outcome *outcome = outcomes; outcome < last; outcome++) {
        size_t start = outcome->start, end = outcome->end;
        switch (outcome->effect) {
        case DO_REPLACE:
            replaced = start < end && may_require(amendments) ? replace_stretch(amendments, start, end) : 0;
            break;
        case DO_CLAIM: amendments->claimed[outcome->group] = MAX(amendments->claimed[outcome->group], end); break;
        case DO_DROP: drop_additions(amendments, start, end); break;
        default: add_outcome(amendments, outcome, replaced);
        }
    }
}

static void apply_rule(Amendments *amendments, const Program *program, size_t rule) {
    const Instruction *first = program->instructions + rule + 1;
    const Token *anchor = amendments->anchor;
    if (first->op != OP_READER) apply_pattern(amendments, rule);
    else if (anchor->kind == NUMBER_TERM ||
             (anchor->kind == FOREIGN_TERM && amendments->scripts[anchor->start] == LATIN))
        (first->a == ADDRESS_READER ? read_address : read_latin_name)(amendments, anchor->start);
}

/* A bit for each rule that may match here. Only a short run is measured, eight scripts at once. */
static inline uint64_t likely_rules(const Amendments *amendments, const Program *program, size_t start) {
    const uint16_t *characters = amendments->characters + start;
    const uint8_t *scripts = amendments->scripts + start;
    uint64_t eight;
    memcpy(&eight, scripts, sizeof eight);
    size_t run = zero_bytes(eight ^ scripts[0] * EACH_BYTE), past = run + (characters[run] == ' ');
    uint64_t third = program->openings[opening_bucket(characters[past])][2];
    if (scripts[0] != HANGUL || run == sizeof eight) {
        if (scripts[0] != DIGIT || run == sizeof eight) third = UINT64_MAX;
        else if (scripts[past + 1] == DIGIT) third |= program->openings[BEFORE_DIGIT][2];
    }
    return program->openings[opening_bucket(characters[0])][0] & program->openings[opening_bucket(characters[1])][1] &
           third;
}

static inline size_t lowest_bit(uint64_t bits) {
#ifdef __GNUC__
    return (size_t)__builtin_ctzll(bits);
#else
    size_t number = 0;
    while (!(bits >> number & 1)) number++;
    return number;
#endif
}

static void apply_rules(Amendments *amendments, const Program *program, uint64_t likely) {
    for (size_t base = 0; base < program->rule_count; base += RULE_BITS)
        for (uint64_t left = likely; left && base + lowest_bit(left) < program->rule_count; left &= left - 1)
            apply_rule(amendments, program, program->rules[base + lowest_bit(left)]);
}

void apply_local_grammars(Scratch *scratch) {
    if (!scratch->tokens.count) return;
    const Program *program = &scratch->dictionary->program;
    Amendments amendments = {.scratch = scratch,
                             .strings = &scratch->dictionary->strings,
                             .characters = scratch->text.characters.items,
                             .scripts = scratch->text.scripts.items,
                             .end = scratch->tokens.items + scratch->tokens.count};
    const Amendments text = amendments; /* which no rule changes, so it can stay in registers */
    uint32_t last_start = UINT32_MAX;
    for (Token *token = scratch->tokens.items; token < text.end; last_start = token++->start) {
        uint64_t likely = likely_rules(&text, program, token->start) & -(uint64_t)(token->start != last_start);
        if (likely) amendments.anchor = token, apply_rules(&amendments, program, likely);
    }
    merge_additions(scratch, 0);
}
