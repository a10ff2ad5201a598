/* The kernel's rim: all that touches a Python object. ../_kernel.pyi declares it. */
#define Py_LIMITED_API 0x030B0000
#include <Python.h>

#include "choice.h"
#include "engine.h"
#include "hangul.h"
#include "scanner.h"

enum {
    MOST_SECTIONS = 48,
    SHORT_TEXT = 64,    /* characters; to release the GIL for fewer would cost more than it gives */
    MOST_KEPT_TERMS = 1 << 17,
    LONGEST_KEPT_TERM = 4,
    LONGEST_WIDENED = 32,
    FIRST_SURROGATE = 0xD800,
    MOST_PREFETCHED = 128,
    TOKEN_FIELDS = 5,
};

typedef struct { uint64_t key; PyObject *term; } KeptTerm;

/* Apart from the dictionary and the cache's content, only the holder of the GIL touches this. */
typedef struct {
    PyObject_HEAD
    PyObject *sections, *error, *token_type, *kinds;
    Py_buffer views[MOST_SECTIONS];
    int view_count;
    Dictionary dictionary;
    Options options;
    size_t cache_size, kept_count;
    Cache *cache;
    Scratch *idle;
    KeptTerm *kept_terms; /* so that a common term's string is made once */
} Engine;

static PyObject *raise_failure(Engine *self, enum Failure failure) {
    if (PyErr_Occurred()) return NULL;
    if (failure != DAMAGED) return PyErr_NoMemory();
    PyObject *error = PyObject_CallFunction(self->error, "s", "damaged: its tables do not fit together");
    if (error) PyErr_SetObject((PyObject *)Py_TYPE(error), error);
    Py_XDECREF(error);
    return NULL;
}

static const void *read_section(void *engine, const char *name, size_t *size) {
    static const uint64_t nothing;
    Engine *self = engine;
    Py_buffer *view = &self->views[self->view_count];
    PyObject *content = PyErr_Occurred() ? NULL : PyDict_GetItemString(self->sections, name);
    *size = 0;
    if (!content || self->view_count == MOST_SECTIONS || PyObject_GetBuffer(content, view, PyBUF_SIMPLE)) return &nothing;
    self->view_count++;
    if (!view->len || (uintptr_t)view->buf % sizeof(uint64_t)) return &nothing;
    *size = view->len;
    return view->buf;
}

static void release_cache(Cache *cache) {
    if (cache && !--cache->holders) free_cache(cache);
}

static Cache *hold_cache(Engine *self) {
    if (self->cache_size && (!self->cache || is_full(self->cache))) {
        release_cache(self->cache);
        if ((self->cache = new_cache(self->cache_size))) self->cache->holders = 1;
    }
    if (self->cache) self->cache->holders++;
    return self->cache;
}

static PyObject *put_back(Engine *self, Scratch *scratch, PyObject *result) {
    if (reset_scratch(scratch)) scratch->next_idle = self->idle, self->idle = scratch;
    else free_scratch(scratch);
    return result;
}

/* Scratch space that holds the text as its source. */
static Scratch *take_scratch(Engine *self, PyObject *text, enum Mode mode) {
    if (!PyUnicode_Check(text)) {
        PyObject *name = PyType_GetName(Py_TYPE(text));
        if (name) PyErr_Format(PyExc_TypeError, "expected a str, not %U", name);
        Py_XDECREF(name);
        return NULL;
    }
    size_t length = PyUnicode_GetLength(text);
    Scratch *scratch = self->idle ? self->idle : calloc(1, sizeof(Scratch));
    if (!scratch) return PyErr_NoMemory(), NULL;
    self->idle = scratch->next_idle;
    if (length >= scratch->source.capacity) {
        free(scratch->source.items);
        scratch->source.capacity = length + length / 8 + 256;
        scratch->source.items = length < INT32_MAX / 4 ? malloc(scratch->source.capacity * sizeof(Py_UCS4)) : NULL;
        if (!scratch->source.items) return free_scratch(scratch), PyErr_NoMemory(), NULL;
    }
    PyUnicode_AsUCS4(text, scratch->source.items, scratch->source.count = length, 0);
    scratch->dictionary = &self->dictionary;
    scratch->options = self->options;
    scratch->options.mode = self->options.is_old ? TERMS_MODE : mode;
    if (mode == BASIC_MODE) scratch->options = (Options){mode, WHOLE, BASIC_VIEW, true, false, self->options.is_old};
    return scratch;
}

static PyObject *new_string(Span text) {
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
    return four_characters(characters, last + 1) & -(uint64_t)((text.length <= LONGEST_KEPT_TERM) & (text.at[last] != 0));
}

static inline KeptTerm *kept_term(const Engine *self, uint64_t key) { return &self->kept_terms[(key * GOLDEN >> 32) * self->kept_count >> 32]; }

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
    PyObject *fields[] = {text, PyLong_FromLong(origin.start), PyLong_FromLong(origin.end), PyLong_FromLong(position), Py_NewRef(kind)};
    PyObject *token = fields[1] && fields[2] && fields[3] ? PyType_GenericAlloc((PyTypeObject *)self->token_type, TOKEN_FIELDS) : NULL;
    if (token) PyObject_GC_UnTrack(token); /* it holds only strings and numbers */
    for (int n = 0; n < TOKEN_FIELDS; n++) {
        if (token) PyTuple_SetItem(token, n, fields[n]);
        else Py_XDECREF(fields[n]);
    }
    return token;
}

static PyObject *listed_terms(Engine *self, const Scratch *scratch) {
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

static PyObject *listed_tokens(Engine *self, const Scratch *scratch) {
    PyObject *list = listed_terms(self, scratch);
    bool is_query = scratch->options.mode == QUERY_MODE;
    long position = -1;
    for (size_t n = 0; list && n < scratch->tokens.count; n++) {
        const Token *token = &scratch->tokens.items[n];
        position += is_query || !is_stacked(token);
        enum Kind kind = token->flags & ADDED && !is_query ? ADDITION : MIN(token->kind, ADDITION);
        Origin origin = origin_of(&scratch->text, token->start, token->end);
        PyObject *item = new_token(self, Py_NewRef(PyList_GetItem(list, n)), origin, MAX(position, 0), PyTuple_GetItem(self->kinds, kind));
        if (!item || PyList_SetItem(list, n, item)) Py_CLEAR(list);
    }
    return list;
}

static PyObject *run(Engine *self, PyObject *const *arguments, Py_ssize_t count, bool are_located) {
    long mode = count == 2 ? PyLong_AsLong(arguments[1]) : -1;
    if (mode < 0 || mode >= MODES) return PyErr_Format(PyExc_TypeError, "expected a text and a mode");
    Scratch *scratch = take_scratch(self, arguments[0], mode);
    if (!scratch) return NULL;
    Cache *cache = hold_cache(self);
    PyThreadState *thread = scratch->source.count > SHORT_TEXT ? PyEval_SaveThread() : NULL;
    enum Failure failure = tokenize(scratch, cache);
    if (thread) PyEval_RestoreThread(thread);
    PyObject *result = failure ? raise_failure(self, failure) : (are_located ? listed_tokens : listed_terms)(self, scratch);
    release_cache(cache);
    return put_back(self, scratch, result);
}

static PyObject *engine_terms(PyObject *self, PyObject *const *arguments, Py_ssize_t count) { return run((Engine *)self, arguments, count, false); }
static PyObject *engine_tokenize(PyObject *self, PyObject *const *arguments, Py_ssize_t count) { return run((Engine *)self, arguments, count, true); }

static void append(Scratch *scratch, PyObject *list, PyObject *item) {
    int failed = !item || PyList_Append(list, item);
    Py_XDECREF(item);
    if (failed) FAIL(scratch->exit, OUT_OF_MEMORY);
}

typedef struct { Start starts[2]; int start_count, beam, margin, guesses; Cache *cache; } Request;
typedef void Lister(Scratch *scratch, const Request *request, PyObject *rows);

static PyObject *listed_rows(Engine *self, PyObject *text, const Request *request, Lister *list) {
    Scratch *const scratch = take_scratch(self, text, BASIC_MODE);
    if (!scratch) return NULL;
    PyObject *const rows = PyList_New(0);
    if (!rows) return put_back(self, scratch, NULL);
    switch (ON_FAILURE(scratch->exit)) {
    case NO_FAILURE:
        normalise(scratch->exit, scratch->dictionary, scratch->source.items, scratch->source.count, &scratch->text);
        list(scratch, request, rows);
        return put_back(self, scratch, rows);
    case DAMAGED: raise_failure(self, DAMAGED); break;
    default: raise_failure(self, OUT_OF_MEMORY);
    }
    Py_DECREF(rows);
    return put_back(self, scratch, NULL);
}

static void list_survey(Scratch *scratch, const Request *request, PyObject *rows) {
    static const char *const reasons[] = {[BY_COST] = "cost", [BY_ROW] = "ld", [BY_USER] = "user"};
    Scanner scanner = {0};
    for (Run run; next_runs(scratch, &scanner, &run, 1);) {
        if (run.script != HANGUL) continue;
        Span text = stretch(&scratch->text, run.start, run.end);
        Origin origin = origin_of(&scratch->text, run.start, run.end);
        Word word;
        Choice choice;
        int64_t lead;
        set_word(&word, text, run.start);
        choose(scratch, word.units, run.rule, &choice);
        bool guessed = false, has_lead = choice.reason != BY_USER && find_lead(scratch, run.rule, &choice.reading, request->margin, &lead);
        for (int n = 0; n < choice.reading.count; n++) guessed |= choice.reading.steps[n].flags & GUESSED;
        append(scratch, rows, Py_BuildValue("NiIIsON", new_string(text), run.rule, origin.start, origin.end, reasons[choice.reason],
                                            guessed ? Py_True : Py_False, has_lead ? PyLong_FromLongLong(lead) : Py_NewRef(Py_None)));
    }
}

static PyObject *engine_survey(PyObject *self, PyObject *arguments) {
    PyObject *text;
    Request request;
    if (!PyArg_ParseTuple(arguments, "Oi", &text, &request.margin)) return NULL;
    return listed_rows((Engine *)self, text, &request, list_survey);
}

static void list_near_edges(Scratch *scratch, const Request *request, PyObject *rows) {
    Viterbi *viterbi = &scratch->word;
    size_t length = scratch->text.characters.count;
    if (length > WINDOW || skip_script(&scratch->text, 0, HANGUL) != length) FAIL(scratch->exit, DAMAGED);
    Word word;
    set_word(&word, stretch(&scratch->text, 0, length), 0);
    open_lattice(scratch->exit, &viterbi->lattice, scratch->dictionary, word.units);
    viterbi->lattice.without = request->guesses ? 0 : GUESSED;
    viterbi->lattice.guesses_listed_nouns = false;
    /* The low cost of a user's entry would push every other path out of the beam. */
    Pruning pruning = {viterbi->lattice.matches.count ? UNLIMITED : request->beam, UNLIMITED, false};
    search(scratch->exit, viterbi, &scratch->dictionary->costs, request->starts, request->start_count, pruning);
    find_near(scratch->exit, viterbi, request->margin);
    for (size_t n = viterbi->near.count; n--;) {
        const Node *node = &viterbi->nodes.items[viterbi->near.items[n]];
        append(scratch, rows, Py_BuildValue("iiiiiL", node->edge.start, node->edge.end, node->edge.source, node->edge.number, node->edge.cost,
                                            (long long)slack_of(viterbi, viterbi->near.items[n])));
    }
}

static PyObject *engine_near_edges(PyObject *self, PyObject *arguments) {
    PyObject *text, *starts;
    Request request = {0};
    if (!PyArg_ParseTuple(arguments, "OO!iip", &text, &PyList_Type, &starts, &request.beam, &request.margin, &request.guesses)) return NULL;
    while (request.start_count < MIN(PyList_Size(starts), 2)) {
        Start *start = &request.starts[request.start_count];
        if (!PyArg_Parse(PyList_GetItem(starts, request.start_count++), "(iii)", &start->rule, &start->offers, &start->cost)) return NULL;
        if (start->rule < 0 || start->rule >= RULES) return PyErr_Format(PyExc_ValueError, "no such rule");
    }
    return listed_rows((Engine *)self, text, &request, list_near_edges);
}

static const Options DEFAULT_OPTIONS = {INDEX_MODE, PARTS, FOLDED_VIEW, true, false, false};

/* The text has a listed noun, then words that start with it. Lists the noun's slot, and whether each word has just its tokens. */
static void list_shortcuts(Scratch *scratch, const Request *request, PyObject *rows) {
    Scanner scanner = {0};
    Run run;
    Word word;
    scratch->options = DEFAULT_OPTIONS;
    if (!next_runs(scratch, &scanner, &run, 1)) return;
    set_word(&word, stretch(&scratch->text, run.start, run.script == HANGUL ? run.end : run.start), run.start);
    size_t slot = slot_of_units(scratch->dictionary, word.units);
    Shortcut shortcut = {listed_noun(scratch, entries_at(scratch->dictionary, slot)), run.end - run.start, slot, 0};
    append(scratch, rows, PyLong_FromSsize_t(slot));
    while (shortcut.noun && next_runs(scratch, &scanner, &run, 1) && run.script == HANGUL && run.end - run.start >= shortcut.length)
        append(scratch, rows, PyLong_FromLong(try_shortcut(scratch, request->cache, &run, shortcut)));
}

static PyObject *engine_try_shortcuts(PyObject *self, PyObject *text) {
    Request request = {.cache = hold_cache((Engine *)self)};
    PyObject *rows = listed_rows((Engine *)self, text, &request, list_shortcuts);
    release_cache(request.cache);
    return rows;
}

static void list_precomputed(Scratch *scratch, const Request *request, PyObject *rows) {
    const Cache *words = request->cache;
    scratch->options = DEFAULT_OPTIONS;
    precompute(scratch, request->cache);
    append(scratch, rows, PyLong_FromLong(words->words));
    append(scratch, rows, PyBytes_FromStringAndSize((const char *)words->slots, sizeof *words->slots * (words->mask + 1)));
    append(scratch, rows, PyBytes_FromStringAndSize((const char *)words->records, 2 * (MIN(words->used, words->room) + KEY_LENGTH)));
}

static PyObject *engine_precompute(PyObject *self, PyObject *arguments) {
    PyObject *text;
    unsigned short count;
    if (!PyArg_ParseTuple(arguments, "OH", &text, &count)) return NULL;
    Request request = {.cache = new_cache(count)};
    if (!request.cache) return PyErr_NoMemory();
    PyObject *rows = listed_rows((Engine *)self, text, &request, list_precomputed);
    free_cache(request.cache);
    return rows;
}

static PyObject *engine_new(PyTypeObject *type, PyObject *arguments, PyObject *keywords) {
    PyObject *sections, *error, *token_type, *kinds;
    int compounds, view, predicates, bigrams;
    Py_ssize_t cache_size;
    (void)keywords;
    if (!PyArg_ParseTuple(arguments, "O!OO!O!iippn", &PyDict_Type, &sections, &error, &PyType_Type, &token_type, &PyTuple_Type, &kinds,
                          &compounds, &view, &predicates, &bigrams, &cache_size))
        return NULL;
    if (PyTuple_Size(kinds) != KINDS || !PyType_IsSubtype((PyTypeObject *)token_type, &PyTuple_Type) || cache_size < 0)
        return PyErr_Format(PyExc_ValueError, "the arguments do not fit this kernel; install kstem again");
    Engine *self = (Engine *)PyType_GenericAlloc(type, 0);
    if (!self) return NULL;
    self->error = Py_NewRef(error), self->token_type = Py_NewRef(token_type), self->kinds = Py_NewRef(kinds);
    self->options = (Options){TERMS_MODE, compounds, view, predicates, bigrams, view == OLD_VIEW};
    self->cache_size = cache_size;
    self->kept_count = MIN(self->cache_size + 1, MOST_KEPT_TERMS);
    self->kept_terms = calloc(self->kept_count, sizeof(KeptTerm));
    self->sections = sections;
    enum Failure failure = self->kept_terms ? open_dictionary(&self->dictionary, read_section, self) : OUT_OF_MEMORY;
    self->sections = NULL;
    if (!failure && !PyErr_Occurred()) return (PyObject *)self;
    raise_failure(self, failure);
    Py_DECREF((PyObject *)self);
    return NULL;
}

static void engine_dealloc(PyObject *object) {
    Engine *self = (Engine *)object;
    PyTypeObject *type = Py_TYPE(object);
    for (Scratch *scratch; (scratch = self->idle); free_scratch(scratch)) self->idle = scratch->next_idle;
    for (size_t n = 0; self->kept_terms && n < self->kept_count; n++) Py_XDECREF(self->kept_terms[n].term);
    free(self->kept_terms);
    release_cache(self->cache);
    close_dictionary(&self->dictionary);
    while (self->view_count) PyBuffer_Release(&self->views[--self->view_count]);
    Py_DECREF(self->error);
    Py_DECREF(self->token_type);
    Py_DECREF(self->kinds);
    PyObject_Free(object);
    Py_DECREF((PyObject *)type);
}

static PyMethodDef engine_methods[] = {
    {"terms", (PyCFunction)(void (*)(void))engine_terms, METH_FASTCALL, NULL},
    {"tokenize", (PyCFunction)(void (*)(void))engine_tokenize, METH_FASTCALL, NULL},
    {"survey", engine_survey, METH_VARARGS, NULL},
    {"near_edges", engine_near_edges, METH_VARARGS, NULL},
    {"try_shortcuts", engine_try_shortcuts, METH_O, NULL},
    {"precompute", engine_precompute, METH_VARARGS, NULL},
    {NULL, NULL, 0, NULL},
};
static PyType_Slot engine_slots[] = {{Py_tp_new, engine_new}, {Py_tp_dealloc, engine_dealloc}, {Py_tp_methods, engine_methods}, {0, NULL}};
static PyType_Spec engine_spec = {"kstem._engine._kernel.Engine", sizeof(Engine), 0, Py_TPFLAGS_DEFAULT, engine_slots};
static PyModuleDef definition = {.m_base = PyModuleDef_HEAD_INIT, .m_name = "_kernel", .m_size = -1};

PyMODINIT_FUNC PyInit__kernel(void) {
    PyObject *module = PyModule_Create(&definition), *type = PyType_FromSpec(&engine_spec);
    if (module && PyModule_AddObjectRef(module, "Engine", type)) Py_CLEAR(module);
    Py_XDECREF(type);
    return module;
}
