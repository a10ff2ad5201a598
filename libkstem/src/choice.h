/* Choosing one reading: a user's entry, else an LD row, else the lowest cost. The twin of _engine/choice.py. */
#ifndef KSTEM_CHOICE_H
#define KSTEM_CHOICE_H

#include "scratch.h"

enum Reason { BY_COST, BY_ROW, BY_USER };

/* A run of Hangul as units. */
typedef struct {
    size_t offset; /* in the text */
    Span units;
    uint16_t buffer[MOST_UNITS + 1];
    uint8_t begun[MOST_UNITS + 2]; /* how many syllables have begun before each unit */
} Word;

void set_word(Word *word, Span syllables, size_t offset);

/* The cheapest path through a viterbi's open lattice; no steps if there is none. */
void read_cheapest(Scratch *scratch, Viterbi *viterbi, enum Rule rule, Reading *reading);

typedef struct {
    Span readings, pool;
} Row;

/* Take the next reading off an LD row for a run of `length` units. False at its end. */
bool next_reading(Row *row, size_t length, Reading *reading);

typedef struct {
    enum Reason reason;
    bool is_settled; /* by a person: it has no rivals */
    Row row;         /* the readings that the run's LD row leaves open */
    Reading reading;
} Choice;

void choose(Scratch *scratch, Span units, enum Rule rule, Choice *choice);

/* The parts of a noun. Returns whether they are the path of a search that no user's entry won. */
bool split(Scratch *scratch, Span units, bool may_search, Reading *reading);

/* The cheapest noun among some entries, or NULL. */
const Entry *listed_noun(const Scratch *scratch, Entries entries);

static inline bool is_all_hangul(Span text) {
    for (size_t n = 0; n < text.length; n++)
        if (!is_syllable(text.at[n])) return false;
    return text.length;
}

/* For one syllable or more. */
static inline bool is_listed(const Scratch *scratch, Span syllables) {
    size_t slot = 0;
    for (size_t n = 0; n < syllables.length; n++)
        if (!(slot = slot_after_syllable(scratch->dictionary, slot, syllables.at[n]))) return false;
    return listed_noun(scratch, entries_at(scratch->dictionary, slot));
}

static inline bool is_listed_text(const Scratch *scratch, Span text) {
    return is_all_hangul(text) && is_listed(scratch, text);
}

/* How much cheaper the choice is than the best reading with another basic form. False if none is near. */
bool find_lead(Scratch *scratch, enum Rule rule, const Reading *choice, int64_t margin, int64_t *lead);

/* Where the nominal steps from `first` on end, if there is a noun among them; else `first`. */
static inline int end_of_noun(const Reading *reading, int first) {
    bool has_noun = false;
    int end = first;
    for (; end < reading->count && reading->steps[end].role <= BOUND; end++)
        has_noun |= reading->steps[end].role == NOUN;
    return has_noun ? end : first;
}

static inline int length_of(const Step *steps, int count) {
    int length = 0;
    while (count--) length += steps[count].length;
    return length;
}

typedef struct {
    int views, start, end;
    Span text;
} Form;

/* The forms of a step inside a noun. */
static inline Span forms_of(const Step *step, bool gives_term) {
    static const uint16_t as_written[] = {OLD_VIEW | WRITTEN_VIEW | FOLDED_VIEW, 0};
    return step->role == NOUN && step->forms.length ? step->forms : (Span){as_written, gives_term ? 2 : 0};
}

/* Take the next form off those of a step of `length` units. False at their end. */
static inline bool next_form(Span *forms, int length, Form *form) {
    if (forms->length < 2 || forms->length - 2 < (size_t)(forms->at[0] >> 8)) return false;
    const uint16_t *at = forms->at;
    *form = (Form){at[0] & 0xFF, at[1] & 0xFF, at[1] >> 8 ? at[1] >> 8 : length, {at + 2, at[0] >> 8}};
    *forms = (Span){at + 2 + form->text.length, forms->length - 2 - form->text.length};
    return form->start < form->end && form->end <= length;
}

/* The text that a step has in a view; empty if it is as written. */
static inline Span text_in_view(const Step *step, enum View view) {
    Form form;
    for (Span forms = step->forms; next_form(&forms, step->length, &form);)
        if (form.views & view) return form.text;
    return (Span){step->forms.at, 0};
}

#endif
