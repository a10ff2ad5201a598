/* Prints the index tokens of a text. docs/c-library.md says how to build it. */
#include <stdio.h>
#include <string.h>

#include "kstem.h"

static kstem_status print_tokens(kstem_tokenizer *tokenizer, const char *text, kstem_error *error) {
    const kstem_token *tokens;
    size_t count;
    for (kstem_start(tokenizer, text, strlen(text), KSTEM_INDEX); kstem_has_next(tokenizer);) {
        if (kstem_next(tokenizer, &tokens, &count, error)) return error->status;
        for (const kstem_token *token = tokens; count--; token++)
            printf("%zu %zu-%zu %s %s\n", token->position, token->start, token->end, token->text,
                   kstem_kind_name(token->kind));
    }
    return KSTEM_OK;
}

int main(int argc, char **argv) {
    if (argc != 3) return fprintf(stderr, "usage: %s COMPILED_FILE TEXT\n", argv[0]), 2;
    const kstem_option options[] = {{"compounds", "both", strlen("both")}};
    kstem_dictionary *dictionary = NULL;
    kstem_analyzer *analyzer = NULL;
    kstem_tokenizer *tokenizer = NULL;
    kstem_error error;
    bool has_failed = kstem_open_file(argv[1], &dictionary, &error) ||
                      kstem_new_analyzer(dictionary, options, 1, &analyzer, &error) ||
                      kstem_new_tokenizer(analyzer, &tokenizer, &error) || print_tokens(tokenizer, argv[2], &error);
    if (has_failed) fprintf(stderr, "%s\n", error.message);
    kstem_free_tokenizer(tokenizer);
    kstem_free_analyzer(analyzer);
    kstem_close_dictionary(dictionary);
    return has_failed;
}
