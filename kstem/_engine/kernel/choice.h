/* Choosing one reading: a user's entry, else an LD row, else the lowest cost. The twin of ../choice.py. */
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

/* The nouns of a reading BY_ROW are already split. */
enum Reason choose(Scratch *scratch, Span units, enum Rule rule, Reading *reading);

void split(Scratch *scratch, Span units, Reading *reading);

/* How much cheaper the choice is than the best reading with another basic form. False if none is near. */
bool find_lead(Scratch *scratch, enum Rule rule, const Reading *choice, int64_t margin, int64_t *lead);

/* Where the nominal steps from `first` on end, if there is a noun among them; else `first`. */
static inline int end_of_noun(const Reading *reading, int first) {
    bool has_noun = false;
    int end = first;
    for (; end < reading->count && reading->steps[end].role <= BOUND; end++) has_noun |= reading->steps[end].role == NOUN;
    return has_noun ? end : first;
}

typedef struct { uint8_t views, start, end; Span text; } Form;

/* Take the next form off a step's. False at their end. */
static inline bool next_form(Span *forms, Form *form) {
    if (forms->length < 2 || forms->length - 2 < (size_t)(forms->at[0] >> 8)) return false;
    const uint16_t *at = forms->at;
    *form = (Form){at[0] & 0xFF, at[1] & 0xFF, at[1] >> 8, {at + 2, at[0] >> 8}};
    *forms = (Span){at + 2 + form->text.length, forms->length - 2 - form->text.length};
    return true;
}

/* The text that a step has in a view; empty if it is as written. */
static inline Span text_in_view(const Step *step, enum View view) {
    Form form;
    for (Span forms = step->forms; next_form(&forms, &form);)
        if (form.views & view) return form.text;
    return (Span){step->forms.at, 0};
}

#endif
