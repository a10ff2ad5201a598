#include "options.h"

enum { DEFAULT_CACHE_SIZE = 1 << 16, LARGEST_CACHE_SIZE = 1 << 26, LONGEST_QUOTED = 60 };
enum Choice { COMPOUNDS_CHOICE, PREDICATES_CHOICE, BIGRAMS_CHOICE, SPELLINGS_CHOICE, CONVENTIONS_CHOICE, CHOICES };

static const char *const COMPOUND_VALUES[] = {"parts", "whole", "both", NULL};
static const char *const TRUTH_VALUES[] = {"false", "true", "0", "1", "off", "on", "no", "yes", NULL}; /* odd is true */
static const char *const CONVENTION_VALUES[] = {"1", "2", NULL};
static const char *const LIST_NAMES[LIST_COUNT] = {"user_words", "stop_words", "synonyms"};
static const struct {
    const char *name, *const *values, *wanted;
} CHOICE_OPTIONS[CHOICES] = {
    {"compounds", COMPOUND_VALUES, "parts, whole or both"},
    {"predicates", TRUTH_VALUES, "true or false"},
    {"bigrams", TRUTH_VALUES, "true or false"},
    {"spellings", TRUTH_VALUES, "true or false"},
    {"conventions", CONVENTION_VALUES, "1 or 2"},
};

static kstem_status refuse_value(const kstem_option *option, const char *wanted, kstem_error *error) {
    char value[LONGEST_QUOTED + 1] = {0};
    if (option->length) memcpy(value, option->value, MIN(option->length, LONGEST_QUOTED));
    return report_error(error, KSTEM_INVALID, "%s is %s, not '%s'", option->name, wanted, value);
}

static bool has_value(const kstem_option *option, const char *value) {
    if (option->length != strlen(value)) return false;
    for (size_t n = 0; n < option->length; n++) {
        char given = option->value[n];
        if ((given >= 'A' && given <= 'Z' ? given - 'A' + 'a' : given) != value[n]) return false;
    }
    return true;
}

static kstem_status read_cache_size(const kstem_option *option, Settings *settings, kstem_error *error) {
    size_t size = 0, n = 0;
    for (; n < option->length && option->value[n] >= '0' && option->value[n] <= '9' && size <= LARGEST_CACHE_SIZE; n++)
        size = 10 * size + (option->value[n] - '0');
    if (!n || n < option->length || size > LARGEST_CACHE_SIZE) return refuse_value(option, "0 to 67108864", error);
    settings->cache_size = size;
    return KSTEM_OK;
}

static kstem_status extend_list(const kstem_option *option, enum List list, Settings *settings, kstem_error *error) {
    const char *text = option->value;
    size_t length = option->length, used = settings->lists[list].length;
    if (length >= 3 && !memcmp(text, "\xEF\xBB\xBF", 3)) text += 3, length -= 3;
    if (!length) return KSTEM_OK;
    char *longer = realloc(settings->lists[list].text, used + length + 1);
    if (!longer) return report_failure(error, OUT_OF_MEMORY);
    memcpy(longer + used, text, length);
    longer[used + length] = '\n';
    settings->lists[list].text = longer, settings->lists[list].length += length + (text[length - 1] != '\n');
    return KSTEM_OK;
}

static kstem_status read_option(const kstem_option *option, int *chosen, Settings *settings, kstem_error *error) {
    if (!option->name || (!option->value && option->length))
        return report_error(error, KSTEM_INVALID, "an option needs a name and a value");
    for (int choice = 0; choice < CHOICES; choice++) {
        if (strcmp(option->name, CHOICE_OPTIONS[choice].name)) continue;
        for (chosen[choice] = 0; CHOICE_OPTIONS[choice].values[chosen[choice]]; chosen[choice]++)
            if (has_value(option, CHOICE_OPTIONS[choice].values[chosen[choice]])) return KSTEM_OK;
        return refuse_value(option, CHOICE_OPTIONS[choice].wanted, error);
    }
    for (enum List list = 0; list < LIST_COUNT; list++)
        if (!strcmp(option->name, LIST_NAMES[list])) return extend_list(option, list, settings, error);
    if (!strcmp(option->name, "cache_size")) return read_cache_size(option, settings, error);
    return report_error(error, KSTEM_INVALID,
                        "there is no option '%s'; there are compounds, predicates, bigrams, spellings, conventions, "
                        "cache_size, user_words, stop_words and synonyms",
                        option->name);
}

kstem_status read_settings(const kstem_option *options, size_t count, Settings *settings, kstem_error *error) {
    int chosen[CHOICES] = {[PREDICATES_CHOICE] = 1, [SPELLINGS_CHOICE] = 1, [CONVENTIONS_CHOICE] = 1};
    *settings = (Settings){.cache_size = DEFAULT_CACHE_SIZE};
    for (size_t n = 0; n < count; n++) {
        kstem_status status = read_option(&options[n], chosen, settings, error);
        if (status) return status;
    }
    bool is_old = !chosen[CONVENTIONS_CHOICE];
    if (is_old && settings->lists[SYNONYM_LIST].length)
        return report_error(error, KSTEM_INVALID, "conventions 1 have no index terms, and so no synonyms");
    enum View view = chosen[SPELLINGS_CHOICE] % 2 ? FOLDED_VIEW : WRITTEN_VIEW;
    settings->options = (Options){.compounds = chosen[COMPOUNDS_CHOICE],
                                  .view = is_old ? OLD_VIEW : view,
                                  .predicates = chosen[PREDICATES_CHOICE] % 2,
                                  .bigrams = chosen[BIGRAMS_CHOICE] % 2,
                                  .is_old = is_old};
    return KSTEM_OK;
}

void free_settings(Settings *settings) {
    for (enum List list = 0; list < LIST_COUNT; list++) free(settings->lists[list].text);
}
