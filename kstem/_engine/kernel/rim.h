/* The kernel's rim: module.c, results.c and listings.c are all that touches a Python object. */
#ifndef KSTEM_RIM_H
#define KSTEM_RIM_H

#define Py_LIMITED_API 0x030B0000
#include <Python.h>

#include "analyzer.h"
#include "cache.h"

enum { MOST_SECTIONS = 128 };

typedef struct {
    uint64_t key;
    PyObject *term;
} KeptTerm;

/* Apart from the analyzer and the cache's content, only the holder of the GIL touches this. */
typedef struct {
    PyObject_HEAD PyObject *sections, *error, *token_type, *kinds;
    Py_buffer views[MOST_SECTIONS];
    int view_count;
    kstem_analyzer *analyzer;
    size_t kept_count;
    size_t characters_read; /* counted up to a short text */
    Cache *cache;
    Scratch *idle;
    KeptTerm *kept_terms; /* so that a common term's string is made once */
} Engine;

PyObject *raise_failure(Engine *self, enum Failure failure);

/* Scratch space that holds the text as its source. `put_back` returns the result that it is given. */
Scratch *take_scratch(Engine *self, PyObject *text, enum Mode mode);
PyObject *put_back(Engine *self, Scratch *scratch, PyObject *result);

/* A cache lives for as long as a call holds it, even if the Engine has gone on to another. */
Cache *hold_cache(Engine *self);
void release_cache(Cache *cache);

/* results.c */
PyObject *new_string(Span text);
PyObject *listed_terms(Engine *self, const Scratch *scratch);
PyObject *listed_tokens(Engine *self, const Scratch *scratch);

/* listings.c */
PyObject *engine_survey(PyObject *self, PyObject *arguments);
PyObject *engine_near_edges(PyObject *self, PyObject *arguments);
PyObject *engine_try_shortcuts(PyObject *self, PyObject *text);
PyObject *engine_precompute(PyObject *self, PyObject *arguments);

#endif
