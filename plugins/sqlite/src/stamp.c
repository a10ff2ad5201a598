/* FTS5 deletes a row by tokenizing it again, so an index must only be written with the tokens that built it.
 *
 * A table's *stamp* says which those are. It is a row of the table's own settings, so it is renamed, dumped and
 * rolled back with the table. An empty index takes a new stamp, and 'rebuild' starts by emptying the index. */
#include <stdarg.h>

#include "extension.h"

#define STAMP_FORMAT "1:" /* then the fingerprint */
#define TABLE_POINTER "kstem_table_pointer"

static int prepare(sqlite3 *db, sqlite3_stmt **statement, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *sql = sqlite3_vmprintf(format, arguments);
    va_end(arguments);
    *statement = NULL;
    int code = sql ? sqlite3_prepare_v2(db, sql, -1, statement, NULL) : SQLITE_NOMEM;
    sqlite3_free(sql);
    return code;
}

/* Step once and finalize, if `prepared` is SQLITE_OK. */
static int run(int prepared, sqlite3_stmt **statement, bool *has_row) {
    if (prepared) return prepared;
    bool found = sqlite3_step(*statement) == SQLITE_ROW;
    if (has_row) *has_row = found;
    return sqlite3_finalize(*statement);
}

void forget_table(Table *table) {
    sqlite3_finalize(table->read_stamp);
    sqlite3_free(table->schema);
    sqlite3_free(table->name);
    table->read_stamp = NULL, table->schema = table->name = NULL;
}

/* Returns the last error of a probe, unless the table is found. */
static int probe_schema(Table *table, const char *schema) {
    sqlite3 *db = table->connection->db;
    sqlite3_stmt *names, *probe;
    int code =
        prepare(db, &names,
                "SELECT name FROM \"%w\".sqlite_master"
                " WHERE type = 'table' AND rootpage = 0 AND instr(lower(sql), 'fts5') AND instr(lower(sql), 'kstem')",
                schema);
    while (names && !table->is_probed && sqlite3_step(names) == SQLITE_ROW) {
        const char *name = (const char *)sqlite3_column_text(names, 0);
        int probed =
            run(prepare(db, &probe, "SELECT 1 FROM \"%w\".\"%w\"('\"" SLOT_MARK "%c\"')", schema, name, PROBE_SLOT),
                &probe, NULL);
        if (probed) code = probed;
        if (table->is_probed) table->schema = sqlite3_mprintf("%s", schema), table->name = sqlite3_mprintf("%s", name);
    }
    int listed = sqlite3_finalize(names);
    return listed ? listed : code;
}

/* FTS5 does not tell a tokenizer its table, so each table gets a query, until one reaches this tokenizer. */
static int find_table(Table *table) {
    sqlite3 *db = table->connection->db;
    sqlite3_stmt *schemas;
    int code = prepare(db, &schemas, "PRAGMA database_list");
    forget_table(table);
    table->is_probed = false;
    while (schemas && !table->is_probed && sqlite3_step(schemas) == SQLITE_ROW) {
        int probed = probe_schema(table, (const char *)sqlite3_column_text(schemas, 1));
        if (probed) code = probed;
    }
    int listed = sqlite3_finalize(schemas);
    if (!table->is_probed) return listed ? listed : code;
    if (!table->schema || !table->name) return SQLITE_NOMEM;
    return prepare(db, &table->read_stamp,
                   "SELECT 1 FROM \"%w\".\"%w_config\" WHERE k = 'kstem' AND v = '" STAMP_FORMAT "%q'", table->schema,
                   table->name, kstem_fingerprint(table->reader.analyzer));
}

/* FTS5's context is its cursor, and SQLite has every cursor start with a pointer to its table. */
void table_pointer_function(const Fts5ExtensionApi *api, Fts5Context *cursor, sqlite3_context *context, int count,
                            sqlite3_value **values) {
    (void)api, (void)count, (void)values;
    sqlite3_result_pointer(context, ((sqlite3_vtab_cursor *)cursor)->pVtab, TABLE_POINTER, NULL);
}

/* A tokenizer can only return a code. The failed statement takes its message from the table, so it is put there. */
static void show_message(Table *table) {
    sqlite3_stmt *statement;
    sqlite3_vtab *vtab = NULL;
    /* External content may have no row left, and then only a search, for the empty prefix, gives one. */
    for (int is_search = 0; is_search < 2 && !vtab; is_search++) {
        prepare(table->connection->db, &statement, "SELECT " TABLE_POINTER "(\"%w\") FROM \"%w\".\"%w\"%s", table->name,
                table->schema, table->name, is_search ? "('\"" SLOT_MARK ".\"*')" : "");
        if (statement && sqlite3_step(statement) == SQLITE_ROW)
            vtab = sqlite3_value_pointer(sqlite3_column_value(statement, 0), TABLE_POINTER);
        sqlite3_finalize(statement);
    }
    if (!vtab) return;
    sqlite3_free(vtab->zErrMsg);
    vtab->zErrMsg = sqlite3_mprintf("%s", table->connection->message);
}

static char *quoted_if_needed(const char *name) {
    size_t length = strlen(name);
    bool is_plain = strspn(name, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_0123456789") == length &&
                    *name > '9' && !sqlite3_keyword_check(name, (int)length);
    return sqlite3_mprintf(is_plain ? "%s" : "\"%w\"", name);
}

static int refuse_write(Table *table) {
    char *schema = quoted_if_needed(table->schema), *name = quoted_if_needed(table->name), *message = NULL;
    bool is_main = !strcmp(table->schema, "main");
    if (schema && name)
        message = sqlite3_mprintf("kstem: %s was indexed with another dictionary or other lists, and a write would "
                                  "corrupt it; rebuild it with: INSERT INTO %s%s%s(%s) VALUES('rebuild')",
                                  name, is_main ? "" : schema, is_main ? "" : ".", name, name);
    sqlite3_free(schema);
    sqlite3_free(name);
    /* FTS5 stores a row before it tokenizes it. Inside a transaction a plain error would leave that row behind, or in
     * newer versions fail the commit. An interruption rolls the transaction back at once. */
    int code = sqlite3_get_autocommit(table->connection->db) ? SQLITE_ERROR : SQLITE_INTERRUPT;
    code = note_message(table->connection, code, message);
    if (message) show_message(table);
    return code;
}

/* At every write, since another process may have rebuilt the table. */
int check_stamp(Table *table) {
    int code = table->read_stamp ? SQLITE_OK : find_table(table);
    if (code || !table->read_stamp) return code; /* a program may call a tokenizer that serves no table */
    bool is_same = sqlite3_step(table->read_stamp) == SQLITE_ROW, has_segments;
    if ((code = sqlite3_reset(table->read_stamp)) || is_same) return code;
    sqlite3 *db = table->connection->db;
    sqlite3_stmt *statement;
    /* The rows up to 10 are totals and the index's structure. */
    code = run(prepare(db, &statement, "SELECT 1 FROM \"%w\".\"%w_data\" WHERE id > 10", table->schema, table->name),
               &statement, &has_segments);
    if (code || has_segments) return code ? code : refuse_write(table);
    return run(prepare(db, &statement, "REPLACE INTO \"%w\".\"%w_config\" VALUES ('kstem', '" STAMP_FORMAT "%q')",
                       table->schema, table->name, kstem_fingerprint(table->reader.analyzer)),
               &statement, NULL);
}
