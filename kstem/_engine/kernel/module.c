/* The Engine type, which ../_kernel.pyi declares: what it owns, and its calls. */
#include "rim.h"

#include "engine.h"

enum {
    SHORT_TEXT = 64, /* characters; to release the GIL for fewer would cost more than it gives */
    MOST_KEPT_TERMS = 1 << 17,
};

PyObject *raise_failure(Engine *self, enum Failure failure) {
    if (PyErr_Occurred()) return NULL;
    if (failure == OUT_OF_MEMORY) return PyErr_NoMemory();
    const char *cause = failure == DAMAGED ? "damaged: its tables do not fit together" : "it needs a newer kstem";
    PyObject *error = PyObject_CallFunction(self->error, "s", cause);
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
    if (!content || self->view_count == MOST_SECTIONS || PyObject_GetBuffer(content, view, PyBUF_SIMPLE))
        return &nothing;
    self->view_count++;
    if (!view->len || (uintptr_t)view->buf % sizeof(uint64_t)) return &nothing;
    *size = view->len;
    return view->buf;
}

void release_cache(Cache *cache) {
    if (cache && !--cache->holders) free_cache(cache);
}

Cache *hold_cache(Engine *self) {
    if (self->cache_size && (!self->cache || is_full(self->cache))) {
        release_cache(self->cache);
        if ((self->cache = new_cache(self->cache_size))) self->cache->holders = 1;
        self->kept_count = MIN(self->cache_size + 1, MOST_KEPT_TERMS);
    }
    if (self->cache) self->cache->holders++;
    return self->cache;
}

PyObject *put_back(Engine *self, Scratch *scratch, PyObject *result) {
    if (reset_scratch(scratch)) scratch->next_idle = self->idle, self->idle = scratch;
    else free_scratch(scratch);
    return result;
}

Scratch *take_scratch(Engine *self, PyObject *text, enum Mode mode) {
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

static PyObject *run(Engine *self, PyObject *const *arguments, Py_ssize_t count, bool are_located) {
    long mode = count == 2 ? PyLong_AsLong(arguments[1]) : -1;
    if (mode < 0 || mode >= MODES) return PyErr_Format(PyExc_TypeError, "expected a text and a mode");
    Scratch *scratch = take_scratch(self, arguments[0], mode);
    if (!scratch) return NULL;
    self->characters_read = MIN(self->characters_read + scratch->source.count, SHORT_TEXT);
    Cache *cache =
        self->characters_read == SHORT_TEXT ? hold_cache(self) : NULL; /* a few words would not repay its pages */
    PyThreadState *thread = scratch->source.count > SHORT_TEXT ? PyEval_SaveThread() : NULL;
    enum Failure failure = tokenize(scratch, cache);
    if (thread) PyEval_RestoreThread(thread);
    PyObject *result =
        failure ? raise_failure(self, failure) : (are_located ? listed_tokens : listed_terms)(self, scratch);
    release_cache(cache);
    return put_back(self, scratch, result);
}

static PyObject *engine_terms(PyObject *self, PyObject *const *arguments, Py_ssize_t count) {
    return run((Engine *)self, arguments, count, false);
}
static PyObject *engine_tokenize(PyObject *self, PyObject *const *arguments, Py_ssize_t count) {
    return run((Engine *)self, arguments, count, true);
}

static PyObject *engine_new(PyTypeObject *type, PyObject *arguments, PyObject *keywords) {
    PyObject *sections, *error, *token_type, *kinds;
    int compounds, view, predicates, bigrams;
    Py_ssize_t cache_size;
    (void)keywords;
    if (!PyArg_ParseTuple(arguments, "O!OO!O!iippn", &PyDict_Type, &sections, &error, &PyType_Type, &token_type,
                          &PyTuple_Type, &kinds, &compounds, &view, &predicates, &bigrams, &cache_size))
        return NULL;
    if (PyTuple_Size(kinds) != KINDS || !PyType_IsSubtype((PyTypeObject *)token_type, &PyTuple_Type) || cache_size < 0)
        return PyErr_Format(PyExc_ValueError, "the arguments do not fit this kernel; install kstem again");
    Engine *self = (Engine *)PyType_GenericAlloc(type, 0);
    if (!self) return NULL;
    self->error = Py_NewRef(error), self->token_type = Py_NewRef(token_type), self->kinds = Py_NewRef(kinds);
    self->options = (Options){TERMS_MODE, compounds, view, predicates, bigrams, view == OLD_VIEW};
    self->cache_size = cache_size;
    self->kept_count = 1; /* until there is a cache */
    self->kept_terms = calloc(MIN(self->cache_size + 1, MOST_KEPT_TERMS), sizeof(KeptTerm));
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
static PyType_Slot engine_slots[] = {
    {Py_tp_new, engine_new}, {Py_tp_dealloc, engine_dealloc}, {Py_tp_methods, engine_methods}, {0, NULL}};
static PyType_Spec engine_spec = {"kstem._engine._kernel.Engine", sizeof(Engine), 0, Py_TPFLAGS_DEFAULT, engine_slots};
static PyModuleDef definition = {.m_base = PyModuleDef_HEAD_INIT, .m_name = "_kernel", .m_size = -1};

PyMODINIT_FUNC PyInit__kernel(void) {
    PyObject *module = PyModule_Create(&definition), *type = PyType_FromSpec(&engine_spec);
    if (module && PyModule_AddObjectRef(module, "Engine", type)) Py_CLEAR(module);
    Py_XDECREF(type);
    return module;
}
