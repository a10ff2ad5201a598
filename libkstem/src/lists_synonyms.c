/* Synonyms in Solr's format: `a, b` and `a, b => c, d`. */
#include "lists_builder.h"
#include "utf8.h"

enum { MOST_SYNONYMS = 500, MOST_RULES_OF_AN_ENTRY = 20000, TERMS_IN_A_SEQUENCE = 128 /* even the longest fit */ };

/* The length of the first of the marks that stands at a place, or 0. A space follows each of them. */
static size_t mark_at(Raw line, size_t start, const char *marks) {
    size_t size = strlen(marks), length = 0;
    bool fits = true;
    for (size_t at = 0; at < size;) {
        uint32_t code = read_utf8(marks, size, &at);
        if (code == ' ' && fits) return length;
        fits = code == ' ' || (fits && start + length < line.length && line.at[start + length] == code);
        length = code == ' ' ? 0 : length + 1;
    }
    return 0;
}

static Raw current_cell(const Builder *builder) { return unquoted((Raw){builder->cell.items, builder->cell.count}); }

/* Move the cell into `words`. */
static bool end_entry(Builder *builder) {
    Span entry = normal_form(builder, current_cell(builder));
    builder->cell.count = 0;
    if (!entry.length) return true;
    *APPEND(builder->arena->exit, builder->words) = entry;
    return check_entry(builder, entry) &&
           (has_letter_or_digit(builder, entry) ||
            refuse(builder, entry, "has no letter or digit, so no search could find it"));
}

static bool end_side(Builder *builder, Span *side) {
    if (!end_entry(builder)) return false;
    keep_distinct_words(builder);
    if (!builder->words.count || builder->words.count > MOST_SYNONYMS)
        return refuse(builder, NO_TEXT, "expected 1 to 500 entries on each side of =>, with commas between");
    for (size_t n = 0; n < builder->words.count; n++)
        add_to_value(builder, builder->words.items[n]), *APPEND(builder->arena->exit, builder->value) = '\t';
    builder->words.count = 0;
    return *side = take_value(builder), true;
}

/* A backslash keeps the next character from dividing anything. */
static bool read_rule(Builder *builder, Raw line, SynonymRule *rule) {
    for (size_t at = 0, length; at < line.length; at += length) {
        if ((length = mark_at(line, at, "=> -> → "))) {
            if (rule->entries.length) return refuse(builder, NO_TEXT, "a rule has one => at most");
            if (!end_side(builder, &rule->entries)) return false;
        } else if ((length = mark_at(line, at, "<=> <-> , \t ; = ， ； 、 ↔ "))) {
            if (!end_entry(builder)) return false;
        } else {
            bool may_be_hashtag = at + 1 < line.length && !is_padding(line.at[at + 1]);
            if (starts_comment(line, at) && !(may_be_hashtag && !current_cell(builder).length)) break;
            length = 1 + (line.at[at] == '\\' && at + 1 < line.length);
            *APPEND(builder->arena->exit, builder->cell) = line.at[at + length - 1];
        }
    }
    if (!end_side(builder, &rule->targets)) return false;
    if (!rule->entries.length) rule->entries = rule->targets;
    return true;
}

static bool is_blank_or_comment(Raw line) {
    size_t at = line.length && line.at[0] == '"';
    if (at < line.length && line.at[at] == '#') return true;
    while (at < line.length && (is_padding(line.at[at]) || mark_at(line, at, ", ; \" "))) at++;
    return at == line.length;
}

static bool read_rules(Builder *builder) {
    size_t skipped = 0, first_skipped = 0;
    RESERVE(builder->arena->exit, builder->cell, 1);
    builder->words.count = 0;
    for (Raw line; next_line(builder, &line);) {
        SynonymRule rule = {NO_TEXT, NO_TEXT, builder->line_number};
        if (is_blank_or_comment(line)) continue;
        if (!check_not_json(builder, line) || !read_rule(builder, line, &rule)) return false;
        if (rule.entries.at != rule.targets.at || count_of(rule.entries, '\t') > 1)
            *APPEND(builder->arena->exit, builder->rules) = rule;
        else if (!skipped++) first_skipped = rule.line;
    }
    if (builder->overlay->error[0]) return false;
    builder->line_number = first_skipped;
    refuse(builder, NO_TEXT, "a rule needs two entries, with a comma between");
    return warn_of_skipped(builder, skipped), true;
}

static int compare_rules(const void *one, const void *other) {
    const SynonymRule *a = one, *b = other;
    int order = compare_texts(a->entries, b->entries);
    return order ? order : compare_texts(a->targets, b->targets);
}

/* Leaves what a query requires in the reader. Returns whether that is a noun: no predicate, and no particle taken off.
 */
static bool read_as_query(Builder *builder, const Dictionary *dictionary, Span entry) {
    Options options = builder->options;
    options.mode = QUERY_MODE;
    read_entry(builder, dictionary, options, entry);
    const Token *tokens = builder->reader->tokens.items;
    size_t count = builder->reader->tokens.count;
    for (size_t n = 0; n < count; n++)
        if (tokens[n].kind == PREDICATE_TERM) return false;
    return count && builder->reader->text.scripts.items[tokens[count - 1].end] != HANGUL;
}

static void keep_read_terms(Builder *builder) {
    for (size_t n = 0; n < builder->reader->tokens.count; n++) {
        Span text = builder->reader->tokens.items[n].text;
        text = kept_text(builder->arena, text.at, text.length);
        *APPEND(builder->arena->exit, builder->words) = text;
    }
}

/* After a number, a query may read an entry in another way. Its own terms are in `words` from `first` on. */
static void keep_counted_terms(Builder *builder, Span entry, size_t first) {
    static const uint16_t number = '7', mark = AFTER_NUMBER_MARK;
    const size_t end = builder->words.count;
    if (entry.at[0] >= '0' && entry.at[0] <= '9') return;
    read_as_query(builder, builder->dictionary, joined_text(builder->arena, (Span){&number, 1}, entry));
    for (size_t n = 0; n < builder->reader->tokens.count; n++) {
        Span text = builder->reader->tokens.items[n].text;
        size_t own = first;
        text = text_between(text, text.length && text.at[0] == number, text.length);
        while (own < end && !same_text(builder->words.items[own], text)) own++;
        if (own < end || !text.length) continue;
        text = joined_text(builder->arena, (Span){&mark, 1}, text);
        *APPEND(builder->arena->exit, builder->words) = text;
    }
}

/* A rule's terms are stored once. Returns the references to them, which each of its keys holds. */
static Span add_targets(Builder *builder, Span targets, bool *has_noun) {
    const Dictionary *dictionary = builder->dictionary;
    builder->words.count = 0;
    while (targets.length) {
        Span target = next_piece(&targets, '\t');
        size_t first = builder->words.count;
        *has_noun |= read_as_query(builder, dictionary, target);
        keep_read_terms(builder);
        keep_counted_terms(builder, target, first);
        if (dictionary->plain && !look_up(&dictionary->strings, WHOLE_WORDS, without_spaces(builder, target)) &&
            read_as_query(builder, dictionary->plain, target))
            keep_read_terms(builder);
    }
    keep_distinct_words(builder);
    for (size_t n = 0, start = 0; n < builder->words.count; n++) {
        if (n % TERMS_IN_A_SEQUENCE == 0) {
            size_t offset = builder->overlay->pool.count + (start = builder->rule_pool.count);
            const uint16_t reference[] = {(uint16_t)offset, (uint16_t)(offset >> 16)};
            add_to_value(builder, (Span){reference, 2});
            *APPEND(builder->arena->exit, builder->rule_pool) = 0;
        }
        Span term = builder->words.items[n];
        *APPEND(builder->arena->exit, builder->rule_pool) = (uint16_t)term.length;
        for (size_t at = 0; at < term.length; at++) *APPEND(builder->arena->exit, builder->rule_pool) = term.at[at];
        builder->rule_pool.items[start] += (uint16_t)(1 + term.length);
    }
    return take_value(builder);
}

/* Leaves them in `words`. */
static void find_keys(Builder *builder, Span entries, bool has_noun) {
    builder->words.count = 0;
    while (entries.length) {
        Span entry = next_piece(&entries, '\t'), written = without_gaps(builder, entry);
        *APPEND(builder->arena->exit, builder->words) = written;
        bool is_noun = read_as_query(builder, builder->dictionary, entry);
        /* Among nouns, an entry is no inflected form, unless it is a dictionary form. */
        if (!builder->reader->tokens.count || (has_noun && !is_noun && !is_dictionary_form(entry))) continue;
        for (int is_spaced = 0; is_spaced < 2; is_spaced++) {
            for (size_t n = 0; n < builder->reader->tokens.count; n++) {
                if (n && is_spaced) *APPEND(builder->arena->exit, builder->value) = ' ';
                add_to_value(builder, builder->reader->tokens.items[n].text);
            }
            Span key = take_value(builder);
            *APPEND(builder->arena->exit, builder->words) = key;
        }
    }
    keep_distinct_words(builder);
}

static void add_rule(Builder *builder, const SynonymRule *rule, size_t order) {
    bool has_noun = false;
    Span references = add_targets(builder, rule->targets, &has_noun);
    for (Span rest = rule->entries; rest.length && !has_noun;)
        has_noun = read_as_query(builder, builder->dictionary, next_piece(&rest, '\t'));
    find_keys(builder, rule->entries, has_noun);
    for (size_t n = 0; n < builder->words.count; n++)
        add_record(builder, SYNONYMS, builder->words.items[n], references, order);
}

/* The records of synonyms have their rules' numbers for an order. */
static bool check_shared_keys(Builder *builder) {
    const Record *records = builder->records.items;
    SORT(builder->records, compare_records);
    for (size_t n = MOST_RULES_OF_AN_ENTRY; n < builder->records.count; n++) {
        if (!same_text(records[n].key, records[n - MOST_RULES_OF_AN_ENTRY].key)) continue;
        builder->line_number = builder->rules.items[records[n].order].line;
        return refuse(builder, records[n].key, "is in more than 20,000 rules");
    }
    return true;
}

bool add_synonym_rules(Builder *builder, ListText list) {
    begin_list(builder, "synonyms", list);
    if (!read_rules(builder)) return false;
    SORT(builder->rules, compare_rules);
    for (size_t n = 0; n < builder->rules.count; n++)
        if (!n || compare_rules(&builder->rules.items[n - 1], &builder->rules.items[n]))
            add_rule(builder, &builder->rules.items[n], n);
    return check_shared_keys(builder);
}
