/* Running one rule of the local grammars at one place. The twin of _engine/matcher.py. */
#include "amendments.h"
#include "scanner.h"

enum { LARGEST_VALUE = 1000000000, LONGEST_DECIMAL = 20 };
#define NO_LIMIT UINT32_MAX

/* A path that waits its turn. With a `limit`, its instruction is tried again for a shorter reading. */
typedef struct {
    const Instruction *next;
    Place place;
    uint32_t limit;
} Path;

typedef struct {
    const Amendments *amendments;
    Scratch *scratch;
    const Program *program;
    Outcome *outcomes;
    int outcome_count, steps;
    Place *marks;
    Path paths[LONGEST_RULE]; /* each waits at a later instruction than the one before */
} Matcher;

static inline bool is_in_set(Span set, uint32_t character) {
    for (size_t n = 0; n + 1 < set.length; n += 2)
        if (character >= set.at[n] && character <= set.at[n + 1]) return true;
    return false;
}

static inline uint16_t *room_for(Matcher *matcher, const Place *place, size_t length) {
    RESERVE(matcher->scratch->exit, matcher->scratch->output, place->written + length + 1);
    return matcher->scratch->output.items + place->written;
}

static inline void write_text(Matcher *matcher, const Instruction *instruction, Place *place, Span text) {
    if (instruction->op & SILENT) return;
    uint16_t *next = room_for(matcher, place, text.length);
    for (size_t n = 0; n < text.length; n++) next[n] = text.at[n];
    place->written += (uint32_t)text.length;
}

/* Only a damaged program has marks out of order. */
static Span output_between(const Matcher *matcher, uint32_t from, uint32_t to, const Place *place) {
    to = MIN(to, place->written), from = MIN(from, to);
    return (Span){matcher->scratch->output.items + from, to - from};
}

static Span captured(const Matcher *matcher, size_t capture, const Place *place) {
    return output_between(matcher, matcher->marks[2 * capture].written, matcher->marks[2 * capture + 1].written, place);
}

static int64_t value_of(Span text) {
    int64_t value = 0;
    for (size_t n = 0; n < text.length; n++)
        if (text.at[n] >= '0' && text.at[n] <= '9') value = MIN(10 * value + text.at[n] - '0', LARGEST_VALUE);
    return value;
}

static inline bool read_set(Matcher *matcher, const Instruction *instruction, Place *place, bool is_written) {
    const Scratch *scratch = matcher->scratch;
    const uint16_t *characters = matcher->amendments->characters;
    Span set = sequence_at(matcher->program, instruction->a);
    uint32_t start = place->at, end = start;
    size_t last = MIN((size_t)start + instruction->c, scratch->text.characters.count);
    while (end < last &&
           is_in_set(set, is_written ? scratch->source.items[origin_of(&scratch->text, end, end + 1).start]
                                     : characters[end]))
        end++;
    if (end - start < instruction->b) return false;
    write_text(matcher, instruction, place, (Span){characters + start, end - start});
    place->at = end;
    return true;
}

/* The longest word that ends before `limit`. `has_shorter` says whether it is worth trying again. */
static bool read_listed(Matcher *matcher, const Instruction *instruction, Place *place, uint32_t limit,
                        bool *has_shorter) {
    const Strings *strings = matcher->amendments->strings;
    const uint16_t *characters = matcher->amendments->characters;
    Branch walk = root_of(instruction->a);
    if (instruction->b && !follow(strings, &walk, instruction->b)) return false;
    size_t start = place->at, end = start, last = MIN(limit - 1, matcher->scratch->text.characters.count);
    Span found = {NULL, 0};
    for (size_t at = start; at < last && follow(strings, &walk, characters[at++]);) {
        Span value = strings->values[walk.value];
        if (walk.value && (!instruction->c || (value.length && value.at[0] >= instruction->c)))
            *has_shorter = end > start, end = at, found = value;
    }
    if (end == start) return false;
    write_text(matcher, instruction, place,
               instruction->b && found.length ? found : (Span){characters + start, end - start});
    place->at = (uint32_t)end;
    return true;
}

static bool read_number(Matcher *matcher, const Instruction *instruction, Place *place) {
    if (matcher->amendments->scripts[place->at] != DIGIT) return false;
    size_t start = place->at, end = end_of_number(matcher->scratch, start);
    place->at = (uint32_t)end;
    if (instruction->op & SILENT) return true;
    uint16_t *first = room_for(matcher, place, end - start), *next = first;
    for (size_t at = start; at < end; at++) {
        *next = matcher->amendments->characters[at];
        next += *next != matcher->scratch->dictionary->parameters->thousands;
    }
    place->written += (uint32_t)(next - first);
    return true;
}

static bool read_value(Matcher *matcher, const Instruction *instruction, Place *place, uint32_t limit) {
    if (!instruction->a && matcher->amendments->scripts[place->at] != DIGIT) return false;
    uint64_t value = 0;
    size_t end = read_amount(matcher->amendments, place->at, limit, instruction->a, &value), at = LONGEST_DECIMAL;
    if (end == place->at) return false;
    uint16_t digits[LONGEST_DECIMAL];
    do digits[--at] = '0' + value % 10;
    while (value /= 10);
    write_text(matcher, instruction, place, (Span){digits + at, LONGEST_DECIMAL - at});
    place->at = (uint32_t)end;
    return true;
}

static void write_setting(Matcher *matcher, const Instruction *instruction, Place *place) {
    uint16_t key = '0' + instruction->a, point = (uint16_t)matcher->scratch->dictionary->parameters->point;
    const Span *text = instruction->a == POINT_SETTING
                           ? &(Span){&point, 1}
                           : look_up(matcher->amendments->strings, DATE_COUNTERS, (Span){&key, 1});
    if (text) write_text(matcher, instruction, place, *text);
}

static bool is_listed_noun(const Matcher *matcher, Span captures, const Place *place) {
    uint16_t noun[LONGEST_NOUN];
    size_t length = 0;
    for (size_t n = 0; n < captures.length; n++) {
        Span text = captured(matcher, captures.at[n] % CAPTURES, place);
        if (length + text.length > LONGEST_NOUN) return false;
        for (size_t at = 0; at < text.length; at++) noun[length++] = text.at[at];
    }
    return is_listed_text(matcher->scratch, (Span){noun, length});
}

static bool passes(const Matcher *matcher, const Instruction *instruction, const Place *place) {
    const Amendments *amendments = matcher->amendments;
    size_t at = place->at, length = at - amendments->anchor->start;
    switch (instruction->a) {
    case IS_WHOLE: return !is_straddled(amendments, at);
    case IS_AT_NUMBER: return amendments->anchor->kind == NUMBER_TERM;
    case IS_UNCLAIMED: return at >= amendments->claimed[instruction->b];
    case IS_LISTED_NOUN: return is_listed_noun(matcher, sequence_at(matcher->program, instruction->b), place);
    case HAS_LENGTH: return length >= instruction->b && length <= instruction->c;
    default:
        EACH_TOKEN_BEFORE(token, amendments, at) {
            if (token->end == at && token->kind == NOUN_TERM && is_seen_by_query(token)) return true;
        }
        return false;
    }
}

static bool is_in_range(const Matcher *matcher, const Instruction *instruction, const Place *place) {
    int64_t value = value_of(captured(matcher, instruction->a & 0xFF, place));
    if (instruction->a >> 8 != NO_CAPTURE) value -= value_of(captured(matcher, instruction->a >> 8, place));
    return value >= instruction->b && value <= instruction->c;
}

static void copy_capture(Matcher *matcher, const Instruction *instruction, Place *place) {
    room_for(matcher, place, captured(matcher, instruction->a, place).length); /* first, as the output may move */
    write_text(matcher, instruction, place, captured(matcher, instruction->a, place));
}

static void note_outcome(Matcher *matcher, const Instruction *instruction, Place *place) {
    Span text = output_between(matcher, matcher->marks[1].written, place->written, place);
    if (matcher->outcome_count < MOST_EFFECTS)
        matcher->outcomes[matcher->outcome_count++] =
            (Outcome){text.length ? kept_text(matcher->scratch, text.at, text.length) : text,
                      matcher->marks[2 * (instruction->b & 0xFF)].at, matcher->marks[2 * (instruction->b >> 8) + 1].at,
                      instruction->a, instruction->c};
    place->written -= (uint32_t)text.length;
}

/* Go down every path, depth first, until one reaches FOUND. Waiting paths are kept from `base` on. */
static bool search_paths(Matcher *matcher, const Instruction *next, Place *found, Path *base, int depth) {
    const Instruction *instructions = matcher->program->instructions;
    Path *top = base;
    Place place = *found;
    uint32_t limit = NO_LIMIT;
    while (depth < DEEPEST_LOOK && (limit != NO_LIMIT || matcher->steps++ < MOST_RULE_STEPS)) {
        const Instruction *instruction = next++;
        Place before = place;
        bool goes_on = true, has_shorter = false;
        switch (instruction->op & ~SILENT) {
        case OP_FOUND: return *found = place, true;
        case OP_EITHER: *top++ = (Path){instructions + instruction->b, place, NO_LIMIT}; break;
        case OP_JUMP: next = instructions + instruction->b; break;
        case OP_LOOK:
            goes_on = search_paths(matcher, next, &place, top, depth + 1) != (instruction->a == LOOK_NOT);
            next = instructions + instruction->b, place = instruction->a == LOOK_FIRST ? place : before;
            break;
        case OP_SET: goes_on = read_set(matcher, instruction, &place, false); break;
        case OP_WRITTEN: goes_on = read_set(matcher, instruction, &place, true); break;
        case OP_AFTER:
            goes_on =
                place.at >= instruction->b && is_in_set(sequence_at(matcher->program, instruction->a),
                                                        matcher->amendments->characters[place.at - instruction->b]);
            break;
        case OP_LISTED: goes_on = read_listed(matcher, instruction, &place, limit, &has_shorter); break;
        case OP_NUMBER: goes_on = read_number(matcher, instruction, &place); break;
        case OP_AMOUNT: has_shorter = goes_on = read_value(matcher, instruction, &place, limit); break;
        case OP_SAY: write_text(matcher, instruction, &place, sequence_at(matcher->program, instruction->a)); break;
        case OP_SETTING: write_setting(matcher, instruction, &place); break;
        case OP_MARK: matcher->marks[instruction->a] = place; break;
        case OP_COPY: copy_capture(matcher, instruction, &place); break;
        case OP_RANGE: goes_on = is_in_range(matcher, instruction, &place); break;
        case OP_TEST: goes_on = passes(matcher, instruction, &place); break;
        case OP_EFFECT: note_outcome(matcher, instruction, &place); break;
        default: goes_on = false;
        }
        if (has_shorter) *top++ = (Path){instruction, before, place.at};
        limit = NO_LIMIT;
        if (goes_on) continue;
        if (top == base) break;
        top--;
        next = top->next, place = top->place, limit = top->limit;
    }
    return false;
}

int match_rule(Amendments *amendments, size_t rule, Outcome *outcomes) {
    Matcher matcher; /* not cleared: it is large, and this runs for most numbers */
    Place place = {amendments->anchor->start, 0};
    matcher.amendments = amendments, matcher.scratch = amendments->scratch;
    matcher.program = &amendments->scratch->dictionary->program;
    matcher.outcomes = outcomes, matcher.outcome_count = matcher.steps = 0;
    matcher.marks = amendments->marks, matcher.marks[0] = place;
    room_for(&matcher, &place, 0);
    search_paths(&matcher, matcher.program->instructions + rule + 1, &place, matcher.paths, 0);
    return matcher.outcome_count;
}
