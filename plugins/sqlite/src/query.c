/* kstem_query: from what a person types to an FTS5 expression.
 *
 * A table's options may leave any string without a term. FTS5 passes over such a string where strings just stand
 * side by side, but beside AND it matches nothing. So what is always required stands side by side. */
#include "extension.h"

typedef struct {
    Connection *connection;
    const char *text;
    size_t length;
    sqlite3_str *out;
    int code;
} Writer;

/* Under the default options. */
static size_t count_terms(Writer *writer, const kstem_clause *clause, kstem_mode mode) {
    Reader *plain = &writer->connection->plain;
    if (!plain->tokenizer && !writer->code && (writer->code = open_reader(writer->connection, NULL, 0, plain)))
        close_reader(plain);
    if (writer->code) return 0;
    size_t total = 0, count;
    const kstem_token *tokens;
    kstem_error error;
    kstem_start(plain->tokenizer, writer->text + clause->start, clause->end - clause->start, mode);
    for (; kstem_has_next(plain->tokenizer); total += count)
        if (kstem_next(plain->tokenizer, &tokens, &count, &error))
            writer->code = note_error(writer->connection, &error);
    return total;
}

static void write_string(Writer *writer, const kstem_clause *clause, char slot) {
    sqlite3_str_appendall(writer->out, " \"");
    if (slot) sqlite3_str_appendf(writer->out, SLOT_MARK "%c", slot);
    for (const char *at = writer->text + clause->start; at < writer->text + clause->end; at++)
        sqlite3_str_appendchar(writer->out, 1 + (*at == '"'), *at && *at != *SLOT_MARK ? *at : ' ');
    sqlite3_str_appendall(writer->out, clause->kind == KSTEM_PREFIX ? "\"*" : "\"");
}

/* Strings side by side. Words get a slot for each character, as an empty one costs nothing there. */
static void write_all(Writer *writer, const kstem_clause *clause) {
    write_string(writer, clause, clause->kind == KSTEM_WORDS ? ALL_SLOT : 0);
    for (size_t at = clause->start; at < clause->end && clause->kind == KSTEM_WORDS; at++)
        if ((writer->text[at] & 0xC0) != 0x80 && writer->text[at] != ' ')
            sqlite3_str_appendf(writer->out, " \"" SLOT_MARK "%c\"", NEXT_SLOT);
}

/* Here an empty slot slows ranking, so words get few more than they usually need. */
static void write_any(Writer *writer, const kstem_clause *clause) {
    write_string(writer, clause, clause->kind == KSTEM_WORDS ? ANY_SLOT : 0);
    if (clause->kind != KSTEM_WORDS) return;
    size_t terms = count_terms(writer, clause, KSTEM_ANY_QUERY);
    for (size_t left = terms + terms / 2 + 1; left--;)
        sqlite3_str_appendf(writer->out, " OR \"" SLOT_MARK "%c\"", left ? NEXT_SLOT : REST_SLOT);
}

static bool next_clause(const Writer *writer, kstem_clause *clause) {
    return kstem_next_clause(writer->text, writer->length, clause);
}

static bool is_alternative(const Writer *writer, kstem_clause clause) {
    return clause.joined_by == KSTEM_OR || (next_clause(writer, &clause) && clause.joined_by == KSTEM_OR);
}

static void write_required(Writer *writer) {
    for (kstem_clause clause = {0}; next_clause(writer, &clause);)
        if (clause.joined_by == KSTEM_AND && !is_alternative(writer, clause)) write_all(writer, &clause);
}

/* a b OR c d OR e is (a b OR a c) AND (d OR e). */
static void write_groups(Writer *writer) {
    size_t groups = 0;
    bool is_open = false;
    sqlite3_str_appendall(writer->out, "(");
    for (kstem_clause clause = {0}; next_clause(writer, &clause);) {
        is_open &= clause.joined_by == KSTEM_OR;
        if (!is_alternative(writer, clause)) continue;
        if (!count_terms(writer, &clause, clause.kind == KSTEM_PREFIX ? KSTEM_PREFIX_QUERY : KSTEM_QUERY)) continue;
        sqlite3_str_appendall(writer->out, is_open ? " OR" : groups++ ? ") AND (" : "");
        is_open = true;
        if (groups == 1) write_required(writer);
        write_all(writer, &clause);
    }
    if (!groups) sqlite3_str_appendall(writer->out, "\"\""), write_required(writer);
    sqlite3_str_appendall(writer->out, ")");
}

static void write_expression(Writer *writer, bool is_any) {
    sqlite3_str_appendall(writer->out, is_any ? "(\"\"" : "(");
    if (!is_any) write_groups(writer);
    for (kstem_clause clause = {0}; is_any && next_clause(writer, &clause);)
        if (clause.joined_by != KSTEM_NOT) sqlite3_str_appendall(writer->out, " OR"), write_any(writer, &clause);
    size_t negated = 0;
    for (kstem_clause clause = {0}; next_clause(writer, &clause);) {
        if (clause.joined_by != KSTEM_NOT) continue;
        sqlite3_str_appendall(writer->out, negated++ ? " OR" : ") NOT (");
        write_all(writer, &clause);
    }
    sqlite3_str_appendall(writer->out, ")");
}

void query_function(sqlite3_context *context, int count, sqlite3_value **values) {
    const char *match = count == 2 ? (const char *)sqlite3_value_text(values[1]) : "all";
    if (!match || (sqlite3_stricmp(match, "all") && sqlite3_stricmp(match, "any"))) {
        sqlite3_result_error(context, "the second argument of kstem_query is 'all' or 'any'", -1);
        return;
    }
    Writer writer = {sqlite3_user_data(context), (const char *)sqlite3_value_text(values[0]), 0, NULL, SQLITE_OK};
    writer.length = writer.text ? (size_t)sqlite3_value_bytes(values[0]) : 0;
    writer.out = sqlite3_str_new(writer.connection->db);
    write_expression(&writer, !sqlite3_stricmp(match, "any"));
    if (writer.code == SQLITE_ERROR) sqlite3_result_error(context, writer.connection->message, -1);
    int code = writer.code ? writer.code : sqlite3_str_errcode(writer.out);
    char *expression = sqlite3_str_finish(writer.out);
    if (code) sqlite3_free(expression), sqlite3_result_error_code(context, code);
    else sqlite3_result_text(context, expression, -1, sqlite3_free);
}
