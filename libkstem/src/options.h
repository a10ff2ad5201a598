/* An analyzer's named options. */
#ifndef KSTEM_OPTIONS_H
#define KSTEM_OPTIONS_H

#include "errors.h"
#include "scratch.h"

enum List { USER_WORD_LIST, STOP_WORD_LIST, SYNONYM_LIST, LIST_COUNT };

typedef struct {
    Options options;
    size_t cache_size;
    struct {
        char *text;
        size_t length;
    } lists[LIST_COUNT];
} Settings;

/* Whatever the result, call `free_settings`. */
kstem_status read_settings(const kstem_option *options, size_t count, Settings *settings, kstem_error *error);
void free_settings(Settings *settings);

#endif
