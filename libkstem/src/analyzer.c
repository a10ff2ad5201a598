#include "analyzer.h"

#include "container.h"
#include "options.h"

/* FNV-1a. Hosts store fingerprints, so what goes into one must never change. */
static uint64_t hashed(uint64_t hash, const void *bytes, size_t size) {
    for (size_t n = 0; n < size; n++) hash = (hash ^ ((const uint8_t *)bytes)[n]) * 0x100000001B3;
    return (hash ^ size) * 0x100000001B3;
}

static void set_fingerprint(kstem_analyzer *analyzer, SectionReader *read, void *file) {
    static const char *const sections[] = {"digest", "overlay classes", "overlay strings", "overlay pool"};
    const Options *options = &analyzer->options;
    const uint8_t chosen[] = {options->compounds, options->view, options->predicates, options->bigrams};
    uint64_t hash = hashed(0xCBF29CE484222325, chosen, sizeof chosen);
    for (size_t n = 0, size; n < sizeof sections / sizeof *sections; n++) {
        const void *bytes = read(file, sections[n], &size);
        hash = hashed(hash, bytes, size);
    }
    for (int n = FINGERPRINT_LENGTH; n--; hash >>= 4) analyzer->fingerprint[n] = "0123456789abcdef"[hash & 0xF];
}

static ListText list_text(const Settings *settings, enum List list) {
    return (ListText){settings->lists[list].text, settings->lists[list].length};
}

static kstem_status open_tables(kstem_analyzer *analyzer, SectionReader *read, void *file, const Settings *settings,
                                kstem_error *error) {
    Overlay *overlay = &analyzer->overlay;
    const Lists lists = {list_text(settings, USER_WORD_LIST), list_text(settings, STOP_WORD_LIST),
                         list_text(settings, SYNONYM_LIST)};
    enum Failure failure = open_with_lists(&analyzer->dictionary, read, file, &lists, analyzer->options, overlay);
    if (overlay->error[0]) return report_error(error, KSTEM_INVALID, "%s", overlay->error);
    if (!failure) set_fingerprint(analyzer, read_with_overlay, overlay);
    return report_failure(error, failure);
}

kstem_status new_analyzer(SectionReader *read, void *file, const kstem_option *options, size_t count,
                          kstem_analyzer **result, kstem_error *error) {
    Settings settings;
    kstem_analyzer *analyzer = calloc(1, sizeof *analyzer);
    *result = NULL;
    if (!analyzer) return report_failure(error, OUT_OF_MEMORY);
    kstem_status status = read_settings(options, count, &settings, error);
    analyzer->options = settings.options, analyzer->cache_size = settings.cache_size;
    if (!status) status = open_tables(analyzer, read, file, &settings, error);
    free_settings(&settings);
    if (status) kstem_free_analyzer(analyzer);
    else *result = analyzer;
    return status;
}

kstem_status kstem_new_analyzer(const kstem_dictionary *dictionary, const kstem_option *options, size_t count,
                                kstem_analyzer **analyzer, kstem_error *error) {
    if (!dictionary) return *analyzer = NULL, report_error(error, KSTEM_INVALID, "an analyzer needs a dictionary");
    return new_analyzer(find_section, (void *)dictionary, options, count, analyzer, error);
}

const char *kstem_fingerprint(const kstem_analyzer *analyzer) { return analyzer->fingerprint; }

const char *kstem_warning(const kstem_analyzer *analyzer) { return analyzer->overlay.warning; }

void kstem_free_analyzer(kstem_analyzer *analyzer) {
    if (!analyzer) return;
    close_dictionary(&analyzer->dictionary);
    free_overlay(&analyzer->overlay);
    free(analyzer);
}

bool prepare_scratch(Scratch *scratch, const kstem_analyzer *analyzer, enum Mode mode, size_t length) {
    const bool is_old = analyzer->options.is_old;
    if (length >= scratch->source.capacity) {
        size_t capacity = length + length / 8 + 256;
        free(scratch->source.items);
        scratch->source.items = length < INT32_MAX / 4 ? malloc(capacity * sizeof *scratch->source.items) : NULL;
        scratch->source.capacity = scratch->source.items ? capacity : 0;
    }
    scratch->dictionary = &analyzer->dictionary;
    scratch->options = analyzer->options;
    scratch->options.mode = is_old ? TERMS_MODE : mode;
    if (mode == BASIC_MODE) scratch->options = (Options){mode, WHOLE, BASIC_VIEW, true, false, is_old};
    return scratch->source.items;
}
