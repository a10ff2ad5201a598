/* The rim of the tagger's kernel: all that touches a Python object. ../_kernel.pyi declares it.
 *
 * Python's records and constants are read by name. After an exception every reader here gives
 * 0 or NULL, so one check serves a row of them.
 */
#define Py_LIMITED_API 0x030B0000
#include <Python.h>
#include <stdlib.h>

#include "search.h"

#define PACKAGE "kstem._morphology.tagger."
/* clang-format off */
#define FIELDS(X) \
    X(cost) X(edges) X(group) X(kind) X(last) X(lattice) X(length) X(link) X(morphemes) X(names) \
    X(needs) X(offers) X(packed) X(rule) X(spaced) X(starts) X(state) X(symbol) X(traits) X(units)
/* clang-format on */
#define DECLARE(name) PyObject *name;
static struct {
    FIELDS(DECLARE)
} fields;
static PyObject *cost_table_type;

static PyObject *field(PyObject *record, PyObject *name) {
    return PyErr_Occurred() ? NULL : PyObject_GetAttr(record, name);
}
static PyObject *named(PyObject *record, const char *name) {
    return PyErr_Occurred() ? NULL : PyObject_GetAttrString(record, name);
}

/* These two take over the reference that they are given. */
static uint64_t as_number(PyObject *value) {
    uint64_t number = value ? PyLong_AsUnsignedLongLongMask(value) : 0;
    Py_XDECREF(value);
    return number;
}

static PyObject *as_tuple(PyObject *value) {
    PyObject *tuple = value ? PySequence_Tuple(value) : NULL;
    Py_XDECREF(value);
    return tuple;
}

static uint64_t number_at(PyObject *tuple, Py_ssize_t n) {
    return PyErr_Occurred() ? 0 : as_number(Py_XNewRef(PyTuple_GetItem(tuple, n)));
}
static Py_ssize_t size_of(PyObject *tuple) { return PyErr_Occurred() ? 0 : PyTuple_Size(tuple); }

static void check_memory(bool had_room) {
    if (!had_room) PyErr_NoMemory();
}

static void free_object(PyObject *object) {
    PyObject *type = (PyObject *)Py_TYPE(object);
    PyObject_Free(object);
    Py_DECREF(type);
}

/* The collector's walks over the caches would otherwise take a third of the time. */
static void untrack(PyObject *record) {
    if (!record || !PyTuple_Check(record) || !PyObject_GC_IsTracked(record)) return;
    PyObject_GC_UnTrack(record);
    for (Py_ssize_t n = PyTuple_Size(record); n--;) untrack(PyTuple_GetItem(record, n));
}

static PyObject *untracked(PyObject *module, PyObject *record) {
    (void)module;
    untrack(record);
    return Py_NewRef(record);
}

typedef struct {
    PyObject_HEAD FeatureCosts costs;
} CostTable;

static int table_set(PyObject *self, PyObject *key, PyObject *cost) {
    if (!cost) return PyErr_SetString(PyExc_TypeError, "a cost cannot be deleted"), -1;
    uint64_t feature = PyLong_AsUnsignedLongLong(key);
    long value = PyErr_Occurred() ? 0 : PyLong_AsLong(cost);
    if (!PyErr_Occurred()) check_memory(set_cost(&((CostTable *)self)->costs, feature, (int32_t)value));
    return PyErr_Occurred() ? -1 : 0;
}

static PyObject *table_get(PyObject *self, PyObject *arguments) {
    const FeatureCosts *costs = &((CostTable *)self)->costs;
    unsigned long long key;
    PyObject *otherwise;
    if (!PyArg_ParseTuple(arguments, "KO", &key, &otherwise)) return NULL;
    size_t at = bucket_of(costs, key);
    return costs->keys[at] ? PyLong_FromLong(costs->values[at]) : Py_NewRef(otherwise);
}

static PyObject *table_new(PyTypeObject *type, PyObject *arguments, PyObject *keywords) {
    PyObject *given, *key, *cost;
    (void)keywords;
    if (!PyArg_ParseTuple(arguments, "O!", &PyDict_Type, &given)) return NULL;
    PyObject *weights = PyImport_ImportModule(PACKAGE "weights");
    Templates templates = {
        .morpheme = as_number(named(weights, "MORPHEME")),
        .pair = as_number(named(weights, "PAIR")),
        .skip = as_number(named(weights, "SKIP")),
        .triple = as_number(named(weights, "TRIPLE")),
        .starts = as_number(named(weights, "STARTS")),
        .ends = as_number(named(weights, "ENDS")),
        .ahead = as_number(named(weights, "AHEAD")),
        .name_bits = as_number(named(weights, "NAME_BITS")),
    };
    Py_XDECREF(weights);
    PyObject *self = PyErr_Occurred() ? NULL : PyType_GenericAlloc(type, 0);
    if (self) check_memory(open_costs(&((CostTable *)self)->costs, templates));
    for (Py_ssize_t at = 0; !PyErr_Occurred() && PyDict_Next(given, &at, &key, &cost);) table_set(self, key, cost);
    if (PyErr_Occurred()) Py_CLEAR(self);
    return self;
}

static void table_dealloc(PyObject *self) {
    close_costs(&((CostTable *)self)->costs);
    free_object(self);
}

enum { AUTOMATON, CONNECTIONS, FINAL, SECTIONS };

typedef struct {
    PyObject_HEAD PyObject *file, *costs;
    Py_buffer views[SECTIONS];
    Model model;
    int across_spaces;
} Search;

static void check_fit(const Search *self, bool fits) {
    if (fits || PyErr_Occurred()) return;
    PyObject *error = PyObject_CallMethod(self->file, "error", "s", "damaged: the tagger's entries do not fit");
    if (error) PyErr_SetObject((PyObject *)Py_TYPE(error), error);
    Py_XDECREF(error);
}

/* Takes over the reference. */
static Kind as_kind(const Search *self, PyObject *record) {
    Kind kind = {(uint32_t)as_number(field(record, fields.needs)), (uint32_t)as_number(field(record, fields.offers)),
                 (uint16_t)as_number(field(record, fields.symbol)), (uint16_t)as_number(field(record, fields.link))};
    Py_XDECREF(record);
    check_fit(self, kind.symbol < self->model.symbols && kind.link < self->model.links);
    return kind;
}

/* An Edge, as bytes that the Python edge keeps. */
static PyObject *pack(const Search *self, PyObject *record) {
    PyObject *names = as_tuple(field(record, fields.names)), *traits = as_tuple(field(record, fields.traits));
    PyObject *morphemes = field(record, fields.morphemes);
    Py_ssize_t name_count = size_of(names), trait_count = size_of(traits);
    check_fit(self, name_count > 0);
    PyObject *packed = PyErr_Occurred()
                           ? NULL
                           : PyBytes_FromStringAndSize(NULL, sizeof(Edge) + trait_count * sizeof(uint64_t) +
                                                                 name_count * sizeof(Name));
    if (packed) {
        Edge *edge = (Edge *)PyBytes_AsString(packed);
        edge->kind = as_kind(self, field(record, fields.kind));
        edge->group = (uint32_t)as_number(field(record, fields.group));
        edge->cost = (int32_t)as_number(field(record, fields.cost));
        edge->length = (size_t)as_number(field(record, fields.length));
        edge->name_count = name_count, edge->trait_count = trait_count;
        for (Py_ssize_t n = 0; n < trait_count; n++) edge->traits[n] = number_at(traits, n);
        for (Py_ssize_t n = 0; n < name_count; n++) {
            PyObject *pair = PyTuple_GetItem(names, n);
            names_of(edge)[n] = (Name){(uint32_t)number_at(pair, 0), (uint32_t)number_at(pair, 1)};
        }
        if (PyErr_Occurred() || PyObject_SetAttr(record, fields.packed, packed)) Py_CLEAR(packed);
        else if (PyObject_GC_IsTracked(record)) PyObject_GC_UnTrack(record);
    }
    untrack(names), untrack(traits), untrack(morphemes);
    Py_XDECREF(names);
    Py_XDECREF(traits);
    Py_XDECREF(morphemes);
    return packed;
}

static PyObject *packed_edge(const Search *self, PyObject *record) {
    PyObject *packed = record ? PyObject_GetAttr(record, fields.packed) : NULL;
    if (!packed || PyBytes_CheckExact(packed)) return packed;
    Py_DECREF(packed);
    return pack(self, record);
}

/* The morphemes of an edge that are not in `gold`, and their units. */
static int64_t wrong_parts(const Edge *edge, PyObject *record, PyObject *gold) {
    PyObject *morphemes = as_tuple(field(record, fields.morphemes));
    int64_t count = 0;
    for (size_t n = 0; n < edge->name_count && !PyErr_Occurred(); n++) {
        PyObject *name = PyLong_FromUnsignedLong(names_of(edge)[n].name);
        if (name && !PySequence_Contains(gold, name))
            count += 1 + as_number(field(PyTuple_GetItem(morphemes, n), fields.length));
        Py_XDECREF(name);
    }
    Py_XDECREF(morphemes);
    return count;
}

static void add_lattice(const Search *self, Walk *walk, PyObject *lattice, PyObject *starts, PyObject *edges,
                        PyObject *gold, int pull) {
    PyObject *units = field(lattice, fields.units);
    size_t length = units ? PyUnicode_GetLength(units) : 0, rule = (size_t)as_number(field(lattice, fields.rule));
    Py_XDECREF(units);
    if (!PyErr_Occurred()) check_memory(start_lattice(walk, rule, length));
    for (Py_ssize_t n = 0, count = size_of(edges); n < count && !PyErr_Occurred(); n++) {
        PyObject *record = PyTuple_GetItem(edges, n), *packed = packed_edge(self, record);
        if (!packed) return;
        const Edge *edge = (const Edge *)PyBytes_AsString(packed);
        size_t start = (size_t)number_at(starts, n);
        int64_t steering = gold && gold != Py_None ? pull * wrong_parts(edge, record, gold) : 0;
        check_fit(self, start <= length && edge->length <= length - start);
        if (!PyErr_Occurred()) check_memory(add_edge(walk, start, edge, record, steering));
        Py_DECREF(packed);
    }
}

static void add_token(const Search *self, Walk *walk, PyObject *tokens, Py_ssize_t number, PyObject *gold, int pull) {
    PyObject *token = PyTuple_GetItem(tokens, number), *lattice = field(token, fields.lattice);
    PyObject *starts = field(lattice, fields.starts), *edges = field(lattice, fields.edges);
    bool is_spaced = as_number(field(token, fields.spaced));
    untrack(lattice);
    if (!PyErr_Occurred()) check_memory(start_token(walk, is_spaced, is_spaced && number && !self->across_spaces));
    if (size_of(starts) > 0) {
        add_lattice(self, walk, lattice, starts, edges, gold, pull);
        bool is_last = number + 1 == PyTuple_Size(tokens);
        uint32_t ahead = is_last ? self->model.marks.end
                                 : (uint32_t)as_number(field(PyTuple_GetItem(tokens, number + 1), fields.last));
        if (!PyErr_Occurred()) finish_lattice(walk, self->across_spaces ? ahead : 0);
    } else if (!PyErr_Occurred()) {
        PyObject *record = PyTuple_GetItem(edges, 0), *packed = packed_edge(self, record);
        if (packed) check_memory(add_only_reading(walk, (const Edge *)PyBytes_AsString(packed), record));
        Py_XDECREF(packed);
    }
    check_fit(self, walk->ends.head != NO_NODE);
    Py_XDECREF(lattice);
    Py_XDECREF(starts);
    Py_XDECREF(edges);
}

/* The edges of each token. */
static PyObject *trace(const Walk *walk, Py_ssize_t tokens) {
    PyObject *path = PyList_New(tokens);
    for (int32_t number = best_end(walk); path && tokens--; number = walk->nodes[number].previous) {
        Py_ssize_t count = 0;
        for (int32_t at = number; walk->nodes[at].label; at = walk->nodes[at].previous) count++;
        PyObject *edges = PyList_New(count);
        if (!edges) {
            Py_DECREF(path);
            return NULL;
        }
        for (; count--; number = walk->nodes[number].previous)
            PyList_SetItem(edges, count, Py_NewRef((PyObject *)walk->nodes[number].label));
        PyList_SetItem(path, tokens, edges);
    }
    return path;
}

static PyObject *search_best(PyObject *object, PyObject *arguments, PyObject *keywords) {
    static char *names[] = {"tokens", "gold", "pull", NULL};
    const Search *self = (Search *)object;
    PyObject *given, *given_gold = Py_None;
    int pull = 0;
    if (!PyArg_ParseTupleAndKeywords(arguments, keywords, "O|Oi", names, &given, &given_gold, &pull)) return NULL;
    PyObject *tokens = PySequence_Tuple(given); /* holds, through tuples, every edge that a node points to */
    PyObject *gold = !tokens ? NULL : given_gold == Py_None ? PyTuple_New(0) : PySequence_Tuple(given_gold);
    Walk walk;
    check_memory(open_walk(&walk, &self->model));
    for (Py_ssize_t n = 0; n < size_of(tokens); n++)
        add_token(self, &walk, tokens, n, PyTuple_Size(gold) ? PyTuple_GetItem(gold, n) : NULL, pull);
    PyObject *path = PyErr_Occurred() ? NULL : trace(&walk, PyTuple_Size(tokens));
    close_walk(&walk);
    Py_XDECREF(tokens);
    Py_XDECREF(gold);
    return path;
}

/* Gives the number of items. */
static size_t read_section(Search *self, int number, const char *name, size_t item_size) {
    PyObject *content = PyErr_Occurred() ? NULL : PyObject_CallMethod(self->file, "section", "s", name);
    if (content) PyObject_GetBuffer(content, &self->views[number], PyBUF_SIMPLE);
    Py_XDECREF(content);
    return self->views[number].len / item_size;
}

static void read_grammar(Search *self, PyObject *tables) {
    Model *model = &self->model;
    size_t moves = read_section(self, AUTOMATON, "automaton", sizeof(uint16_t));
    size_t connections = read_section(self, CONNECTIONS, "connections", sizeof(int16_t));
    model->states = read_section(self, FINAL, "final", sizeof(uint8_t));
    model->automaton = self->views[AUTOMATON].buf, model->connections = self->views[CONNECTIONS].buf,
    model->final = self->views[FINAL].buf;
    model->symbols = (uint16_t)as_number(named(tables, "symbols")),
    model->links = (uint16_t)as_number(named(tables, "links"));
    bool fits = model->states && (uint64_t)model->states * model->symbols <= moves &&
                model->links * model->links <= connections;
    for (size_t n = 0; n < moves; n++) fits &= model->automaton[n] < model->states;
    check_fit(self, fits);
    model->end = as_kind(self, named(tables, "end"));
}

static void read_starts(Search *self, PyObject *tables) {
    Model *model = &self->model;
    PyObject *rules = as_tuple(named(tables, "starts"));
    for (Py_ssize_t rule = 0; rule < size_of(rules); rule++) {
        PyObject *ways = PySequence_Tuple(PyTuple_GetItem(rules, rule));
        for (Py_ssize_t n = 0; n < size_of(ways); n++) {
            PyObject *way = PyTuple_GetItem(ways, n);
            Joint joint = {(uint16_t)as_number(field(way, fields.state)), (uint16_t)as_number(field(way, fields.link)),
                           (uint32_t)as_number(field(way, fields.offers))};
            check_fit(self, joint.state < model->states && joint.link < model->links);
            Start *starts = realloc(model->starts, (model->start_count + 1) * sizeof(Start));
            check_memory(starts != NULL);
            if (starts)
                (model->starts = starts)[model->start_count++] =
                    (Start){rule, joint, (int32_t)as_number(field(way, fields.cost))};
        }
        Py_XDECREF(ways);
    }
    Py_XDECREF(rules);
}

static PyObject *search_new(PyTypeObject *type, PyObject *arguments, PyObject *keywords) {
    PyObject *tables, *marks, *costs;
    int beam, across_spaces;
    (void)keywords;
    if (!PyArg_ParseTuple(arguments, "OOO!ip", &tables, &marks, cost_table_type, &costs, &beam, &across_spaces))
        return NULL;
    Search *self = (Search *)PyType_GenericAlloc(type, 0);
    if (!self) return NULL;
    Model *model = &self->model;
    self->file = named(tables, "file"), self->costs = Py_NewRef(costs), self->across_spaces = across_spaces;
    model->costs = &((CostTable *)costs)->costs, model->beam = beam;
    model->marks.joined = (uint32_t)as_number(named(marks, "joined")),
    model->marks.spaced = (uint32_t)as_number(named(marks, "spaced"));
    model->marks.start = (uint32_t)as_number(named(marks, "start")),
    model->marks.end = (uint32_t)as_number(named(marks, "end"));
    read_grammar(self, tables);
    read_starts(self, tables);
    if (PyErr_Occurred()) {
        Py_DECREF((PyObject *)self);
        return NULL;
    }
    return (PyObject *)self;
}

static void search_dealloc(PyObject *object) {
    Search *self = (Search *)object;
    for (int n = 0; n < SECTIONS; n++) PyBuffer_Release(&self->views[n]);
    free(self->model.starts);
    Py_XDECREF(self->file);
    Py_DECREF(self->costs);
    free_object(object);
}

static PyMethodDef table_methods[] = {{"get", table_get, METH_VARARGS, NULL}, {NULL, NULL, 0, NULL}};
static PyType_Slot table_slots[] = {{Py_tp_new, table_new},
                                    {Py_tp_dealloc, table_dealloc},
                                    {Py_tp_methods, table_methods},
                                    {Py_mp_ass_subscript, table_set},
                                    {0, NULL}};
static PyType_Spec table_spec = {PACKAGE "_kernel.CostTable", sizeof(CostTable), 0, Py_TPFLAGS_DEFAULT, table_slots};
static PyMethodDef search_methods[] = {
    {"best", (PyCFunction)(void (*)(void))search_best, METH_VARARGS | METH_KEYWORDS, NULL}, {NULL, NULL, 0, NULL}};
static PyType_Slot search_slots[] = {
    {Py_tp_new, search_new}, {Py_tp_dealloc, search_dealloc}, {Py_tp_methods, search_methods}, {0, NULL}};
static PyType_Spec search_spec = {PACKAGE "_kernel.Search", sizeof(Search), 0, Py_TPFLAGS_DEFAULT, search_slots};
static PyMethodDef functions[] = {{"untracked", untracked, METH_O, NULL}, {NULL, NULL, 0, NULL}};
static PyModuleDef definition = {
    .m_base = PyModuleDef_HEAD_INIT, .m_name = "_kernel", .m_size = -1, .m_methods = functions};

PyMODINIT_FUNC PyInit__kernel(void) {
#define INTERN(name)                                                                                                   \
    if (!(fields.name = PyUnicode_InternFromString(#name))) return NULL;
    FIELDS(INTERN)
    if (!(cost_table_type = PyType_FromSpec(&table_spec))) return NULL;
    PyObject *search_type = PyType_FromSpec(&search_spec), *module = search_type ? PyModule_Create(&definition) : NULL;
    if (module && (PyModule_AddObjectRef(module, "CostTable", cost_table_type) ||
                   PyModule_AddObjectRef(module, "Search", search_type)))
        Py_CLEAR(module);
    Py_XDECREF(search_type);
    return module;
}
