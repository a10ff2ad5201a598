/* What the parts of the SQLite extension share. docs/sqlite.md is its manual. */
#ifndef KSTEM_SQLITE_EXTENSION_H
#define KSTEM_SQLITE_EXTENSION_H

#include <sqlite3ext.h>
#include <stdlib.h>
#include <string.h>

#include "kstem.h"

SQLITE_EXTENSION_INIT3

/* kstem_query cannot know a table's options, so it leaves the reading of words to the table's tokenizer. FTS5
 * makes one phrase of each string in a query, in order, so each term needs a string of its own: a *slot*.
 * A slot is SLOT_MARK, one of these letters and, for the first two, a text to read. */
#define SLOT_MARK "\x1E"
enum Slot {
    ALL_SLOT = 'a',   /* the first term that the text requires */
    ANY_SLOT = 'o',   /* the first term that it is ranked by */
    NEXT_SLOT = '+',  /* the next term, if one is left */
    REST_SLOT = '*',  /* any one of those that are left */
    EMPTY_SLOT = '.', /* the empty term: as a prefix it matches every row */
    PROBE_SLOT = '?', /* nothing; it shows a tokenizer which table it serves */
};

typedef struct {
    kstem_dictionary *own_dictionary; /* NULL for the built-in one */
    kstem_analyzer *analyzer;
    kstem_tokenizer *tokenizer;
} Reader;

typedef struct {
    sqlite3 *db;
    Reader plain;  /* with the default options, made on first use */
    char *message; /* what kstem_error() gives */
    int holders;
} Connection;

/* The tokenizer of one table. */
typedef struct {
    Connection *connection;
    Reader reader;

    char *slot_text; /* a copy, as FTS5 frees each string before the next */
    const kstem_token *slot_terms;
    size_t slot_terms_left;

    bool is_probed;
    char *schema, *name; /* NULL until the first write */
    sqlite3_stmt *read_stamp;
} Table;

/* extension.c */
void hold_connection(Connection *connection);
void release_connection(void *connection);
/* Keep a message for kstem_error(), and log it. It is freed later with sqlite3_free. Returns `code`. */
int note_message(Connection *connection, int code, char *message);
int note_error(Connection *connection, const kstem_error *error);

/* reader.c. The arguments are names and values in turn. Whatever the result, close the reader. */
int open_reader(Connection *connection, const char **arguments, int count, Reader *reader);
void close_reader(Reader *reader);

/* dictionary.c */
kstem_status built_in_dictionary(const kstem_dictionary **dictionary, kstem_error *error);

/* tokenizer.c */
extern fts5_tokenizer KSTEM_TOKENIZER;

/* query.c */
void query_function(sqlite3_context *context, int count, sqlite3_value **values);

/* stamp.c */
int check_stamp(Table *table);
void forget_table(Table *table);
void table_pointer_function(const Fts5ExtensionApi *api, Fts5Context *cursor, sqlite3_context *context, int count,
                            sqlite3_value **values);

#ifdef _WIN32
#define EXPORTED __declspec(dllexport)
#else
#define EXPORTED __attribute__((visibility("default")))
#endif

#endif
