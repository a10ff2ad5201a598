/* A user's lists, from plain text to the sections that the kernel lays over a compiled file.
 * The twin of _dictionary/user/ and _dictionary/compiler/overlay.py. */
#ifndef KSTEM_LISTS_H
#define KSTEM_LISTS_H

#include "scratch.h"

/* UTF-8 with a rule on each line. `size` is 0 for no list. */
typedef struct {
    const char *text;
    size_t size;
} ListText;

typedef struct {
    ListText user_words, stop_words, synonyms;
} Lists;

enum { LIST_MESSAGE_SIZE = 400 };

typedef struct {
    SectionReader *read;
    void *file;
    BUFFER(Class) classes;
    BUFFER(uint16_t) strings, pool;
    char error[LIST_MESSAGE_SIZE];   /* "synonyms:3: a rule has one => at most"; empty unless a list is at fault */
    char warning[LIST_MESSAGE_SIZE]; /* the rows that were skipped; empty if none was */
} Overlay;

/* As `open_dictionary`, with the lists laid over the file. The dictionary and the overlay start as zeros, and
 * the lists' texts are not kept. A list that cannot be used gives DAMAGED, and sets `overlay->error`.
 * Whatever the result, call `close_dictionary` and then `free_overlay`. */
enum Failure open_with_lists(Dictionary *dictionary, SectionReader *read, void *file, const Lists *lists,
                             Options options, Overlay *overlay);
void free_overlay(Overlay *overlay);

/* The SectionReader of the file with its overlay, which does not depend on the order of the lists' lines. */
const void *read_with_overlay(void *overlay, const char *name, size_t *size);

#endif
