/* An excerpt with the matches marked. PostgreSQL's own prsd_headline chooses the words, so the options are
 * ts_headline's. The marks are put in here, since they go around a part of a word: <b>학교</b>에서. */
#include "extension.h"

#include "commands/defrem.h"
#include "parser/scansup.h"

enum { WORD_TYPE = 2, BLANK_TYPE = 12 }; /* as ts_token_type('default') has them */

typedef struct {
    size_t start, end;
    uint16 position;
    QueryOperand *operand;
} Match;

typedef struct {
    Match *items;
    size_t count, capacity;
} Matches;

static int by_start(const void *first, const void *second) {
    const Match *a = first, *b = second;
    return a->start != b->start ? (a->start > b->start ? 1 : -1) : a->position - b->position;
}

static Matches find_matches(Reader reader, TSQuery query) {
    Matches matches = {palloc(sizeof(Match) * 16), 0, 16};
    for (const kstem_token *token; (token = next_token(&reader));) {
        for (QueryItem *item = GETQUERY(query); item < GETQUERY(query) + query->size; item++) {
            QueryOperand *operand = &item->qoperand;
            if (item->type != QI_VAL || tsCompareString(GETOPERAND(query) + operand->distance, operand->length,
                                                        (char *)token->text, token->length, operand->prefix) != 0)
                continue;
            if (matches.count == matches.capacity)
                matches.items = repalloc(matches.items, sizeof(Match) * (matches.capacity *= 2));
            matches.items[matches.count++] = (Match){token->start, token->end, position_in_vector(token), operand};
        }
    }
    qsort(matches.items, matches.count, sizeof(Match), by_start);
    return matches;
}

static void add_entry(HeadlineParsedText *parsed, HeadlineWordEntry entry) {
    if (parsed->curwords == parsed->lenwords)
        parsed->words = repalloc(parsed->words, sizeof entry * (parsed->lenwords *= 2));
    parsed->words[parsed->curwords++] = entry;
}

/* Words and the blanks between them. A word is repeated for each match in it after the first. */
static HeadlineParsedText split_into_words(char *text, size_t length, Matches matches) {
    HeadlineParsedText parsed = {.words = palloc(sizeof(HeadlineWordEntry) * 32), .lenwords = 32};
    const Match *match = matches.items, *no_match = match + matches.count;
    for (size_t start = 0, end = 0; start < length; start = end) {
        CHECK_FOR_INTERRUPTS();
        bool is_blank = scanner_isspace(text[start]);
        while (end < length && scanner_isspace(text[end]) == is_blank) end++;
        HeadlineWordEntry entry = {
            .word = text + start, .len = Min(end - start, MAXSTRLEN), .type = is_blank ? BLANK_TYPE : WORD_TYPE};
        if (match == no_match || match->start >= end) add_entry(&parsed, entry);
        for (; match < no_match && match->start < end; match++, entry.repeated = true) {
            entry.item = match->operand;
            entry.pos = match->position;
            add_entry(&parsed, entry);
        }
    }
    return parsed;
}

typedef struct {
    StringInfoData out;
    const char *text;
    const HeadlineParsedText *parsed;
    const Match *match, *no_match; /* the first that is not yet written, and the end of all */
} Writer;

/* Where the marks are tags, the result is HTML, and so the document must not add tags of its own. */
static void write_text(Writer *writer, size_t start, size_t end) {
    bool is_html = writer->parsed->startsel[0] == '<';
    for (const char *at = writer->text + start; at < writer->text + end; at++) {
        const char *entity = *at == '<' ? "&lt;" : *at == '>' ? "&gt;" : *at == '&' ? "&amp;" : NULL;
        if (is_html && entity) appendStringInfoString(&writer->out, entity);
        else appendStringInfoChar(&writer->out, *at);
    }
}

static void write_fragment(Writer *writer, size_t at, size_t end) {
    while (writer->match < writer->no_match && writer->match->start < end) {
        size_t from = Max(writer->match->start, at), to = writer->match->end;
        while (++writer->match < writer->no_match && writer->match->start <= to) to = Max(to, writer->match->end);
        to = Min(to, end);
        if (to <= from) continue;
        write_text(writer, at, from);
        appendStringInfoString(&writer->out, writer->parsed->startsel);
        write_text(writer, from, to);
        appendStringInfoString(&writer->out, writer->parsed->stopsel);
        at = to;
    }
    write_text(writer, at, end);
}

static bool is_shown(const HeadlineParsedText *parsed, int32 n) {
    return n < parsed->curwords && (parsed->words[n].in || parsed->words[n].repeated);
}

PG_FUNCTION_INFO_V1(pg_kstem_headline);
Datum pg_kstem_headline(PG_FUNCTION_ARGS) {
    text *document = PG_GETARG_TEXT_PP(2);
    TSQuery query = PG_GETARG_TSQUERY(3);
    List *options = deserialize_deflist(PG_GETARG_DATUM(4));
    char *content = VARDATA_ANY(document);
    size_t length = VARSIZE_ANY_EXHDR(document);

    Matches matches = find_matches(read_tokens(tokenizer_of_call(fcinfo), content, length, KSTEM_PHRASE_INDEX), query);
    HeadlineParsedText parsed = split_into_words(content, length, matches);
    DirectFunctionCall3(prsd_headline, PointerGetDatum(&parsed), PointerGetDatum(options), PointerGetDatum(query));

    Writer writer = {
        .text = content, .parsed = &parsed, .match = matches.items, .no_match = matches.items + matches.count};
    initStringInfo(&writer.out);
    for (int32 n = 0; n < parsed.curwords; n++) {
        if (!parsed.words[n].in || parsed.words[n].repeated) continue;
        size_t start = parsed.words[n].word - content;
        while (is_shown(&parsed, n + 1)) n++;
        if (writer.out.len > 0) appendStringInfoString(&writer.out, parsed.fragdelim);
        write_fragment(&writer, start, n + 1 < parsed.curwords ? (size_t)(parsed.words[n + 1].word - content) : length);
    }
    PG_RETURN_TEXT_P(cstring_to_text_with_len(writer.out.data, writer.out.len));
}
