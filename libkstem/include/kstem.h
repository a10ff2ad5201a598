/* kstem: Korean text to search terms. This header is the whole interface, in C99.
 *
 * There are three handles, and each is made from the one before it:
 *
 *     kstem_dictionary   a compiled file                          never changes; threads may share it
 *     kstem_analyzer     a dictionary with options and lists      never changes; threads may share it
 *     kstem_tokenizer    the working memory for one text          one thread at a time
 *
 * Close them in the opposite order. The library has no global state, starts no thread, and never
 * prints or exits. Every function that closes or frees accepts NULL.
 *
 * Text is UTF-8, and lengths and offsets count bytes. A text may hold zeros. A byte that is not part
 * of a valid character separates words, as a punctuation mark does.
 *
 * A call that can fail returns a status. If that is not KSTEM_OK and `error` is not NULL, the call
 * also fills `error`. WebAssembly cannot unwind, so there a failed allocation or a damaged table in
 * kstem_next traps instead: the host sees an exception, and should drop the instance.
 */
#ifndef KSTEM_H
#define KSTEM_H

#include <stdbool.h>
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Only the shared library exports these names. A host that compiles the sources in keeps them to itself. */
#if defined(KSTEM_EXPORT) && defined(_WIN32)
#define KSTEM_API __declspec(dllexport)
#elif defined(KSTEM_EXPORT)
#define KSTEM_API __attribute__((visibility("default")))
#else
#define KSTEM_API
#endif

#define KSTEM_VERSION "0.3.0"

/* The KSTEM_VERSION that the library was built with. */
KSTEM_API const char *kstem_version(void);

typedef enum {
    KSTEM_OK,
    KSTEM_NO_MEMORY,
    KSTEM_UNREADABLE,       /* the system would not open or read the file */
    KSTEM_DAMAGED,          /* not a compiled file, or not a sound one */
    KSTEM_VERSION_MISMATCH, /* the file is too old or too new for this library */
    KSTEM_INVALID           /* a wrong option, line of a list or argument */
} kstem_status;

typedef struct {
    kstem_status status;
    char message[508]; /* UTF-8, ending in a zero */
} kstem_error;

/* ---- Dictionaries ---- */

typedef struct kstem_dictionary kstem_dictionary;

/* Opens a file made by `kstem compile`, and checks its header and checksum. The file is mapped where
 * the system allows, so replace it by renaming and never write into it. Not in WebAssembly. */
KSTEM_API kstem_status kstem_open_file(const char *path, kstem_dictionary **dictionary, kstem_error *error);

/* The same for a file's bytes. They stay the caller's, and must last, unchanged, until the dictionary
 * is closed. They are copied only if their address is not a multiple of 8. */
KSTEM_API kstem_status kstem_open_buffer(const void *bytes, size_t size, kstem_dictionary **dictionary,
                                         kstem_error *error);

KSTEM_API void kstem_close_dictionary(kstem_dictionary *dictionary);

/* ---- Analyzers ---- */

typedef struct kstem_analyzer kstem_analyzer;

/*     name         value; the default is first
 *     compounds    parts, whole or both
 *     predicates   true or false; 1, 0, on, off, yes and no serve too
 *     bigrams      false or true
 *     spellings    true or false
 *     conventions  2 or 1
 *     cache_size   65536: how many words' terms each tokenizer remembers; it changes no token
 *     user_words   the text of a list, never a path: a word on each line
 *     stop_words   likewise
 *     synonyms     likewise, in Solr's format
 *
 * A list that is given more than once is all of its texts. For other options the last value holds. */
typedef struct {
    const char *name;
    const char *value;
    size_t length; /* of the value */
} kstem_option;

/* The options are not needed after the call. The dictionary must outlive the analyzer. */
KSTEM_API kstem_status kstem_new_analyzer(const kstem_dictionary *dictionary, const kstem_option *options, size_t count,
                                          kstem_analyzer **analyzer, kstem_error *error);

/* 16 hexadecimal digits that change whenever the tokens could: with the dictionary, the options or the
 * lists. Later releases keep them, so store them beside an index. They last as long as the analyzer.
 * They are not those of Python's Stemmer.fingerprint. */
KSTEM_API const char *kstem_fingerprint(const kstem_analyzer *analyzer);

/* Which rows of the lists were skipped, and why; empty if none was. It lasts as long as the analyzer. */
KSTEM_API const char *kstem_warning(const kstem_analyzer *analyzer);

KSTEM_API void kstem_free_analyzer(kstem_analyzer *analyzer);

/* ---- Tokens ---- */

typedef enum {
    KSTEM_TERMS, /* one reading, in words that a person would recognise */
    KSTEM_INDEX, /* for a document: its terms, and whatever else a searcher might type for them */
    KSTEM_QUERY, /* for a query: what a document's index tokens must hold */

    /* The tokens of KSTEM_INDEX, numbered so that those of KSTEM_QUERY stand in a row. Each required
     * token opens a position, and comes before the others that start where it does. No text comes twice
     * in a position. */
    KSTEM_PHRASE_INDEX,

    /* KSTEM_PHRASE_INDEX and, from each required token to the end of its word, the text as it is written,
     * of the kind KSTEM_WRITTEN. It ends in the byte 0x1F, so that a search for a prefix finds it and no other does. */
    KSTEM_PREFIX_INDEX,

    /* KSTEM_QUERY for a text whose last word is unfinished. Each token at the last position is a prefix
     * to look for in KSTEM_PREFIX_INDEX, and any of them may match. */
    KSTEM_PREFIX_QUERY,

    /* For a query of which any word may match: the tokens of KSTEM_TERMS and of KSTEM_QUERY. */
    KSTEM_ANY_QUERY
} kstem_mode;

typedef enum {
    KSTEM_NOUN,
    KSTEM_PREDICATE,
    KSTEM_ADVERB,
    KSTEM_FOREIGN,
    KSTEM_NUMBER,
    KSTEM_OTHER,
    KSTEM_COMPOUND, /* this kind and the later ones share a position with a term */
    KSTEM_BIGRAM,
    KSTEM_ADDITION,
    KSTEM_WRITTEN
} kstem_kind;

/* "noun", "predicate" and so on; NULL for a number that is no kind. */
KSTEM_API const char *kstem_kind_name(kstem_kind kind);

typedef struct {
    const char *text; /* the term, with a zero after it */
    size_t length;
    size_t start, end; /* where it came from */
    size_t position;   /* from 0; it never falls */
    kstem_kind kind;
    bool is_required; /* whether a query for the same text needs it; in KSTEM_TERMS, whether it is a term */
} kstem_token;

typedef struct kstem_tokenizer kstem_tokenizer;

/* Keep a tokenizer for many texts, since it remembers words. The analyzer must outlive it. */
KSTEM_API kstem_status kstem_new_tokenizer(const kstem_analyzer *analyzer, kstem_tokenizer **tokenizer,
                                           kstem_error *error);

/* Begins a text, and gives up any unfinished one. The text is not copied, and must last while it is read. */
KSTEM_API void kstem_start(kstem_tokenizer *tokenizer, const char *text, size_t length, kstem_mode mode);

/* Whether kstem_next has more of the text to read. It is false after a failure. */
KSTEM_API bool kstem_has_next(const kstem_tokenizer *tokenizer);

/* Gives the tokens of the next stretch of at most 100,000 characters, which may have none. They belong
 * to the tokenizer, and last until it is next started, read or freed. So memory and the time between
 * two calls are bounded, and a host interrupts a long text by not calling again.
 *
 *     for (kstem_start(tokenizer, text, length, KSTEM_INDEX); kstem_has_next(tokenizer);) {
 *         if (kstem_next(tokenizer, &tokens, &count, &error)) return fail(error.message);
 *         for (size_t n = 0; n < count; n++) puts(tokens[n].text);
 *     }
 */
KSTEM_API kstem_status kstem_next(kstem_tokenizer *tokenizer, const kstem_token **tokens, size_t *count,
                                  kstem_error *error);

KSTEM_API void kstem_free_tokenizer(kstem_tokenizer *tokenizer);

/* ---- What a person types ----
 *
 * A query is a list of clauses. Tokenize the text of each, and take its required tokens:
 *
 *     정보 검색 "개인 정보" 학교 OR 대학 -광고 도서*
 *     WORDS    PHRASE     WORDS  WORDS  WORDS PREFIX
 *     AND      AND        AND    OR     NOT   AND
 *
 * A clause that gives no tokens is passed over. Every text is a query: stray syntax is read as words. */

typedef enum {
    KSTEM_WORDS,  /* all its tokens, anywhere. Neighbouring words are one clause, as they are read together. */
    KSTEM_PHRASE, /* its tokens in a row */
    KSTEM_PREFIX  /* a word before a star, without the star */
} kstem_clause_kind;

typedef enum {
    KSTEM_AND, /* it opens a group of clauses; a document must match every group */
    KSTEM_OR,  /* it joins the group of the clause before it; one clause of a group is enough */
    KSTEM_NOT  /* a document must not match it; the clause after it is never KSTEM_OR */
} kstem_operator;

typedef struct {
    size_t start, end; /* of its text in the query */
    kstem_clause_kind kind;
    kstem_operator joined_by;
    size_t rest; /* where the next clause is looked for */
} kstem_clause;

/* Replaces `clause`, which starts as zeros, with the next one. False at the end. */
KSTEM_API bool kstem_next_clause(const char *query, size_t length, kstem_clause *clause);

#ifdef __cplusplus
}
#endif

#endif
