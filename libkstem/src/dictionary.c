#include "dictionary.h"

#include <stdio.h>

#include "hangul.h"

#define READ(array, name) ((array).items = read(file, name, &size), (array).count = size / sizeof *(array).items)

static Span read_span(SectionReader *read, void *file, const char *name) {
    size_t size;
    const uint16_t *numbers = read(file, name, &size);
    return (Span){numbers, size / 2};
}

static bool read_costs(Costs *costs, size_t links, const char *prefix, SectionReader *read, void *file) {
    char name[48];
    size_t size;
#define READ_COSTS(array, suffix) (snprintf(name, sizeof name, "%s%s", prefix, suffix), READ(costs->array, name))
    READ_COSTS(connections, "connections");
    READ_COSTS(syllables, "guess syllables");
    READ_COSTS(lengths, "guess lengths");
    READ_COSTS(pairs, "guess pairs");
    costs->links = links;
    size_t taken = 0, buckets = costs->pairs.count;
    while (taken < buckets && costs->pairs.items[taken].key) taken++;
    return taken < buckets && !(buckets & (buckets - 1)) && costs->connections.count <= links * links &&
           costs->syllables.count == SYLLABLES * GUESSES && costs->lengths.count == GUESSES * (LONGEST_GUESS + 1);
}

static bool is_sound(const Dictionary *dictionary) {
    const Layout *layout = dictionary->layout;
    size_t states = dictionary->final.count, classes = dictionary->listed_classes;
    bool sound = dictionary->automaton.count == states * layout->symbols && states <= LAST_STATE &&
                 dictionary->slots.count >= 2 && dictionary->scripts.count == UINT16_MAX + 1 &&
                 dictionary->folds.count == UINT16_MAX + 1 && layout->end_class < classes &&
                 dictionary->class_count < ROW;
    if (!sound) return false;
    for (size_t n = 0; n < dictionary->class_count; n++)
        sound &= dictionary->classes[n].symbol < layout->symbols && dictionary->classes[n].link < layout->links;
    for (size_t n = 0; n < dictionary->automaton.count; n++) sound &= dictionary->automaton.items[n] < states;
    for (int rule = 0; rule < RULES; rule++)
        sound &= layout->start_states[rule] < states && layout->start_classes[rule] < classes;
    for (int n = 0; n < GUESSES * FINALS; n++) sound &= layout->guess_classes[n / FINALS][n % FINALS] < classes;
    for (uint32_t n = 0; n <= UINT16_MAX; n++) sound &= (dictionary->scripts.items[n] == HANGUL) == is_syllable(n);
    return sound;
}

static void find_lengths(Costs *costs) {
    for (int guess = 0; guess < GUESSES; guess++) {
        costs->shortest[guess] = LONGEST_GUESS + 1;
        for (int length = 1; length <= LONGEST_GUESS; length++) {
            if (costs->lengths.items[guess * (LONGEST_GUESS + 1) + length] == NO_SUCH_LENGTH) continue;
            costs->shortest[guess] = MIN(costs->shortest[guess], length), costs->longest[guess] = length;
        }
    }
}

static bool has_sound_context(const Dictionary *dictionary) {
    size_t taken = 0, buckets = dictionary->context.count;
    while (taken < buckets && dictionary->context.items[taken]) taken++;
    return !dictionary->switches[SWITCH_QUERY_CONTEXT] || (taken < buckets && !(buckets & (buckets - 1)));
}

static bool read_switches(Dictionary *dictionary, SectionReader *read, void *file) {
#define SWITCH_NAME(constant, name) name,
    static const char *const names[] = {EACH_SWITCH(SWITCH_NAME)};
    size_t size;
    ARRAY(SwitchRow) rows;
    READ(rows, "switches");
    for (const SwitchRow *row = rows.items; row < rows.items + rows.count; row++) {
        int known = 0;
        while (known < SWITCHES && strncmp(row->name, names[known], sizeof row->name)) known++;
        if (known == SWITCHES) return false;
        dictionary->switches[known] = row->number;
    }
    return true;
}

/* It has none of the user's classes, so their entries give no edges. The user's LD rows stay. */
static enum Failure add_plain_twin(Dictionary *dictionary) {
    bool has_words = dictionary->class_count > dictionary->listed_classes || dictionary->strings.is_used[NAMES];
    if (!has_words || !dictionary->switches[SWITCH_HELPING_LISTS]) return NO_FAILURE;
    Dictionary *plain = malloc(sizeof *plain);
    if (!plain) return OUT_OF_MEMORY;
    *plain = *dictionary;
    plain->is_plain = true, plain->class_count = plain->listed_classes;
    plain->strings.is_used[NAMES] = plain->strings.is_used[USER_KEYS] = false;
    dictionary->plain = plain;
    return NO_FAILURE;
}

enum Failure open_dictionary(Dictionary *dictionary, SectionReader *read, void *file) {
    size_t size, layout_size;
    if (!read_switches(dictionary, read, file)) return NEEDS_NEWER_ENGINE;
    dictionary->layout = read(file, "layout", &layout_size);
    dictionary->parameters = read(file, "parameters", &size);
    if (layout_size != sizeof(Layout) || size != sizeof(Parameters)) return DAMAGED;
    ARRAY(Class) listed, users;
    READ(listed, "classes");
    READ(users, "overlay classes");
    dictionary->listed_classes = listed.count;
    dictionary->class_count = listed.count + users.count;
    if (!(dictionary->classes = calloc(dictionary->class_count + 1, sizeof(Class)))) return OUT_OF_MEMORY;
    memcpy(dictionary->classes, listed.items, listed.count * sizeof(Class));
    memcpy(dictionary->classes + listed.count, users.items, users.count * sizeof(Class));
    READ(dictionary->automaton, "automaton");
    READ(dictionary->final, "final");
    READ(dictionary->slots, "trie");
    READ(dictionary->entries, "entries");
    READ(dictionary->hanja, "hanja");
    READ(dictionary->scripts, "scripts");
    READ(dictionary->folds, "folds");
    READ(dictionary->mappings, "mappings");
    READ(dictionary->compositions, "compositions");
    READ(dictionary->context, "context costs");
    dictionary->mapped = read_span(read, file, "mapped");
    dictionary->pool = read_span(read, file, "pool");
    dictionary->overlay_pool = read_span(read, file, "overlay pool");
    size_t links = dictionary->layout->links;
    if (!is_sound(dictionary) || !has_sound_context(dictionary) ||
        !read_costs(&dictionary->costs, links, "", read, file) ||
        dictionary->costs.connections.count != links * links ||
        !read_costs(&dictionary->split_costs, links, "split ", read, file))
        return DAMAGED;
    if (!(dictionary->split_connections = calloc(links * links, sizeof(int16_t)))) return OUT_OF_MEMORY;
    dictionary->split_costs.connections.items =
        memcpy(dictionary->split_connections, dictionary->split_costs.connections.items,
               dictionary->split_costs.connections.count * sizeof(int16_t));
    find_lengths(&dictionary->costs);
    find_lengths(&dictionary->split_costs);
    dictionary->slots.count--; /* the last only closes the entries of the one before */
    dictionary->accepted = calloc(dictionary->final.count + 1, sizeof(uint64_t));
    dictionary->next_states = calloc(dictionary->automaton.count + 1, sizeof(uint32_t));
    dictionary->traits = calloc(dictionary->class_count + 1, sizeof(uint64_t));
    if (!dictionary->traits || !dictionary->accepted || !dictionary->next_states) return OUT_OF_MEMORY;
    for (size_t n = 0, symbols = dictionary->layout->symbols; n < dictionary->automaton.count; n++) {
        dictionary->next_states[n] = coded_state(dictionary->automaton.items[n]);
        dictionary->accepted[n / symbols] |= dictionary->automaton.items[n] ? symbol_trait(n % symbols) : 0;
    }
    for (size_t n = 0; n < dictionary->class_count; n++) {
        const Class *class = &dictionary->classes[n];
        dictionary->traits[n] = traits_of(class);
        if (class->flags & EMPTY) dictionary->empty_needs |= class->needs;
        if (class->flags & EMPTY && class->offers & dictionary->classes[dictionary->layout->end_class].needs)
            dictionary->closing_needs |= class->needs;
    }
    for (size_t row = 0, page = 0; page < HANJA_PAGES; dictionary->hanja_pages[page++] = (uint32_t)row)
        while (row < dictionary->hanja.count && dictionary->hanja.items[row].characters[0] < page * HANJA_PAGE) row++;
    READ(dictionary->word_slots, "shortcut word slots");
    dictionary->word_records = read_span(read, file, "shortcut words");
    READ(dictionary->tail_sets, "shortcut tail sets");
    READ(dictionary->exceptions, "shortcut exceptions");
    if (dictionary->tail_sets.count != TAIL_SETS || dictionary->exceptions.count != 1 << FILTER_BITS)
        dictionary->tail_sets.count = 0;
    const void *tails = read(file, "shortcut tail texts", &size);
    memcpy(dictionary->tails, tails, size = MIN(size, sizeof dictionary->tails));
    /* Of two tails for one bucket, the commoner has it. */
    for (size_t n = size / sizeof *dictionary->tails; n--;)
        dictionary->tail_numbers[tail_bucket(dictionary->tails[n])] = (uint8_t)n;
    enum Failure failure = load_program(&dictionary->program, read_span(read, file, "local grammars"));
    if (failure) return failure;
    Span strings[] = {read_span(read, file, "strings"), read_span(read, file, "local grammar words"),
                      read_span(read, file, "overlay strings")};
    failure = load_strings(&dictionary->strings, strings, 3);
    return failure ? failure : add_plain_twin(dictionary);
}

void close_dictionary(Dictionary *dictionary) {
    free(dictionary->plain);
    free(dictionary->classes);
    free(dictionary->accepted);
    free(dictionary->next_states);
    free(dictionary->traits);
    free(dictionary->split_connections);
    free_program(&dictionary->program);
    free_strings(&dictionary->strings);
}
