#include "terms.h"

#include "additions.h"
#include "hangul.h"

enum { BIGRAM_MARK = '_', SHORTEST_SPLIT_NAME = 4 };
static const Span AS_WRITTEN = {NULL, 0};

/* The token for some units of a word: with a given text, or else as they are written. */
static Token token_of(Scratch *scratch, const Word *word, int start, int end, enum Kind kind, Span text) {
    uint32_t first = word->begun[start + 1] - 1, last = word->begun[end];
    if (!text.length) {
        uint16_t *syllables = new_text(scratch, last - first);
        text = (Span){syllables, write_syllables((Span){word->units.at + start, end - start}, syllables)};
    }
    return (Token){text, (uint32_t)word->offset + first, (uint32_t)word->offset + last, (uint8_t)kind, REQUIRED};
}

Token written_token(Scratch *scratch, const Word *word, int start, int end) {
    return token_of(scratch, word, start, end, NOUN_TERM, AS_WRITTEN);
}

static void add_bigram(Scratch *scratch, uint16_t first, uint16_t second, size_t start, size_t end) {
    add_token(scratch, kept_text(scratch, (uint16_t[]){BIGRAM_MARK, first, second}, 3), start, end, BIGRAM_TERM);
}

/* A term's first syllable, paired with the boundary before it. */
static void add_opening_pair(Scratch *scratch, Token term) {
    if (scratch->options.bigrams && term.text.length)
        add_bigram(scratch, BIGRAM_MARK, term.text.at[0], term.start, term.start + 1);
}

static Token glued(Scratch *scratch, Token first, Token second) {
    return (Token){joined_text(scratch, first.text, second.text), first.start, second.end, second.kind, REQUIRED};
}

static void add_inner(Scratch *scratch, Token inner) {
    if (inner.text.length > 1) add_addition(scratch, inner, 0);
}

static void add_forms(Scratch *scratch, const Word *word, int at, const Step *step, Span forms, int views,
                      size_t shortest) {
    for (Form form; next_form(&forms, step->length, &form);) {
        if (!(form.views & views)) continue;
        Token token = token_of(scratch, word, at + form.start, at + form.end, NOUN_TERM, form.text);
        if (token.text.length >= shortest) add_addition(scratch, token, 0);
    }
}

static bool has_view(const Step *step, int view) {
    Form form;
    for (Span forms = step->forms; next_form(&forms, step->length, &form);)
        if (form.views & view) return true;
    return false;
}

/* An affix that people also write apart has a form to add: 김 대리, 선릉 역. */
static void add_free_affix(Scratch *scratch, const Word *word, int at, const Step *step) {
    if (step->role == PREFIX || step->role == SUFFIX)
        add_forms(scratch, word, at, step, step->forms, scratch->options.view << ADDED_SHIFT, 1);
}

static const Class *class_of(const Scratch *scratch, const Node *node) {
    return &scratch->dictionary->classes[node->edge.class_number];
}

static bool is_listed_noun(const Scratch *scratch, const Node *node) {
    return node->edge.source == LISTED_EDGE && class_of(scratch, node)->role == NOUN &&
           node->edge.start < node->edge.end;
}

static void add_if_long(Scratch *scratch, const Word *word, int start, int end) {
    if (word->begun[end] - word->begun[start] > LONGEST_UNSPLIT)
        add_addition(scratch, token_of(scratch, word, start, end, NOUN_TERM, AS_WRITTEN), 0);
}

/* What else a near node may stand for, in a noun of `length` units from `at`: a name inside a longer
 * one, a noun with its affix, or the second of just two nouns. */
static void add_near_part(Scratch *scratch, const Word *word, int at, const Node *node, int length, uint32_t *names) {
    const Node *nodes = scratch->noun.nodes.items, *before = &nodes[node->previous];
    const Class *class = class_of(scratch, node), *earlier = class_of(scratch, before);
    int start = node->edge.start, end = node->edge.end, opening = start ? before->edge.start : 0;
    if (start == end || earlier->flags & GUESSED) return;
    if (class->flags & GUESSED) {
        if (earlier->flags & NEGATING || end - start == length) return;
        add_if_long(scratch, word, at + start, at + end);
        if (word->begun[at + end] - word->begun[at + start] >= SHORTEST_SPLIT_NAME) names[start] |= 1u << (end - start);
        return;
    }
    if (!start || class_of(scratch, &nodes[before->previous])->flags & NEGATING) return;
    bool has_affix = (earlier->role == PREFIX && class->role == NOUN) ||
                     (earlier->role == NOUN && class->role == SUFFIX && class->flags & INDEXED);
    if (has_affix && end - opening < length) add_if_long(scratch, word, at + opening, at + end);
    if (end - opening < length || !is_listed_noun(scratch, before) || !is_listed_noun(scratch, node)) return;
    if (word->begun[at + end] - word->begun[at + start] < 2) return; /* that is rather a suffix */
    Step steps[] = {step_of(&scratch->noun, before), step_of(&scratch->noun, node)};
    for (int n = 0; n < 2; n++)
        add_forms(scratch, word, at + n * start, &steps[n], forms_of(&steps[n], true), scratch->options.view, 1);
}

/* The listed nouns on the near paths of the last split, whose noun is in units `at` to `end`. */
static void add_rival_parts(Scratch *scratch, const Word *word, int at, int end) {
    Viterbi *viterbi = &scratch->noun;
    int margin = scratch->dictionary->parameters->part_margin,
        wider = scratch->dictionary->switches[SWITCH_INNER_PARTS];
    uint32_t names[MOST_UNITS]; /* by the unit where each long guess starts, a bit for its length */
    memset(names, 0, (size_t)(end - at) * sizeof *names);
    find_near(scratch->exit, viterbi, MAX(margin, wider));
    for (size_t n = 0; n < viterbi->near.count; n++) {
        const Node *node = &viterbi->nodes.items[viterbi->near.items[n]];
        int64_t slack = slack_of(viterbi, viterbi->near.items[n]);
        if (wider && slack <= wider) add_near_part(scratch, word, at, node, end - at, names);
        if (slack > margin || class_of(scratch, &viterbi->nodes.items[node->previous])->flags & NEGATING) continue;
        Step step = step_of(viterbi, node);
        if (is_listed_noun(scratch, node))
            add_forms(scratch, word, at + node->edge.start, &step, forms_of(&step, true), scratch->options.view, 2);
        else if (wider) add_free_affix(scratch, word, at + node->edge.start, &step);
    }
    /* A query may split such a name. These searches replace the one above. */
    Token parts[MOST_UNITS];
    for (int start = at; start < end; start++)
        for (int units = 1; names[start - at] >> units; units++)
            if (names[start - at] >> units & 1)
                for (int count = noun_terms(scratch, word, start, start + units, parts); count--;)
                    add_addition(scratch, parts[count], 0);
}

typedef struct {
    Token *terms;
    int count;
    bool adds, with_whole;
} Parts;

/* A prefix goes on the term after it, and a suffix on the one before. The index also gets what they are on. */
static void find_parts(Scratch *scratch, const Word *word, int at, const Step *steps, int count, Parts *parts) {
    const Options *options = &scratch->options;
    int prefix_start = NONE, covered = at, limit = at + length_of(steps, count);
    bool is_negated = false, has_syllables = scratch->dictionary->switches[SWITCH_INNER_PARTS];
    for (const Step *step = steps; step < steps + count; at += step++->length) {
        if (!step->length) continue;
        if (parts->adds && has_syllables) add_free_affix(scratch, word, at, step);
        if (step->role == PREFIX && at + step->length < limit) {
            prefix_start = prefix_start == NONE ? at : prefix_start;
            is_negated |= step->flags & NEGATING;
            continue;
        }
        bool is_suffix = step->role == SUFFIX || step->role == PREFIX;
        bool follows_syllable = parts->count && parts->terms[parts->count - 1].text.length == 1; /* 법-적 */
        bool is_glued = step->flags & INDEXED || (follows_syllable && has_view(step, options->view));
        if (is_suffix && is_glued && !options->is_old && prefix_start == NONE && parts->count && covered == at) {
            Token *last = &parts->terms[parts->count - 1];
            if (parts->adds) add_inner(scratch, *last);
            *last =
                glued(scratch, *last, token_of(scratch, word, at, covered = at + step->length, NOUN_TERM, AS_WRITTEN));
            continue;
        }
        Span forms = forms_of(step, step->flags & INDEXED || prefix_start != NONE);
        for (Form form; next_form(&forms, step->length, &form);) {
            bool is_added = parts->adds && !is_negated && form.views & options->view << ADDED_SHIFT;
            bool is_term = form.views & options->view && at + form.start >= covered;
            parts->with_whole |= form.views & WITH_WHOLE;
            if (!is_added && !is_term) continue;
            Token term = token_of(scratch, word, at + form.start, at + form.end, NOUN_TERM, form.text);
            if (!is_term && has_syllables) add_addition(scratch, term, 0);
            else if (!is_term || (prefix_start != NONE && parts->adds && !is_negated)) add_inner(scratch, term);
            if (!is_term) continue;
            if (prefix_start != NONE)
                term = glued(scratch, token_of(scratch, word, prefix_start, at, NOUN_TERM, AS_WRITTEN), term);
            parts->terms[parts->count++] = term;
            prefix_start = NONE, covered = at + form.end;
        }
        is_negated = false;
    }
}

static void find_terms(Scratch *scratch, const Word *word, int start, int end, const Step *steps, int count,
                       Parts *parts) {
    Reading reading;
    Span text = AS_WRITTEN;
    bool is_whole = scratch->options.compounds == WHOLE, is_searched = false;
    if (!steps && (!is_whole || scratch->options.view == FOLDED_VIEW)) {
        is_searched = split(scratch, (Span){word->units.at + start, end - start}, !is_whole, &reading);
        steps = reading.steps, count = reading.count;
    }
    if (!is_whole) find_parts(scratch, word, start, steps, count, parts);
    if (is_searched && parts->adds) add_rival_parts(scratch, word, start, end);
    Span forms = is_whole && steps ? forms_of(steps, false) : AS_WRITTEN;
    for (Form form; next_form(&forms, forms.length ? steps->length : 0, &form);)
        if (form.views & scratch->options.view & FOLDED_VIEW && form.end - form.start == end - start) text = form.text;
    if (!parts->count) parts->terms[parts->count++] = token_of(scratch, word, start, end, NOUN_TERM, text);
}

int noun_terms(Scratch *scratch, const Word *word, int start, int end, Token *terms) {
    Parts parts = {terms, 0, false, false};
    find_terms(scratch, word, start, end, NULL, 0, &parts);
    return parts.count;
}

void add_noun(Scratch *scratch, const Word *word, int start, int end, const Step *steps, int count) {
    const Options *options = &scratch->options;
    Token terms[MOST_UNITS], whole = {0};
    Parts parts = {terms, 0, options->mode == INDEX_MODE, options->compounds == BOTH};
    find_terms(scratch, word, start, end, steps, count, &parts);
    if (parts.with_whole || options->bigrams) whole = token_of(scratch, word, start, end, NOUN_TERM, AS_WRITTEN);
    size_t paired = 0;
    for (int n = 0; n < parts.count; n++) {
        *APPEND(scratch->exit, scratch->tokens) = terms[n];
        if (!n && parts.with_whole && (terms[0].start != whole.start || terms[0].end != whole.end))
            add_token(scratch, whole.text, whole.start, whole.end, COMPOUND_TERM);
        add_opening_pair(scratch, terms[n]);
        /* Each pair follows the last term that starts no later than it does. */
        for (; options->bigrams && paired + 1 < whole.text.length; paired++) {
            size_t at = whole.start + paired;
            if (n + 1 < parts.count && at >= terms[n + 1].start) break;
            add_bigram(scratch, whole.text.at[paired], whole.text.at[paired + 1], at, at + 2);
        }
    }
}

bool other_term(Scratch *scratch, const Word *word, int at, const Step *step, Token *term) {
    const Options *options = &scratch->options;
    enum Kind kind = step->role == PREDICATE ? PREDICATE_TERM : step->role == ADVERB ? ADVERB_TERM : OTHER_TERM;
    bool is_wanted =
        (step->flags & INDEXED || options->mode == BASIC_MODE) && (options->predicates || kind == OTHER_TERM);
    if (!is_wanted || step->role >= ENDING || !step->length) return false;
    *term = token_of(scratch, word, at, at + step->length, kind, text_in_view(step, options->view));
    return true;
}

/* 재미 and 있는 make 재미있다. Returns the number of that token, or SIZE_MAX if no noun's term ends there. */
static size_t join_to_noun(Scratch *scratch, const Word *word, int at, const Step *step, size_t first) {
    Token lemma =
        token_of(scratch, word, at, at + step->length, PREDICATE_TERM, text_in_view(step, scratch->options.view));
    if (!at) add_addition(scratch, lemma, HIDDEN); /* for a noun before the space */
    for (size_t n = scratch->tokens.count; n-- > first;) {
        Token *noun = &scratch->tokens.items[n];
        if (noun->kind != NOUN_TERM || noun->end != lemma.start) continue;
        add_addition(scratch, *noun, 0);
        if (step->flags & INDEXED) add_addition(scratch, lemma, 0);
        *noun = glued(scratch, *noun, lemma);
        return n;
    }
    return SIZE_MAX;
}

void add_terms(Scratch *scratch, const Word *word, const Reading *reading, bool is_split) {
    const Options *options = &scratch->options;
    bool joins = options->predicates && !options->is_old && options->mode != BASIC_MODE;
    size_t first = scratch->tokens.count, predicate = SIZE_MAX; /* the token whose endings are being read */
    for (int n = 0, at = 0; n < reading->count;) {
        const Step *step = &reading->steps[n];
        int last = end_of_noun(reading, n), end = at + length_of(step, MAX(last - n, 1));
        Token term;
        if (last > n && end > at) {
            bool has_parts = is_split || (last == n + 1 && step->flags & WHOLE_STEM);
            add_noun(scratch, word, at, end, has_parts ? step : NULL, last - n);
            predicate = SIZE_MAX;
        } else if (step->role != ENDING) {
            predicate = joins && step->flags & JOINS_NOUN && step->length ? join_to_noun(scratch, word, at, step, first)
                                                                          : SIZE_MAX;
            if (predicate == SIZE_MAX && other_term(scratch, word, at, step, &term)) {
                predicate = step->role == PREDICATE ? scratch->tokens.count : SIZE_MAX;
                *APPEND(scratch->exit, scratch->tokens) = term;
                add_opening_pair(scratch, term);
            }
        } else if (predicate != SIZE_MAX) {
            scratch->tokens.items[predicate].end = (uint32_t)word->offset + word->begun[end];
        }
        n = MAX(last, n + 1), at = end;
    }
}
