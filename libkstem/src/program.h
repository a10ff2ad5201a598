/* The program that local grammars are compiled to. The twin of _dictionary/local_grammars/program.py. */
#ifndef KSTEM_PROGRAM_H
#define KSTEM_PROGRAM_H

#include "buffer.h"

enum { LONGEST_RULE = 1024, FARTHEST_BACK = 4, MOST_RULE_STEPS = 4096, MOST_EFFECTS = 64, DEEPEST_LOOK = 32 };
enum { LONGEST_NOUN = 12, CAPTURES = 8, GROUPS = 8, NO_CAPTURE = 0xFF, SILENT = 0x100 };

enum Op {
    OP_RULE,
    OP_END,
    OP_FOUND,
    OP_EITHER,
    OP_JUMP,
    OP_LOOK,
    OP_SET,
    OP_WRITTEN,
    OP_AFTER,
    OP_LISTED,
    OP_NUMBER,
    OP_AMOUNT,
    OP_SAY,
    OP_SETTING,
    OP_MARK,
    OP_COPY,
    OP_RANGE,
    OP_TEST,
    OP_EFFECT,
    OP_READER,
    OPS
};
enum Look { LOOK_AHEAD, LOOK_NOT, LOOK_FIRST, LOOKS };
enum Test { IS_WHOLE, IS_AT_NUMBER, IS_NOUN_END, IS_UNCLAIMED, IS_LISTED_NOUN, HAS_LENGTH, TESTS };
enum Effect { DO_INDEX, DO_REQUIRE, DO_INDEX_NOUNS, DO_REQUIRE_NOUNS, DO_REPLACE, DO_CLAIM, DO_DROP, EFFECTS };
enum Reader { ADDRESS_READER, LATIN_NAME_READER, READERS };
enum Setting { YEAR_SETTING, MONTH_SETTING, DAY_SETTING, POINT_SETTING, SETTINGS };

typedef struct {
    uint16_t op, a, b, c;
} Instruction;

/* The three characters that tell which rules can match: the first, the second, and the one past a run and a space. */
enum { OPENINGS = 3, ASCII = 128, OPENING_BUCKETS = ASCII + 1024, RULE_BITS = 64 };
enum { BEFORE_DIGIT = 1 }; /* stands for any third character that a digit follows */
static inline size_t opening_bucket(uint16_t character) {
    return character < ASCII ? character : ASCII + character % (OPENING_BUCKETS - ASCII);
}

typedef struct {
    const Instruction *instructions;
    Span pool;
    uint16_t *rules; /* where each starts */
    size_t rule_count;
    uint64_t (*openings)[OPENINGS]; /* by bucket; a rule's bit is its number modulo RULE_BITS */
} Program;

/* From the section `local grammars`; if that is empty, the rules of release 0.2. */
enum Failure load_program(Program *program, Span section);
void free_program(Program *program);

/* Loading has checked every offset that an instruction holds. */
static inline Span sequence_at(const Program *program, size_t offset) {
    return (Span){program->pool.at + offset + 1, program->pool.at[offset]};
}

#endif
