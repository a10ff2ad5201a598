/* Feeds the library bad text, odd lists, damaged files and failing allocations, then shares it among threads.
 * `make fuzz-libkstem` builds it under the sanitizers, which end it at the first fault or leak.
 * usage: fuzz COMPILED_FILE ROUNDS [SEED] */
#include <assert.h>
#include <pthread.h>
#include <stdio.h>

#include "analyzer.h"
#include "container.h"

#define COUNT(array) (sizeof(array) / sizeof *(array))

static _Thread_local uint64_t state = 1;
static size_t below(size_t limit) {
    return (size_t)((state = state * 6364136223846793005 + 1442695040888963407) >> 33) % limit;
}

/* The linker sends the library's allocations here. */
static _Thread_local long allocations_left = -1;
static bool must_fail(void) { return allocations_left >= 0 && !allocations_left--; }
void *__real_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *old, size_t size);
void *__wrap_malloc(size_t size) { return must_fail() ? NULL : __real_malloc(size); }
void *__wrap_calloc(size_t count, size_t size) { return must_fail() ? NULL : __real_calloc(count, size); }
void *__wrap_realloc(void *old, size_t size) { return must_fail() ? NULL : __real_realloc(old, size); }

/* clang-format off */
static const char *const PIECES[] = {
    "학교", "에서", "정보검색", "가면", "먹었다", "즈믈란", "의", "大韓民國", "㍿", "½", "𠀀", "😀", "\xE1\x84\x92\xE1\x85\xA1",
    "\xCC\x81", "\xE2\x80\x8B", "ㅋㅋ", "c++", "Wi-Fi", "a@b.kr", "3", "만", "원", "1,000", "2024.1.2", "제", "조", "010-1234", " ", " ", " ",
    "\n", "\r\n", "\t", "\"", "-", "*", " OR ", "(", ",", "=>", "#", "\\", "NNP", "VV", "\xFF", "\xED\xA0\x80", "\xEA\xB0", "\xF0"};
/* clang-format on */

typedef struct {
    char *bytes; /* of just this length, so that a read past the end is caught */
    size_t length;
} Sample;

static Sample random_sample(size_t most_pieces) {
    Sample sample = {__real_malloc(16 * most_pieces), 0};
    for (size_t left = 1 + below(most_pieces); left--;) {
        const char *piece = PIECES[below(COUNT(PIECES))];
        memcpy(sample.bytes + sample.length, piece, strlen(piece));
        sample.length += strlen(piece);
    }
    if (!below(8)) sample.bytes[below(sample.length)] = (char)below(256);
    sample.bytes = __real_realloc(sample.bytes, sample.length);
    return sample;
}

/* Returns a hash of the tokens, or 0 after a failure. */
static uint64_t read_tokens(kstem_tokenizer *tokenizer, Sample text, kstem_mode mode) {
    const kstem_token *token;
    size_t count, position = 0;
    uint64_t hash = 1;
    kstem_error error;
    for (kstem_start(tokenizer, text.bytes, text.length, mode); kstem_has_next(tokenizer);) {
        if (kstem_next(tokenizer, &token, &count, &error))
            return assert(*error.message && !kstem_has_next(tokenizer)), 0;
        for (; count--; position = token++->position) {
            assert(token->start <= text.length && token->end <= text.length && token->position >= position);
            assert(!token->text[token->length] && kstem_kind_name(token->kind));
            for (size_t n = 0; n < token->length; n++) hash = hash * 31 + token->text[n] + token->start;
        }
    }
    return hash | 1;
}

static void read_samples(const kstem_analyzer *analyzer, int count, size_t most_pieces) {
    kstem_tokenizer *tokenizer;
    if (kstem_new_tokenizer(analyzer, &tokenizer, NULL)) return;
    while (count--) {
        Sample text = random_sample(most_pieces);
        read_tokens(tokenizer, text, below(KSTEM_ANY_QUERY + 1));
        for (kstem_clause clause = {0}; kstem_next_clause(text.bytes, text.length, &clause);)
            assert(clause.start <= clause.end && clause.end <= clause.rest && clause.rest <= text.length);
        free(text.bytes);
    }
    kstem_free_tokenizer(tokenizer);
}

static void try_options(const kstem_dictionary *dictionary, size_t most_pieces) {
    static const char *const lists[] = {"user_words", "stop_words", "synonyms"};
    static const kstem_option chosen[] = {{"compounds", "both", 4}, {"compounds", "whole", 5}, {"bigrams", "1", 1},
                                          {"predicates", "0", 1},   {"conventions", "1", 1},   {"cache_size", "9", 1}};
    Sample list = random_sample(8);
    kstem_option options[] = {chosen[below(COUNT(chosen))], {lists[below(COUNT(lists))], list.bytes, list.length}};
    kstem_analyzer *analyzer;
    kstem_error error;
    kstem_status status = kstem_new_analyzer(dictionary, options, below(COUNT(options) + 1), &analyzer, &error);
    free(list.bytes);
    assert(status ? !analyzer && *error.message : analyzer != NULL);
    if (analyzer) read_samples(analyzer, most_pieces > 1000 ? 1 : 40, most_pieces);
    kstem_free_analyzer(analyzer);
}

/* A file with one section overwritten here and there, as if its checksum had been made to fit. */
typedef struct {
    kstem_dictionary *sound;
    char name[48];
    uint8_t *bytes;
    size_t size;
} DamagedFile;

static const void *read_damaged(void *context, const char *name, size_t *size) {
    DamagedFile *file = context;
    if (strcmp(name, file->name)) return find_section(file->sound, name, size);
    return *size = file->size, file->bytes;
}

static void try_damage(kstem_dictionary *dictionary) {
    enum { HEADER_SIZE = 32, ROW_SIZE = 64 };
    static const kstem_option lists[] = {{"user_words", "즈믈란\n.NET", 14}, {"synonyms", "학교, a", 9}};
    DamagedFile file = {.sound = dictionary};
    do
        memcpy(file.name, dictionary->bytes + HEADER_SIZE + ROW_SIZE * below(dictionary->section_count),
               sizeof file.name);
    while (strchr(file.name, '/') || !strncmp(file.name, "tagger", 6));
    const void *sound = find_section(dictionary, file.name, &file.size);
    if (!below(6)) file.size = below(file.size + 1);
    file.bytes = memcpy(malloc(file.size + !file.size), sound, file.size);
    for (size_t left = file.size ? 1 + below(2) * MIN(file.size / 20, 20000) : 0; left--;)
        file.bytes[below(file.size)] = below(2) ? 255 : (uint8_t)below(256);
    kstem_analyzer *analyzer;
    if (!new_analyzer(read_damaged, &file, lists, below(3), &analyzer, NULL)) read_samples(analyzer, 40, 30);
    kstem_free_analyzer(analyzer);
    free(file.bytes);
}

/* Fail each allocation in turn. What is not reported as a failure must give the right tokens. */
static void try_failing_allocations(const kstem_dictionary *dictionary, kstem_mode mode) {
    static const kstem_option lists[] = {
        {"user_words", "즈믈란\n.NET", 14}, {"stop_words", "학교", 6}, {"synonyms", "학교, a", 9}};
    Sample text = random_sample(2000);
    uint64_t right = 0;
    for (long failing = -1; failing < 1 || allocations_left < 0; failing++) {
        kstem_analyzer *analyzer;
        kstem_tokenizer *tokenizer = NULL;
        allocations_left = failing;
        kstem_status status = kstem_new_analyzer(dictionary, lists, COUNT(lists), &analyzer, NULL);
        if (!status) status = kstem_new_tokenizer(analyzer, &tokenizer, NULL);
        uint64_t hash = status ? 0 : read_tokens(tokenizer, text, mode);
        if (failing < 0) right = hash;
        if (!status && !hash) hash = read_tokens(tokenizer, text, mode); /* it serves again after a failure */
        assert(right && (status == KSTEM_NO_MEMORY || hash == right));
        kstem_free_tokenizer(tokenizer);
        kstem_free_analyzer(analyzer);
    }
    allocations_left = -1;
    free(text.bytes);
}

static void *read_in_thread(void *analyzer) { return read_samples(analyzer, 500, 30), NULL; }

static void try_threads(const kstem_dictionary *dictionary) {
    pthread_t threads[4];
    kstem_analyzer *analyzer;
    if (kstem_new_analyzer(dictionary, NULL, 0, &analyzer, NULL)) abort();
    for (size_t n = 0; n < COUNT(threads); n++) pthread_create(&threads[n], NULL, read_in_thread, analyzer);
    for (size_t n = 0; n < COUNT(threads); n++) pthread_join(threads[n], NULL);
    kstem_free_analyzer(analyzer);
}

int main(int argc, char **argv) {
    kstem_dictionary *dictionary;
    kstem_error error;
    if (argc < 3) return fprintf(stderr, "usage: %s COMPILED_FILE ROUNDS [SEED]\n", argv[0]), 2;
    if (kstem_open_file(argv[1], &dictionary, &error)) return fprintf(stderr, "%s\n", error.message), 1;
    state = argc > 3 ? strtoull(argv[3], NULL, 10) : 1;
    for (long round = atol(argv[2]); round-- > 0;)
        try_options(dictionary, round % 200 ? 30 : 200000), try_damage(dictionary);
    try_failing_allocations(dictionary, KSTEM_PREFIX_INDEX);
    try_failing_allocations(dictionary, KSTEM_ANY_QUERY);
    try_threads(dictionary);
    kstem_close_dictionary(dictionary);
    return 0;
}
