/* The FTS5 tokenizer `kstem`. */
#include <stdint.h>

#include "extension.h"

typedef int AddToken(void *context, int flags, const char *text, int length, int start, int end);

static void delete_tokenizer(Fts5Tokenizer *tokenizer) {
    Table *table = (Table *)tokenizer;
    forget_table(table);
    close_reader(&table->reader);
    release_connection(table->connection);
    free(table->slot_text);
    free(table);
}

static int create_tokenizer(void *connection, const char **arguments, int count, Fts5Tokenizer **tokenizer) {
    Table *table = calloc(1, sizeof *table);
    *tokenizer = NULL;
    if (!table) return SQLITE_NOMEM;
    hold_connection(table->connection = connection);
    int code = open_reader(connection, arguments, count, &table->reader);
    if (code) delete_tokenizer((Fts5Tokenizer *)table);
    else *tokenizer = (Fts5Tokenizer *)table;
    return code;
}

static int add_tokens(Table *table, const char *text, int length, kstem_mode mode, AddToken *add, void *context) {
    kstem_tokenizer *tokenizer = table->reader.tokenizer;
    size_t position = SIZE_MAX, end = 0, start = 0, count;
    const kstem_token *token;
    kstem_error error;
    table->slot_terms_left = 0;
    for (kstem_start(tokenizer, text, (size_t)length, mode); kstem_has_next(tokenizer);) {
        if (kstem_next(tokenizer, &token, &count, &error)) return note_error(table->connection, &error);
        for (; count--; token++) {
            if (!token->is_required && mode != KSTEM_PREFIX_INDEX) continue;
            int flags = token->position == position ? FTS5_TOKEN_COLOCATED : 0;
            if (!flags) { /* highlight() repeats text if two terms share a character, as those of ㍿ do */
                position = token->position;
                start = token->start > end ? token->start : end;
                end = token->end > start ? token->end : start;
            }
            int code = add(context, flags, token->text, (int)token->length, (int)start, (int)end);
            if (code) return code;
        }
    }
    return SQLITE_OK;
}

static int start_slots(Table *table, const char *text, size_t length, kstem_mode mode) {
    kstem_start(table->reader.tokenizer, NULL, 0, mode);
    table->slot_terms_left = 0;
    free(table->slot_text);
    if (!(table->slot_text = malloc(length + 1))) return SQLITE_NOMEM;
    kstem_start(table->reader.tokenizer, memcpy(table->slot_text, text, length), length, mode);
    return SQLITE_OK;
}

static int fill_slot(Table *table, size_t most, AddToken *add, void *context) {
    kstem_tokenizer *tokenizer = table->reader.tokenizer;
    kstem_error error;
    int code = SQLITE_OK;
    for (size_t added = 0; !code && added < most && (table->slot_terms_left || kstem_has_next(tokenizer));) {
        if (!table->slot_terms_left) {
            if (kstem_next(tokenizer, &table->slot_terms, &table->slot_terms_left, &error))
                code = note_error(table->connection, &error);
            continue;
        }
        const kstem_token *term = table->slot_terms++;
        table->slot_terms_left--;
        if (term->is_required)
            code = add(context, added++ ? FTS5_TOKEN_COLOCATED : 0, term->text, (int)term->length, 0, 0);
    }
    return code;
}

static int read_slot(Table *table, char slot, const char *text, size_t length, AddToken *add, void *context) {
    if (slot == PROBE_SLOT) return table->is_probed = true, SQLITE_OK;
    if (slot == EMPTY_SLOT) return add(context, 0, "", 0, 0, 0);
    int code = SQLITE_OK;
    if (slot == ALL_SLOT || slot == ANY_SLOT)
        code = start_slots(table, text, length, slot == ALL_SLOT ? KSTEM_QUERY : KSTEM_ANY_QUERY);
    return code ? code : fill_slot(table, slot == REST_SLOT ? SIZE_MAX : 1, add, context);
}

static int tokenize(Fts5Tokenizer *tokenizer, void *context, int flags, const char *text, int length, AddToken *add) {
    Table *table = (Table *)tokenizer;
    if (flags & FTS5_TOKENIZE_QUERY && length >= 2 && *text == *SLOT_MARK)
        return read_slot(table, text[1], text + 2, (size_t)length - 2, add, context);
    /* highlight() and snippet() only count positions, and a text's query terms open just those of its index. */
    kstem_mode mode = flags & FTS5_TOKENIZE_PREFIX ? KSTEM_PREFIX_QUERY : KSTEM_QUERY;
    int code = SQLITE_OK;
    if (flags & FTS5_TOKENIZE_DOCUMENT) mode = KSTEM_PREFIX_INDEX, code = check_stamp(table);
    if (!code) code = add_tokens(table, text, length, mode, add, context);
    kstem_start(table->reader.tokenizer, NULL, 0, mode); /* FTS5 may stop early, and no slot may read on */
    return code;
}

fts5_tokenizer KSTEM_TOKENIZER = {create_tokenizer, delete_tokenizer, tokenize};
