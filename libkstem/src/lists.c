#include <stdio.h>

#include "lists_builder.h"

const void *read_with_overlay(void *opaque, const char *name, size_t *size) {
    const Overlay *overlay = opaque;
    if (overlay->classes.count && !strcmp(name, "overlay classes"))
        return *size = overlay->classes.count * sizeof(Class), overlay->classes.items;
    if (overlay->strings.count && !strcmp(name, "overlay strings"))
        return *size = 2 * overlay->strings.count, overlay->strings.items;
    if (overlay->strings.count && !strcmp(name, "overlay pool"))
        return *size = 2 * overlay->pool.count, overlay->pool.items;
    return overlay->read(overlay->file, name, size);
}

static Span section_of(Overlay *overlay, const char *name) {
    size_t size;
    const uint16_t *numbers = read_with_overlay(overlay, name, &size);
    return (Span){numbers, size / 2};
}

static bool refuse_lists(Overlay *overlay, const char *cause) {
    snprintf(overlay->error, sizeof overlay->error, "%s", cause);
    return false;
}

static void add_to_strings(Builder *builder, Span numbers) {
    for (size_t n = 0; n < numbers.length; n++)
        *APPEND(builder->arena->exit, builder->overlay->strings) = numbers.at[n];
}

/* Move the records into the overlay's strings, one for each key. */
static bool write_records(Builder *builder) {
    const Record *end = builder->records.items + builder->records.count;
    SORT(builder->records, compare_records);
    for (const Record *first = builder->records.items, *record = first; first < end; first = record) {
        for (; record < end && record->table == first->table && same_text(record->key, first->key); record++)
            if (record == first || record->table != NAMES) add_to_value(builder, record->value);
        if (MAX(first->key.length, builder->value.count) > UINT16_MAX)
            return refuse_lists(builder->overlay, "too many rules of the lists are about one word");
        const uint16_t header[] = {(uint16_t)first->table, (uint16_t)first->key.length, (uint16_t)builder->value.count};
        add_to_strings(builder, (Span){header, 3}), add_to_strings(builder, first->key);
        add_to_strings(builder, (Span){builder->value.items, builder->value.count});
        builder->value.count = 0;
    }
    builder->records.count = 0;
    return true;
}

/* Open the dictionary again, with all that has been made so far. */
static bool lay_over(Builder *builder) {
    close_dictionary(builder->dictionary);
    memset(builder->dictionary, 0, sizeof *builder->dictionary);
    for (size_t n = 0; n < builder->rule_pool.count; n++)
        *APPEND(builder->arena->exit, builder->overlay->pool) = builder->rule_pool.items[n];
    if (!write_records(builder)) return false;
    enum Failure failure = open_dictionary(builder->dictionary, read_with_overlay, builder->overlay);
    if (failure) FAIL(builder->arena->exit, failure);
    return true;
}

static bool add_lists(Builder *builder, const Lists *lists) {
    Overlay *overlay = builder->overlay;
    if (!builder->dictionary->switches[SWITCH_HELPING_LISTS] || section_of(overlay, "overlay strings").length)
        return refuse_lists(overlay, "this compiled file is older than kstem 0.3, or has entries baked in; "
                                     "bake the lists into it with `kstem compile`");
    if (builder->options.is_old && lists->synonyms.size)
        return refuse_lists(overlay, "conventions 1 have no index terms, and so no synonyms");
    builder->standards = section_of(overlay, "user standards"), builder->tags = section_of(overlay, "user tags");
    *APPEND(builder->arena->exit, overlay->pool) = 0; /* the empty sequence */
    if (!add_user_words(builder, lists->user_words)) return false;
    /* The entries of synonyms are read with the user's words, and with no stop words. */
    if (lists->synonyms.size && !(lay_over(builder) && add_synonym_rules(builder, lists->synonyms))) return false;
    return add_stop_words(builder, lists->stop_words) && lay_over(builder);
}

static enum Failure try_lists(Builder *builder, const Lists *lists) {
    switch (ON_FAILURE(builder->arena->exit)) {
    case NO_FAILURE: return add_lists(builder, lists) ? NO_FAILURE : DAMAGED;
    case DAMAGED: return builder->overlay->error[0] = 0, DAMAGED;
    default: return builder->overlay->error[0] = 0, OUT_OF_MEMORY;
    }
}

static void free_builder(Builder *builder) {
    if (builder->arena) free_scratch(builder->arena);
    if (builder->reader) free_scratch(builder->reader);
    void *buffers[] = {builder->line.items,      builder->cell.items,  builder->cells.items,
                       builder->words.items,     builder->value.items, builder->nouns.items,
                       builder->rule_pool.items, builder->rules.items, builder->records.items};
    for (size_t n = 0; n < sizeof buffers / sizeof *buffers; n++) free(buffers[n]);
}

enum Failure open_with_lists(Dictionary *dictionary, SectionReader *read, void *file, const Lists *lists,
                             Options options, Overlay *overlay) {
    overlay->read = read, overlay->file = file;
    enum Failure failure = open_dictionary(dictionary, read, file);
    if (failure || !(lists->user_words.size || lists->stop_words.size || lists->synonyms.size)) return failure;
    Builder builder = {.dictionary = dictionary, .overlay = overlay, .options = options};
    builder.arena = calloc(1, sizeof(Scratch)), builder.reader = calloc(1, sizeof(Scratch));
    failure = builder.arena && builder.reader ? try_lists(&builder, lists) : OUT_OF_MEMORY;
    free_builder(&builder);
    return failure;
}

void free_overlay(Overlay *overlay) {
    free(overlay->classes.items);
    free(overlay->strings.items);
    free(overlay->pool.items);
}
