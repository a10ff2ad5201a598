/* A document's tsvector. PostgreSQL's own make_tsvector applies the limits of to_tsvector. */
#include "extension.h"

#include "common/hashfn.h"

/* How many positions a term has been given, and the last of them. */
typedef struct {
    const char *term;
    uint16 count, last;
    char status;
} Seen;

#define SH_PREFIX seen
#define SH_ELEMENT_TYPE Seen
#define SH_KEY_TYPE const char *
#define SH_KEY term
#define SH_HASH_KEY(table, key) hash_bytes((const unsigned char *)(key), strlen(key))
#define SH_EQUAL(table, a, b) (strcmp(a, b) == 0)
#define SH_SCOPE static inline
#define SH_DECLARE
#define SH_DEFINE
#include "lib/simplehash.h"

#define LONG_DOCUMENT 100000 /* bytes */

/* make_tsvector's sort cannot be cancelled, so a long document's positions that it would drop never reach it. */
static bool is_surplus(seen_hash *table, const kstem_token *token) {
    bool is_known;
    Seen *seen = seen_insert(table, token->text, &is_known);
    if (!is_known) *seen = (Seen){pstrdup(token->text), 0, 0, seen->status};
    if (seen->count == MAXNUMPOS || seen->last == position_in_vector(token)) return true;
    seen->count++;
    seen->last = position_in_vector(token);
    return false;
}

PG_FUNCTION_INFO_V1(pg_kstem_tsvector);
Datum pg_kstem_tsvector(PG_FUNCTION_ARGS) {
    text *document = PG_GETARG_TEXT_PP(2);
    size_t length = VARSIZE_ANY_EXHDR(document);
    seen_hash *table = length > LONG_DOCUMENT ? seen_create(CurrentMemoryContext, 4096, NULL) : NULL;
    ParsedText parsed = {.lenwords = 16};
    parsed.words = palloc(sizeof(ParsedWord) * parsed.lenwords);

    Reader reader = read_tokens(tokenizer_of_call(fcinfo), VARDATA_ANY(document), length, KSTEM_PHRASE_INDEX);
    for (const kstem_token *token; (token = next_token(&reader));) {
        if (!fits_in_lexeme(token) || (table && is_surplus(table, token))) continue;
        if (parsed.curwords == parsed.lenwords)
            parsed.words = repalloc(parsed.words, sizeof(ParsedWord) * (parsed.lenwords *= 2));
        parsed.words[parsed.curwords++] = (ParsedWord){
            .word = pnstrdup(token->text, token->length), .len = token->length, .pos.pos = position_in_vector(token)};
    }
    PG_FREE_IF_COPY(document, 2);
    PG_RETURN_TSVECTOR(make_tsvector(&parsed));
}
