/* The Engine type, which ../_kernel.pyi declares: what it owns, and its calls. */
#include "rim.h"

#include "engine.h"

enum {
    SHORT_TEXT = 64, /* characters; to release the GIL for fewer would cost more than it gives */
    MOST_KEPT_TERMS = 1 << 17,
    MOST_OPTIONS = 16,
};

static PyObject *raise_error(Engine *self, const kstem_error *cause) {
    if (PyErr_Occurred()) return NULL;
    if (cause->status == KSTEM_NO_MEMORY) return PyErr_NoMemory();
    if (cause->status == KSTEM_INVALID) return PyErr_Format(PyExc_ValueError, "%s", cause->message);
    PyObject *error = PyObject_CallFunction(self->error, "s", cause->message);
    if (error) PyErr_SetObject((PyObject *)Py_TYPE(error), error);
    Py_XDECREF(error);
    return NULL;
}

PyObject *raise_failure(Engine *self, enum Failure failure) {
    kstem_error cause;
    report_failure(&cause, failure);
    return raise_error(self, &cause);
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
    if (self->analyzer->cache_size && (!self->cache || is_full(self->cache))) {
        release_cache(self->cache);
        if ((self->cache = new_cache(self->analyzer->cache_size))) self->cache->holders = 1;
        self->kept_count = MIN(self->analyzer->cache_size + 1, MOST_KEPT_TERMS);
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
    if (!prepare_scratch(scratch, self->analyzer, mode, length)) return free_scratch(scratch), PyErr_NoMemory(), NULL;
    PyUnicode_AsUCS4(text, scratch->source.items, scratch->source.count = length, 0);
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

/* Returns how many options the dict of strings has, or -1. They last as long as it does. */
static Py_ssize_t read_options(PyObject *named, kstem_option *options) {
    PyObject *name, *value;
    Py_ssize_t count = 0;
    for (Py_ssize_t at = 0, length; PyDict_Next(named, &at, &name, &value); options[count++].length = length) {
        if (count == MOST_OPTIONS) return PyErr_Format(PyExc_ValueError, "too many options"), -1;
        if (!(options[count].name = PyUnicode_AsUTF8AndSize(name, NULL))) return -1;
        if (!(options[count].value = PyUnicode_AsUTF8AndSize(value, &length))) return -1;
    }
    return count;
}

static PyObject *engine_new(PyTypeObject *type, PyObject *arguments, PyObject *keywords) {
    PyObject *sections, *error, *token_type, *kinds, *named;
    kstem_option options[MOST_OPTIONS];
    kstem_error cause = {KSTEM_NO_MEMORY, ""};
    (void)keywords;
    if (!PyArg_ParseTuple(arguments, "O!OO!O!O!", &PyDict_Type, &sections, &error, &PyType_Type, &token_type,
                          &PyTuple_Type, &kinds, &PyDict_Type, &named))
        return NULL;
    if (PyTuple_Size(kinds) != KINDS || !PyType_IsSubtype((PyTypeObject *)token_type, &PyTuple_Type))
        return PyErr_Format(PyExc_ValueError, "the arguments do not fit this kernel; install kstem again");
    Py_ssize_t count = read_options(named, options);
    Engine *self = count < 0 ? NULL : (Engine *)PyType_GenericAlloc(type, 0);
    if (!self) return NULL;
    self->error = Py_NewRef(error), self->token_type = Py_NewRef(token_type), self->kinds = Py_NewRef(kinds);
    self->kept_count = 1; /* until there is a cache */
    self->sections = sections;
    if (!new_analyzer(read_section, self, options, count, &self->analyzer, &cause))
        self->kept_terms = calloc(MIN(self->analyzer->cache_size + 1, MOST_KEPT_TERMS), sizeof(KeptTerm));
    self->sections = NULL;
    if (self->kept_terms && !PyErr_Occurred()) return (PyObject *)self;
    raise_error(self, &cause);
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
    kstem_free_analyzer(self->analyzer);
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
