# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: auto_pickle=False, binding=False, nonecheck=False
"""Text to terms on the compiled tables. The twin of _lattice/engine.py.

An Engine is safe across threads because it holds the GIL, and calls Python code only when none of
its shared state is in use. Each call collects its terms in memory of its own.
"""

cimport cython
from cpython.list cimport PyList_New, PyList_SET_ITEM
from cpython.memoryview cimport PyMemoryView_Check, PyMemoryView_GET_BUFFER
from cpython.object cimport PyObject, PyTypeObject
from cpython.ref cimport Py_INCREF, Py_XDECREF
from cpython.tuple cimport PyTuple_SET_ITEM
from cpython.unicode cimport (
    PyUnicode_2BYTE_KIND,
    PyUnicode_4BYTE_KIND,
    PyUnicode_DATA,
    PyUnicode_FromKindAndData,
    PyUnicode_GET_LENGTH,
    PyUnicode_KIND,
    PyUnicode_New,
    PyUnicode_READ,
)
from libc.stdint cimport int16_t, int32_t, int64_t, uint8_t, uint16_t, uint32_t, uint64_t
from libc.stdlib cimport calloc, free, realloc
from libc.string cimport memcmp, memcpy, memset

from kstem._engine.token import COMPOUND_MODES, KINDS, Token

cdef extern from "Python.h":
    object PyType_GenericAlloc(PyTypeObject* type, Py_ssize_t items)
    void PyObject_GC_UnTrack(void* instance)

cdef extern from *:
    """
    #if defined(__GNUC__)
    #define kstem_prefetch(address) __builtin_prefetch(address)
    #else
    #define kstem_prefetch(address) ((void)(address))
    #endif
    """
    void prefetch "kstem_prefetch"(const void* address)

include "tables.pxi"
include "hashing.pxi"
include "overlay.pxi"
include "beam.pxi"
include "choice.pxi"
include "terms.pxi"
include "hanja.pxi"
include "scanner.pxi"
include "cache.pxi"
include "lookahead.pxi"
include "names.pxi"
include "survey.pxi"

cdef tuple kind_names = KINDS
cdef type token_type = Token


cdef inline void set_field(object token, int number, object value) noexcept:
    Py_INCREF(value)
    PyTuple_SET_ITEM(token, number, value)


cdef object make_token(const Term* term, object start, object end, object position):
    token = PyType_GenericAlloc(<PyTypeObject*>token_type, 5)
    PyObject_GC_UnTrack(<void*>token)  # it holds only strings and numbers
    set_field(token, 0, <object>term.text)
    set_field(token, 1, start)
    set_field(token, 2, end)
    set_field(token, 3, position)
    set_field(token, 4, kind_names[term.kind])
    return token


@cython.final
cdef class Engine:
    cdef Overlay overlay
    cdef TermMaker maker
    cdef Rivals rivals
    cdef Cache cache
    cdef frozenset stop_words

    def __cinit__(self, Overlay overlay not None, indexing, size_t cache_size):
        self.overlay = overlay
        self.maker = TermMaker(overlay, indexing)
        self.rivals = Rivals(overlay)
        self.cache = Cache(cache_size, indexing.bigrams)
        self.stop_words = indexing.stop_words

    def terms(self, text):
        cdef Terms terms = Terms(NULL, 0, 0)
        cdef Py_ssize_t n
        try:
            self.collect(text, &terms)
            result = PyList_New(terms.count)
            for n in range(terms.count):
                PyList_SET_ITEM(result, n, <object>terms.items[n].text)
            terms.count = 0  # the list owns them now
            return result
        finally:
            release(&terms)

    def tokenize(self, text):
        cdef Terms terms = Terms(NULL, 0, 0)
        cdef const Term* term
        cdef Py_ssize_t n, position = -1
        cdef list result = []
        try:
            normalised = self.collect(text, &terms)
            for n in range(terms.count):
                term = &terms.items[n]
                position += term.kind < COMPOUND_TERM
                if normalised is None:
                    result.append(make_token(term, term.start, term.end, position))
                else:
                    start, end = normalised.original_span(term.start, term.end)
                    result.append(make_token(term, start, end, position))
            return result
        finally:
            release(&terms)

    def survey(self, text):
        cdef Terms terms = Terms(NULL, 0, 0)
        cdef list rows = []
        try:
            normalised = self.collect(text, &terms, rows)
        finally:
            release(&terms)
        if normalised is None:
            return rows
        return [(*row[:2], *normalised.original_span(*row[2:4]), *row[4:]) for row in rows]

    cdef object collect(self, object source, Terms* terms, list surveyed=None):
        """Fill `terms`. Returns the map back to the caller's offsets, or None if they are the same."""
        cdef Text text = Text(NULL, NULL, 0)
        if not isinstance(source, str):
            raise TypeError(f"expected a str, not {type(source).__name__}")
        normalised = None
        try:
            if not load_text(&text, <str>source, self.overlay.tables, False):
                from kstem._text.normalise import NormalisedText

                normalised = NormalisedText(source)
                load_text(&text, normalised.text, self.overlay.tables, True)
            self.scan(&text, terms, surveyed)
        finally:
            free(text.characters)
        if self.stop_words:
            self.drop_stop_words(terms)
        return normalised

    cdef int drop_stop_words(self, Terms* terms) except -1:
        cdef Py_ssize_t n, kept = 0
        cdef bint stopped = False, is_stop_word
        cdef Term term
        for n in range(terms.count):
            term = terms.items[n]
            is_stop_word = <object>term.text in self.stop_words
            if term.kind < COMPOUND_TERM:
                stopped = is_stop_word
            terms.items[n].text = NULL
            if stopped or is_stop_word:
                Py_XDECREF(term.text)
            else:
                terms.items[kept] = term
                kept += 1
        terms.count = kept
        return 0

    cdef int scan(self, const Text* text, Terms* terms, list surveyed) except -1:
        cdef Py_ssize_t at = 0, end
        cdef int rule = TEXT
        cdef bint in_word = False
        cdef uint8_t script
        cdef Py_ssize_t prefetched = 0
        while at < text.length:
            if at >= prefetched:
                prefetched = look_ahead(self.overlay.tables, self.cache, text, at)
            script = text.classes[at]
            end = at
            if self.overlay.names.nodes and script != SPACE:
                end = match_name(&self.overlay.names, self.maker, text, at, terms)
            if end > at:
                rule, in_word = AFTER_FOREIGN, True
            elif script == SPACE:
                end, rule, in_word = at + 1, TEXT, False
            elif script == HANGUL or script == HANJA:
                end = end_of_window(text, at)
                if surveyed is None:
                    self.korean(text, at, end, rule if script == HANGUL else COMPOUND, terms)
                elif script == HANGUL:
                    surveyed.append(survey_word(self.maker.chooser, self.rivals, text, at, end, rule))
                rule, in_word = TEXT if script == HANGUL else AFTER_FOREIGN, True
            elif script == DIGIT:
                end = end_of_number(text, at)
                number = substring(text, at, end)
                push(terms, number.replace(",", "") if end - at > 4 else number, at, end, NUMBER_TERM)
                rule, in_word = AFTER_NUMBER, True
            elif script == LATIN or script == LETTER or script == JAMO:
                end = end_of_latin(text, at) if script == LATIN else skip(text, at, script)
                push(terms, substring(text, at, end), at, end, OTHER_TERM if script == JAMO else FOREIGN_TERM)
                rule, in_word = TEXT if script == JAMO else AFTER_FOREIGN, True
            elif script == CLOSER or (text.characters[at] == u'.' and rule != TEXT):
                end, rule = at + 1, AFTER_MARK if in_word else TEXT
            else:
                end, rule = at + 1, TEXT
            at = end
        return 0

    cdef inline int korean(self, const Text* text, Py_ssize_t start, Py_ssize_t end, int rule, Terms* terms) except -1:
        cdef Key key
        cdef CacheSlot* bucket = self.cache.bucket(text.characters + start, end - start, &key)
        cdef Py_ssize_t first = terms.count
        cdef Word word
        if bucket and self.cache.replay(bucket, &key, rule, terms, start):
            return 0
        if rule == COMPOUND:
            self.hanja(text, start, end, terms)
        else:
            set_word(&word, text.characters + start, end - start, start)
            self.maker.word(terms, &word, rule)
        if bucket:
            self.cache.store(bucket, &key, rule, terms, first, start)
        return 0

    cdef int hanja(self, const Text* text, Py_ssize_t start, Py_ssize_t end, Terms* terms) except -1:
        cdef Py_UCS4 syllables[WINDOW]
        cdef Word word
        if not read_hanja(self.overlay.tables, text.characters + start, end - start, syllables):
            raise self.overlay.tables.file.error("damaged: a Hanja has no reading")
        set_word(&word, syllables, end - start, start)
        return self.maker.noun(terms, &word, 0, word.count, NULL, 0)
