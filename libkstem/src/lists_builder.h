/* What the readers of the three lists share. A bad line returns false; only a lack of memory jumps out. */
#ifndef KSTEM_LISTS_BUILDER_H
#define KSTEM_LISTS_BUILDER_H

#include "helping.h"
#include "lists.h"

enum { LONGEST_ENTRY = 100, DICTIONARY_ENDING = 0xB2E4 /* 다 */ };
enum Tag { NO_TAG, NOUN_TAG, PROPER_NOUN_TAG, PREDICATE_TAG, ADVERB_TAG, UNSUPPORTED_TAG };

/* Code points as the user wrote them. */
typedef struct {
    const uint32_t *at;
    size_t length;
} Raw;

/* Of records with one key, the values are joined in their order; of names, the first stands. */
typedef struct {
    enum Table table;
    Span key, value;
    size_t order;
} Record;

typedef struct {
    Span form, split; /* the parts have one space between each two */
    bool is_proper, is_whole;
    size_t order;
} Noun;

typedef struct {
    Span entries, targets; /* with a tab after each */
    size_t line;
} SynonymRule;

typedef struct {
    Scratch *arena;  /* holds every text until the end, and has the exit */
    Scratch *reader; /* reads entries into tokens */
    Dictionary *dictionary;
    Overlay *overlay;
    Options options;
    Span standards, tags; /* sections of sorted lines */
    /* The list that is being read */
    const char *name;
    ListText list;
    size_t at, line_number;
    BUFFER(uint32_t) line, cell;
    BUFFER(Span) cells, words;
    /* What is made of the lists */
    BUFFER(uint16_t) value, rule_pool;
    BUFFER(Noun) nouns;
    BUFFER(SynonymRule) rules;
    BUFFER(Record) records;
} Builder;

bool add_user_words(Builder *builder, ListText list);
bool add_stop_words(Builder *builder, ListText list);
bool add_synonym_rules(Builder *builder, ListText list);

/* From a line without its comment. The form is empty if the line gives no word. */
bool read_noun(Builder *builder, Raw line, Noun *noun);

/* ---- lists_lines.c ---- */

void begin_list(Builder *builder, const char *name, ListText list);

/* False at the end, and for a line that cannot be read, which sets the error. */
bool next_line(Builder *builder, Raw *line);

/* Set the error for the current line, and return false. `text` is quoted before the cause, unless it is empty. */
bool refuse(Builder *builder, Span text, const char *cause);

/* Move the error into the warning. */
void warn_of_skipped(Builder *builder, size_t count);

bool is_padding(uint32_t code);
bool starts_comment(Raw line, size_t at);
Raw without_comment(Raw line);
Raw unquoted(Raw cell);
bool check_not_json(Builder *builder, Raw line);

/* A tab, a comma or a semicolon. A line with one cell has a tab. */
uint32_t delimiter_of(Raw line);

/* Fill `cells` with the line's in normal form, less any empty ones at the end. */
void split_cells(Builder *builder, Raw line, bool are_quoted);

/* ---- lists_texts.c ---- */

/* As the tokenizer will see it, with one space for any white space inside. */
Span normal_form(Builder *builder, Raw text);
Span without_spaces(Builder *builder, Span text);
Span without_gaps(Builder *builder, Span form);

/* Its reading, if it is all Hanja. */
Span with_hanja_read(Builder *builder, Span word);

/* The text before the next delimiter, which `rest` moves past. */
Span next_piece(Span *rest, uint16_t delimiter);
size_t count_of(Span text, uint16_t character);
int compare_texts(Span a, Span b);
bool is_text(Span text, const char *utf8);
bool is_number(Span cell);
bool has_letter_or_digit(const Builder *builder, Span text);
bool check_entry(Builder *builder, Span entry);

/* What a term is folded into, with tabs between: as a noun first, then as any other word. */
Span standards_of(const Builder *builder, Span term);
enum Tag tag_of_cell(Builder *builder, Span cell);

/* Leaves the tokens in `reader`, until the next call. */
void read_entry(Builder *builder, const Dictionary *dictionary, Options options, Span entry);

void add_to_value(Builder *builder, Span numbers);
void add_sequence_to_value(Builder *builder, Span text);

/* Keep what `value` holds, and empty it. */
Span take_value(Builder *builder);
void add_record(Builder *builder, enum Table table, Span key, Span value, size_t order);
int compare_records(const void *one, const void *other);

/* Sort `words`, and keep each once. */
void keep_distinct_words(Builder *builder);

static inline bool is_dictionary_form(Span word) {
    return word.length && word.at[word.length - 1] == DICTIONARY_ENDING;
}
static inline Span text_between(Span text, size_t start, size_t end) { return (Span){text.at + start, end - start}; }

#define SORT(buffer, compare)                                                                                          \
    ((buffer).count ? qsort((buffer).items, (buffer).count, sizeof *(buffer).items, compare) : (void)0)
extern const Span NO_TEXT;

#endif
