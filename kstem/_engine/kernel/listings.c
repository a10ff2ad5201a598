/* What the audit, the tagger and the compiler ask of the kernel. */
#include "rim.h"

#include "runs.h"

static void append(Scratch *scratch, PyObject *list, PyObject *item) {
    int failed = !item || PyList_Append(list, item);
    Py_XDECREF(item);
    if (failed) FAIL(scratch->exit, OUT_OF_MEMORY);
}

typedef struct {
    Start starts[2];
    int start_count, beam, margin, guesses;
    Cache *cache;
} Request;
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
        bool guessed = false, has_lead = choice.reason != BY_USER &&
                                         find_lead(scratch, run.rule, &choice.reading, request->margin, &lead);
        for (int n = 0; n < choice.reading.count; n++) guessed |= choice.reading.steps[n].flags & GUESSED;
        append(scratch, rows,
               Py_BuildValue("NiIIsON", new_string(text), run.rule, origin.start, origin.end, reasons[choice.reason],
                             guessed ? Py_True : Py_False, has_lead ? PyLong_FromLongLong(lead) : Py_NewRef(Py_None)));
    }
}

PyObject *engine_survey(PyObject *self, PyObject *arguments) {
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
        append(scratch, rows,
               Py_BuildValue("iiiiiL", node->edge.start, node->edge.end, node->edge.source, node->edge.number,
                             node->edge.cost, (long long)slack_of(viterbi, viterbi->near.items[n])));
    }
}

PyObject *engine_near_edges(PyObject *self, PyObject *arguments) {
    PyObject *text, *starts;
    Request request = {0};
    if (!PyArg_ParseTuple(arguments, "OO!iip", &text, &PyList_Type, &starts, &request.beam, &request.margin,
                          &request.guesses))
        return NULL;
    while (request.start_count < MIN(PyList_Size(starts), 2)) {
        Start *start = &request.starts[request.start_count];
        if (!PyArg_Parse(PyList_GetItem(starts, request.start_count++), "(iii)", &start->rule, &start->offers,
                         &start->cost))
            return NULL;
        if (start->rule < 0 || start->rule >= RULES) return PyErr_Format(PyExc_ValueError, "no such rule");
    }
    return listed_rows((Engine *)self, text, &request, list_near_edges);
}

static const Options DEFAULT_OPTIONS = {INDEX_MODE, PARTS, FOLDED_VIEW, true, false, false};

/* The text has a listed noun, then words that start with it. Lists the noun's slot, and whether each word has just its
 * tokens. */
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
    while (shortcut.noun && next_runs(scratch, &scanner, &run, 1) && run.script == HANGUL &&
           run.end - run.start >= shortcut.length)
        append(scratch, rows, PyLong_FromLong(try_shortcut(scratch, request->cache, &run, shortcut)));
}

PyObject *engine_try_shortcuts(PyObject *self, PyObject *text) {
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
    append(scratch, rows,
           PyBytes_FromStringAndSize((const char *)words->slots, sizeof *words->slots * (words->mask + 1)));
    append(scratch, rows,
           PyBytes_FromStringAndSize((const char *)words->records, 2 * (MIN(words->used, words->room) + KEY_LENGTH)));
}

PyObject *engine_precompute(PyObject *self, PyObject *arguments) {
    PyObject *text;
    unsigned short count;
    if (!PyArg_ParseTuple(arguments, "OH", &text, &count)) return NULL;
    Request request = {.cache = new_cache(count)};
    if (!request.cache) return PyErr_NoMemory();
    PyObject *rows = listed_rows((Engine *)self, text, &request, list_precomputed);
    free_cache(request.cache);
    return rows;
}
