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
    size_t taken = 0, buckets = costs->pairs.count;
    while (taken < buckets && costs->pairs.items[taken].key) taken++;
    return taken < buckets && !(buckets & (buckets - 1)) && costs->connections.count == links * links &&
           costs->syllables.count == SYLLABLES * GUESSES && costs->lengths.count == GUESSES * (LONGEST_GUESS + 1);
}

static bool is_sound(const Dictionary *dictionary) {
    const Layout *layout = dictionary->layout;
    size_t states = dictionary->final.count, classes = dictionary->listed_classes;
    bool sound = dictionary->automaton.count == states * layout->symbols && dictionary->slots.count >= 2 &&
                 dictionary->scripts.count == UINT16_MAX + 1 && dictionary->folds.count == UINT16_MAX + 1 &&
                 layout->end_class < classes && dictionary->class_count < ROW;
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

static bool find_bounds(Costs *costs, size_t links) {
    for (int guess = 0; guess < GUESSES; guess++) {
        costs->shortest[guess] = LONGEST_GUESS + 1;
        for (int length = 1; length <= LONGEST_GUESS; length++) {
            if (costs->lengths.items[guess * (LONGEST_GUESS + 1) + length] == NO_SUCH_LENGTH) continue;
            costs->shortest[guess] = MIN(costs->shortest[guess], length), costs->longest[guess] = length;
        }
    }
    int16_t *restrict least = costs->least_after = calloc(links + 1, sizeof *least);
    for (size_t later = 0; least && later < links; later++)
        for (size_t link = 0; link < links; link++) least[link] = MIN(least[link], costs->connections.items[later * links + link]);
    return least;
}

enum Failure open_dictionary(Dictionary *dictionary, SectionReader *read, void *file) {
    size_t size, layout_size;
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
    for (size_t n = 0; n < listed.count; n++) dictionary->empty_needs |= listed.items[n].flags & EMPTY ? listed.items[n].needs : 0;
    READ(dictionary->automaton, "automaton");
    READ(dictionary->final, "final");
    READ(dictionary->slots, "trie");
    READ(dictionary->entries, "entries");
    READ(dictionary->hanja, "hanja");
    READ(dictionary->scripts, "scripts");
    READ(dictionary->folds, "folds");
    READ(dictionary->mappings, "mappings");
    READ(dictionary->compositions, "compositions");
    dictionary->mapped = read_span(read, file, "mapped");
    dictionary->pool = read_span(read, file, "pool");
    dictionary->overlay_pool = read_span(read, file, "overlay pool");
    if (!is_sound(dictionary) || !read_costs(&dictionary->costs, dictionary->layout->links, "", read, file) ||
        !read_costs(&dictionary->split_costs, dictionary->layout->links, "split ", read, file))
        return DAMAGED;
    if (!find_bounds(&dictionary->costs, dictionary->layout->links) ||
        !find_bounds(&dictionary->split_costs, dictionary->layout->links))
        return OUT_OF_MEMORY;
    dictionary->slots.count--; /* the last only closes the entries of the one before */
    if (!(dictionary->accepted = calloc(dictionary->final.count + 1, sizeof(uint64_t)))) return OUT_OF_MEMORY;
    for (size_t n = 0, symbols = dictionary->layout->symbols; n < dictionary->automaton.count; n++)
        dictionary->accepted[n / symbols] |= (uint64_t)(dictionary->automaton.items[n] != 0) << n % symbols % 64;
    READ(dictionary->shortcuts, "shortcuts");
    READ(dictionary->tail_sets, "shortcut sets");
    if (dictionary->shortcuts.count != dictionary->entries.count || dictionary->tail_sets.count <= UINT8_MAX) dictionary->shortcuts.count = 0;
    Span strings[] = {read_span(read, file, "strings"), read_span(read, file, "overlay strings"), read_span(read, file, "shortcut tails")};
    return load_strings(&dictionary->strings, strings, 3);
}

void close_dictionary(Dictionary *dictionary) {
    free(dictionary->classes);
    free(dictionary->accepted);
    free(dictionary->costs.least_after);
    free(dictionary->split_costs.least_after);
    free_strings(&dictionary->strings);
}
