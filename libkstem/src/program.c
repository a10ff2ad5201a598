#include "program.h"

#include "release_0_2.h"

static bool is_known(Instruction instruction) {
    static const uint16_t primitives[OPS] = {[OP_LOOK] = LOOKS, [OP_AMOUNT] = 2,       [OP_SETTING] = SETTINGS,
                                             [OP_TEST] = TESTS, [OP_EFFECT] = EFFECTS, [OP_READER] = READERS};
    int op = instruction.op & ~SILENT;
    return op < OPS && (!primitives[op] || instruction.a < primitives[op]);
}

static bool is_pooled(Span pool, size_t offset) {
    return offset < pool.length && pool.at[offset] < pool.length - offset;
}

/* Jumps lead forward inside the rule, so no content of a file can make the matcher loop or stray. */
static bool is_sound_instruction(const Program *program, size_t number, size_t rule_end) {
    Instruction instruction = program->instructions[number];
    Span pool = program->pool;
    unsigned a = instruction.a, b = instruction.b, c = instruction.c;
    switch (instruction.op & ~SILENT) {
    case OP_RULE: return is_pooled(pool, a) && is_pooled(pool, b) && is_pooled(pool, c);
    case OP_EITHER:
    case OP_JUMP:
    case OP_LOOK: return number < b && b < rule_end;
    case OP_SET:
    case OP_WRITTEN:
    case OP_SAY: return is_pooled(pool, a);
    case OP_AFTER: return is_pooled(pool, a) && b && b <= FARTHEST_BACK;
    case OP_LISTED: return a < TABLES;
    case OP_MARK: return a < 2 * CAPTURES;
    case OP_COPY: return a < CAPTURES;
    case OP_RANGE: return (a & 0xFF) < CAPTURES && (a >> 8 < CAPTURES || a >> 8 == NO_CAPTURE);
    case OP_TEST: return a == IS_UNCLAIMED ? b < GROUPS : a != IS_LISTED_NOUN || is_pooled(pool, b);
    case OP_EFFECT: return (b & 0xFF) < CAPTURES && b >> 8 < CAPTURES && (a != DO_CLAIM || c < GROUPS);
    default: return true;
    }
}

static void note_opening(Program *program, int opening, Span set, uint64_t bit) {
    for (size_t n = 0; n + 1 < set.length; n += 2) {
        uint32_t last = MIN(set.at[n + 1], (uint32_t)set.at[n] + OPENING_BUCKETS);
        for (uint32_t code = set.at[n]; code <= last; code++)
            program->openings[opening_bucket((uint16_t)code)][opening] |= bit;
    }
}

enum Failure load_program(Program *program, Span section) {
    if (!section.length) section = (Span){RELEASE_0_2, sizeof RELEASE_0_2 / sizeof *RELEASE_0_2};
    size_t count = section.at[0], pool_start = 1 + 4 * count;
    if (pool_start > section.length) return DAMAGED;
    const Instruction *instructions = program->instructions = (const Instruction *)(section.at + 1);
    program->pool = (Span){section.at + pool_start, section.length - pool_start};
    program->rules = calloc(count + 1, sizeof *program->rules);
    program->openings = calloc(OPENING_BUCKETS, sizeof *program->openings);
    if (!program->rules || !program->openings) return OUT_OF_MEMORY;
    for (size_t n = 0; n < count; n++) {
        if (!is_known(instructions[n])) return NEEDS_NEWER_ENGINE;
        if (instructions[n].op == OP_RULE) program->rules[program->rule_count++] = (uint16_t)n;
    }
    program->rules[program->rule_count] = (uint16_t)count;
    for (size_t rule = 0; rule < program->rule_count; rule++) {
        size_t start = program->rules[rule], end = program->rules[rule + 1];
        if (end - start > LONGEST_RULE || instructions[end - 1].op != OP_END) return DAMAGED;
        for (size_t n = start; n < end; n++)
            if (!is_sound_instruction(program, n, end)) return DAMAGED;
        const uint16_t sets[OPENINGS] = {instructions[start].a, instructions[start].b, instructions[start].c};
        for (int n = 0; n < OPENINGS; n++)
            note_opening(program, n, sequence_at(program, sets[n]), (uint64_t)1 << rule % RULE_BITS);
    }
    return NO_FAILURE;
}

void free_program(Program *program) {
    free(program->rules);
    free(program->openings);
}
