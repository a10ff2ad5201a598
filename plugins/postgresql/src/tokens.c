/* Reading tokens, and giving them as rows. */
#include "extension.h"

#include "funcapi.h"
#include "utils/tuplestore.h"

Reader read_tokens(kstem_tokenizer *tokenizer, const char *text, size_t length, kstem_mode mode) {
    kstem_start(tokenizer, text, length, mode);
    return (Reader){.tokenizer = tokenizer};
}

const kstem_token *next_token(Reader *reader) {
    CHECK_FOR_INTERRUPTS();
    while (reader->next == reader->count) {
        if (!kstem_has_next(reader->tokenizer)) return NULL;
        CHECK_FOR_INTERRUPTS();
        kstem_error error;
        if (kstem_next(reader->tokenizer, &reader->tokens, &reader->count, &error)) report_library_error(&error);
        reader->next = 0;
    }
    return &reader->tokens[reader->next++];
}

bool fits_in_lexeme(const kstem_token *token) {
    if (token->length < MAXSTRLEN) return true;
    ereport(NOTICE, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED), errmsg("word is too long to be indexed"),
            errdetail("Words of %d bytes or more are ignored.", MAXSTRLEN));
    return false;
}

static kstem_mode mode_named(const char *name) {
    if (strcmp(name, "terms") == 0) return KSTEM_TERMS;
    if (strcmp(name, "index") == 0) return KSTEM_INDEX;
    if (strcmp(name, "query") == 0) return KSTEM_QUERY;
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("kstem: mode is terms, index or query, not \"%s\"", name));
}

/* Counts characters from the last place asked for, which is always near. */
typedef struct {
    const char *text;
    size_t byte;
    int32 character;
} Cursor;

static Datum character_offset(Cursor *cursor, size_t byte) {
    while (cursor->byte < byte) cursor->character += (cursor->text[cursor->byte++] & 0xC0) != 0x80;
    while (cursor->byte > byte) cursor->character -= (cursor->text[--cursor->byte] & 0xC0) != 0x80;
    return Int32GetDatum(cursor->character);
}

PG_FUNCTION_INFO_V1(pg_kstem_tokens);
Datum pg_kstem_tokens(PG_FUNCTION_ARGS) {
    text *document = PG_GETARG_TEXT_PP(2);
    kstem_mode mode = mode_named(text_to_cstring(PG_GETARG_TEXT_PP(3)));
    InitMaterializedSRF(fcinfo, 0);
    ReturnSetInfo *rows = (ReturnSetInfo *)fcinfo->resultinfo;
    Cursor cursor = {VARDATA_ANY(document), 0, 0};
    Reader reader = read_tokens(tokenizer_of_call(fcinfo), cursor.text, VARSIZE_ANY_EXHDR(document), mode);
    for (const kstem_token *token; (token = next_token(&reader));) {
        text *term = cstring_to_text(token->text), *kind = cstring_to_text(kstem_kind_name(token->kind));
        Datum start = character_offset(&cursor, token->start), end = character_offset(&cursor, token->end);
        Datum values[] = {PointerGetDatum(term), start, end, Int32GetDatum(token->position), PointerGetDatum(kind)};
        bool nulls[lengthof(values)] = {false};
        tuplestore_putvalues(rows->setResult, rows->setDesc, values, nulls);
        pfree(term);
        pfree(kind);
    }
    return (Datum)0;
}
