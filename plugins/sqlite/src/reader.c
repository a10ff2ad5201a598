/* From the `tokenize` argument to the library's handles. */
#include <errno.h>
#include <stdio.h>

#include "extension.h"

#ifdef __GLIBC__
#include <iconv.h>
#endif

/* The library's name for a list takes a file, as in Python. The singular takes one line. */
static const struct {
    const char *file, *line;
} LISTS[] = {{"user_words", "user_word"}, {"stop_words", "stop_word"}, {"synonyms", "synonym"}};
enum { LARGEST_LIST = 1 << 28 };

/* Korean Windows saves text as CP949 or UTF-16. Without iconv the library refuses those. */
static void convert_to_utf8(char **text, size_t *length) {
#ifdef __GLIBC__
    bool is_utf16 = *length >= 2 && (!memcmp(*text, "\xFF\xFE", 2) || !memcmp(*text, "\xFE\xFF", 2));
    const char *const encodings[] = {is_utf16 ? "UTF-16" : "UTF-8", "CP949"};
    char *converted = malloc(2 * *length + 1);
    for (int n = 0; converted && n < 2; n++) {
        iconv_t converter = iconv_open("UTF-8", encodings[n]);
        if (converter == (iconv_t)-1) continue;
        char *from = *text, *to = converted;
        size_t left = *length, room = 2 * *length;
        iconv(converter, &from, &left, &to, &room);
        iconv_close(converter);
        if (left) continue;
        free(*text);
        *text = converted, *length = (size_t)(to - converted);
        return;
    }
    free(converted);
#else
    (void)text, (void)length;
#endif
}

/* Returns 0 or an errno. */
static int read_list(const char *path, char **text, size_t *length) {
    FILE *file = fopen(path, "rb");
    if (!file) return errno;
    long size = (getc(file) == EOF && ferror(file)) || fseek(file, 0, SEEK_END) ? -1 : ftell(file);
    int cause = size < 0 ? errno : size > LARGEST_LIST ? EFBIG : (*text = malloc(size + 1)) ? 0 : ENOMEM;
    if (!cause) {
        rewind(file);
        *length = fread(*text, 1, size, file);
        cause = ferror(file) ? EIO : 0;
    }
    fclose(file);
    if (!cause) convert_to_utf8(text, length);
    return cause;
}

/* `file_text` is set if a file was read. */
static int read_option(Connection *connection, const char *name, const char *value, kstem_option *option,
                       char **file_text) {
    *option = (kstem_option){name, value, strlen(value)};
    for (size_t n = 0; n < sizeof LISTS / sizeof *LISTS; n++) {
        if (!strcmp(name, LISTS[n].line)) option->name = LISTS[n].file;
        if (strcmp(name, LISTS[n].file)) continue;
        int cause = read_list(value, file_text, &option->length);
        if (cause)
            return note_message(connection, SQLITE_ERROR,
                                sqlite3_mprintf("kstem: %s: cannot be read (%s); %s takes a file, and %s a line", value,
                                                strerror(cause), name, LISTS[n].line));
        option->value = *file_text;
    }
    return SQLITE_OK;
}

static int open_handles(Connection *connection, const char *compiled, const kstem_option *options, size_t count,
                        Reader *reader) {
    const kstem_dictionary *built_in = NULL;
    kstem_error error;
    if ((compiled ? kstem_open_file(compiled, &reader->own_dictionary, &error)
                  : built_in_dictionary(&built_in, &error)) ||
        kstem_new_analyzer(compiled ? reader->own_dictionary : built_in, options, count, &reader->analyzer, &error) ||
        kstem_new_tokenizer(reader->analyzer, &reader->tokenizer, &error))
        return note_error(connection, &error);
    const char *warning = kstem_warning(reader->analyzer);
    return *warning ? note_message(connection, SQLITE_OK, sqlite3_mprintf("kstem: %s", warning)) : SQLITE_OK;
}

/* The library's message starts with a list's name, such as "user words:3:", as it knows no path. */
static int name_list_file(Connection *connection, const char **arguments, int count) {
    enum { DISTINCT_LETTERS = 4 };
    const char *list = connection->message + strlen("kstem: ");
    for (int n = 0; n < count; n += 2)
        for (size_t known = 0; known < sizeof LISTS / sizeof *LISTS; known++)
            if (!strcmp(arguments[n], LISTS[known].file) && !strncmp(list, arguments[n], DISTINCT_LETTERS))
                return note_message(connection, SQLITE_ERROR, sqlite3_mprintf("kstem: %s: %s", arguments[n + 1], list));
    return SQLITE_ERROR;
}

int open_reader(Connection *connection, const char **arguments, int count, Reader *reader) {
    if (count % 2)
        return note_message(connection, SQLITE_ERROR, sqlite3_mprintf("kstem: %s needs a value", arguments[count - 1]));
    kstem_option *options = calloc(count / 2 + 1, sizeof *options);
    char **file_texts = calloc(count / 2 + 1, sizeof *file_texts);
    const char *compiled = NULL;
    size_t used = 0;
    int code = options && file_texts ? SQLITE_OK : SQLITE_NOMEM;
    for (int n = 0; n < count && !code; n += 2) {
        if (!strcmp(arguments[n], "compiled")) compiled = arguments[n + 1];
        else code = read_option(connection, arguments[n], arguments[n + 1], &options[used], &file_texts[used]), used++;
    }
    if (!code && (code = open_handles(connection, compiled, options, used, reader)) == SQLITE_ERROR)
        code = name_list_file(connection, arguments, count);
    while (used) free(file_texts[--used]);
    free(file_texts);
    free(options);
    return code;
}

void close_reader(Reader *reader) {
    kstem_free_tokenizer(reader->tokenizer);
    kstem_free_analyzer(reader->analyzer);
    kstem_close_dictionary(reader->own_dictionary);
    *reader = (Reader){0};
}
