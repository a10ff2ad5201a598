/* The entry point, and what a connection owns. */
#include "extension.h"

SQLITE_EXTENSION_INIT1

enum { OLDEST_SQLITE = 3031000 };
#ifndef SQLITE_INNOCUOUS /* the headers that wheels are built with are older than that */
#define SQLITE_DIRECTONLY 0x80000
#define SQLITE_INNOCUOUS 0x200000
#endif

void hold_connection(Connection *connection) { connection->holders++; }

void release_connection(void *held) {
    Connection *connection = held;
    if (--connection->holders) return;
    close_reader(&connection->plain);
    sqlite3_free(connection->message);
    free(connection);
}

int note_message(Connection *connection, int code, char *message) {
    if (!message) return SQLITE_NOMEM;
    sqlite3_log(code ? code : SQLITE_WARNING, "%s", message);
    sqlite3_free(connection->message);
    connection->message = message;
    return code;
}

int note_error(Connection *connection, const kstem_error *error) {
    if (error->status == KSTEM_NO_MEMORY) return SQLITE_NOMEM;
    return note_message(connection, SQLITE_ERROR, sqlite3_mprintf("kstem: %s", error->message));
}

static void error_function(sqlite3_context *context, int count, sqlite3_value **values) {
    (void)count, (void)values;
    sqlite3_result_text(context, ((Connection *)sqlite3_user_data(context))->message, -1, SQLITE_TRANSIENT);
}

static fts5_api *find_fts5(sqlite3 *db) {
    fts5_api *api = NULL;
    sqlite3_stmt *statement;
    if (sqlite3_prepare_v2(db, "SELECT fts5(?)", -1, &statement, NULL)) return NULL;
    sqlite3_bind_pointer(statement, 1, &api, "fts5_api_ptr", NULL);
    sqlite3_step(statement);
    sqlite3_finalize(statement);
    return api;
}

/* SQLite releases the connection even if this fails. */
static int add_function(Connection *connection, const char *name, int count, int flags,
                        void (*function)(sqlite3_context *, int, sqlite3_value **)) {
    hold_connection(connection);
    return sqlite3_create_function_v2(connection->db, name, count, SQLITE_UTF8 | flags, connection, function, NULL,
                                      NULL, release_connection);
}

EXPORTED int sqlite3_extension_init(sqlite3 *db, char **message, const sqlite3_api_routines *routines) {
    SQLITE_EXTENSION_INIT2(routines);
    fts5_api *fts5 = sqlite3_libversion_number() < OLDEST_SQLITE ? NULL : find_fts5(db);
    if (!fts5) return *message = sqlite3_mprintf("kstem needs SQLite 3.31 or later, built with FTS5"), SQLITE_ERROR;
    void *earlier;
    fts5_tokenizer found;
    if (!fts5->xFindTokenizer(fts5, "kstem", &earlier, &found) && found.xCreate == KSTEM_TOKENIZER.xCreate)
        return SQLITE_OK;
    Connection *connection = calloc(1, sizeof *connection);
    if (!connection) return SQLITE_NOMEM;
    *connection = (Connection){.db = db, .holders = 1};
    const int pure = SQLITE_DETERMINISTIC | SQLITE_INNOCUOUS;
    int code = add_function(connection, "kstem_query", 1, pure, query_function);
    if (!code) code = add_function(connection, "kstem_query", 2, pure, query_function);
    if (!code) code = add_function(connection, "kstem_error", 0, SQLITE_DIRECTONLY, error_function);
    if (!code) code = fts5->xCreateFunction(fts5, "kstem_table_pointer", NULL, table_pointer_function, NULL);
    if (!code) code = fts5->xCreateTokenizer(fts5, "kstem", connection, &KSTEM_TOKENIZER, release_connection);
    if (code) release_connection(connection);
    return code;
}
