/* Tokens as Python objects. */
#include "rim.h"

enum { LONGEST_KEPT_TERM = 4, LONGEST_WIDENED = 32, FIRST_SURROGATE = 0xD800, MOST_PREFETCHED = 128, TOKEN_FIELDS = 5 };

PyObject *new_string(Span text) {
    wchar_t wide[LONGEST_WIDENED];
    bool is_plain = text.length <= LONGEST_WIDENED;
    for (size_t n = 0; n < text.length && is_plain; n++) is_plain = (wide[n] = text.at[n]) < FIRST_SURROGATE;
    if (is_plain) return PyUnicode_FromWideChar(wide, text.length); /* much the faster */
    int little_endian = -1;
    return PyUnicode_DecodeUTF16((const char *)text.at, 2 * text.length, "replace", &little_endian);
}

/* 0 for a term that is not kept. */
static inline uint64_t term_key(Span text) {
    if (!text.length) return 0;
    size_t last = MIN(text.length, LONGEST_KEPT_TERM) - 1;
    const uint16_t characters[] = {text.at[0], text.at[MIN(last, 1)], text.at[MIN(last, 2)], text.at[last]};
    return four_characters(characters, last + 1) &
           -(uint64_t)((text.length <= LONGEST_KEPT_TERM) & (text.at[last] != 0));
}

static inline KeptTerm *kept_term(const Engine *self, uint64_t key) {
    return &self->kept_terms[(key * GOLDEN >> 32) * self->kept_count >> 32];
}

static inline PyObject *term_string(KeptTerm *kept, uint64_t key, Span text) {
    if (!key) return new_string(text);
    if (kept->key != key) {
        PyObject *term = new_string(text), *old = kept->term;
        if (!term) return NULL;
        *kept = (KeptTerm){key, term};
        Py_XDECREF(old);
    }
    Py_INCREF(kept->term);
    return kept->term;
}

static PyObject *new_token(Engine *self, PyObject *text, Origin origin, long position, PyObject *kind) {
    if (Py_Version >= 0x030E0000) /* a tuple now holds more than its items */
        return PyObject_CallFunction(self->token_type, "NIIlO", text, origin.start, origin.end, position, kind);
    PyObject *fields[] = {text, PyLong_FromLong(origin.start), PyLong_FromLong(origin.end), PyLong_FromLong(position),
                          Py_NewRef(kind)};
    PyObject *token = fields[1] && fields[2] && fields[3]
                          ? PyType_GenericAlloc((PyTypeObject *)self->token_type, TOKEN_FIELDS)
                          : NULL;
    if (token) PyObject_GC_UnTrack(token); /* it holds only strings and numbers */
    for (int n = 0; n < TOKEN_FIELDS; n++) {
        if (token) PyTuple_SetItem(token, n, fields[n]);
        else Py_XDECREF(fields[n]);
    }
    return token;
}

PyObject *listed_terms(Engine *self, const Scratch *scratch) {
    PyObject *list = PyList_New(scratch->tokens.count);
    for (size_t first = 0; list && first < scratch->tokens.count; first += MOST_PREFETCHED) {
        const Token *tokens = scratch->tokens.items + first;
        size_t count = MIN(scratch->tokens.count - first, MOST_PREFETCHED);
        uint64_t keys[MOST_PREFETCHED];
        KeptTerm *kept[MOST_PREFETCHED];
        /* Each string is two waits for memory away, so all the waits are started first. */
        for (size_t n = 0; n < count; n++) PREFETCH(kept[n] = kept_term(self, keys[n] = term_key(tokens[n].text)));
        for (size_t n = 0; n < count; n++) PREFETCH(kept[n]->term);
        for (size_t n = 0; list && n < count; n++) {
            PyObject *term = term_string(kept[n], keys[n], tokens[n].text);
            if (!term || PyList_SetItem(list, first + n, term)) Py_CLEAR(list);
        }
    }
    return list;
}

PyObject *listed_tokens(Engine *self, const Scratch *scratch) {
    PyObject *list = listed_terms(self, scratch);
    long position = -1;
    for (size_t n = 0; list && n < scratch->tokens.count; n++) {
        const Token *token = &scratch->tokens.items[n];
        position += opens_position(scratch, token);
        Origin origin = origin_of(&scratch->text, token->start, token->end);
        PyObject *item = new_token(self, Py_NewRef(PyList_GetItem(list, n)), origin, MAX(position, 0),
                                   PyTuple_GetItem(self->kinds, shown_kind(scratch, token)));
        if (!item || PyList_SetItem(list, n, item)) Py_CLEAR(list);
    }
    return list;
}
