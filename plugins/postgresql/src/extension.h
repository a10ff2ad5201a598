/* What the files of the extension share. */
#ifndef KSTEM_EXTENSION_H
#define KSTEM_EXTENSION_H

#include "postgres.h"

#include "fmgr.h"
#include "lib/stringinfo.h"
#include "miscadmin.h"
#include "tsearch/ts_utils.h"
#include "utils/builtins.h"

#if PG_VERSION_NUM >= 160000
#include "varatt.h"
#endif

#include "kstem.h"

#if PG_VERSION_NUM < 150001
#error "kstem needs PostgreSQL 15.1 or later"
#endif

/* A walk through a text's tokens. An error may end it at any point: it owns nothing. */
typedef struct {
    kstem_tokenizer *tokenizer;
    const kstem_token *tokens;
    size_t count, next;
} Reader;

#pragma GCC visibility push(hidden)

/* For the first two arguments of a call: a dictionary's name, and settings. It lasts until the next call. */
kstem_tokenizer *tokenizer_of_call(FunctionCallInfo fcinfo);

pg_attribute_cold void report_library_error(const kstem_error *error);

Reader read_tokens(kstem_tokenizer *tokenizer, const char *text, size_t length, kstem_mode mode);

/* NULL at the end. A token lasts until the next is read. */
const kstem_token *next_token(Reader *reader);

/* Whether PostgreSQL can hold the term. If not, this gives the notice that its own parser gives. */
bool fits_in_lexeme(const kstem_token *token);

#pragma GCC visibility pop

/* Positions count from 1, and all that lie past the last one share it. */
static inline uint16 position_in_vector(const kstem_token *token) { return LIMITPOS(token->position + 1); }

#endif
