#include "hangul.h"
#include "text.h"

/* The first row that starts with the character, or with a later one. */
static const Hanja *first_row(const Dictionary *dictionary, uint16_t character) {
    const Hanja *row = dictionary->hanja.items + dictionary->hanja_pages[character / HANJA_PAGE];
    while (row < dictionary->hanja.items + dictionary->hanja.count && row->characters[0] < character) row++;
    return row;
}

/* The length of the row's word, if the run has it at `at`; else 0. */
static size_t matched(const Hanja *row, Span run, size_t at) {
    size_t length = 0;
    for (; length < LONGEST_HANJA && row->characters[length]; length++)
        if (at + length == run.length || row->characters[length] != run.at[at + length]) return 0;
    return length;
}

void read_hanja(jmp_buf exit, const Dictionary *dictionary, Span run, bool is_old, uint16_t *syllables) {
    const Hanja *end = dictionary->hanja.items + dictionary->hanja.count;
    for (size_t at = 0; at < run.length;) {
        const Hanja *best = NULL;
        size_t longest = 0;
        for (const Hanja *row = first_row(dictionary, run.at[at]); row < end && row->characters[0] == run.at[at];
             row++) {
            size_t length = matched(row, run, at);
            if (is_old && row->flags & NEW_READING) continue;
            bool is_surname = row->flags & SURNAME; /* its row follows the character's own */
            if (is_surname ? !at && run.length == SURNAMED_LENGTH : length > longest)
                best = row, longest = MAX(length, 1);
        }
        if (!best) FAIL(exit, DAMAGED);
        bool is_initial = longest == 1 && (!at || best->flags >> (syllables[at - 1] - FIRST_SYLLABLE) % FINALS & 1);
        for (size_t n = 0; n < longest; n++)
            if (!is_syllable(syllables[at++] = best->reading[n + is_initial])) FAIL(exit, DAMAGED);
    }
}
