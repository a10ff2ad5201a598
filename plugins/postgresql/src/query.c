/* What a person typed, as a tsquery. ../__init__.py writes the same literal. */
#include "extension.h"

#include "nodes/pg_list.h"

static char *quoted(const kstem_token *token) {
    char *lexeme = palloc0(2 * token->length + sizeof "''"), *end = lexeme;
    *end++ = '\'';
    for (const char *at = token->text; *at; *end++ = *at++)
        if (*at == '\'' || *at == '\\') *end++ = *at;
    *end = '\'';
    return lexeme;
}

/* Adds the operands as one, if there are any. */
static List *with_joined(List *list, List *operands, const char *operator) {
    if (operands == NIL) return list;
    StringInfo literal = makeStringInfo();
    ListCell *cell;
    foreach (cell, operands) {
        appendStringInfoString(literal, foreach_current_index(cell) ? operator : "(");
        appendStringInfoString(literal, lfirst(cell));
    }
    appendStringInfoChar(literal, ')');
    return lappend(list, literal->data);
}

static int by_text(const ListCell *a, const ListCell *b) { return strcmp(lfirst(a), lfirst(b)); }

static List *sorted_once_each(List *lexemes) {
    List *distinct = NIL;
    ListCell *cell;
    list_sort(lexemes, by_text);
    foreach (cell, lexemes)
        if (distinct == NIL || strcmp(llast(distinct), lfirst(cell)) != 0) distinct = lappend(distinct, lfirst(cell));
    return distinct;
}

static List *with_clause(List *list, kstem_tokenizer *tokenizer, const char *query, kstem_clause clause, bool is_any) {
    is_any = is_any && clause.kind == KSTEM_WORDS && clause.joined_by != KSTEM_NOT;
    Reader reader =
        read_tokens(tokenizer, query + clause.start, clause.end - clause.start, is_any ? KSTEM_ANY_QUERY : KSTEM_QUERY);
    List *lexemes = NIL;
    size_t last = 0;
    for (const kstem_token *token; (token = next_token(&reader));) {
        if (!token->is_required || !fits_in_lexeme(token)) continue;
        char *lexeme = quoted(token);
        if (clause.kind == KSTEM_PHRASE && lexemes != NIL)
            lexeme = psprintf("<%zu> %s", LIMITPOS(token->position - last), lexeme);
        lexemes = lappend(lexemes, lexeme);
        last = token->position;
    }
    if (clause.kind == KSTEM_PHRASE) return with_joined(list, lexemes, " ");
    if (clause.kind == KSTEM_PREFIX && lexemes != NIL) llast(lexemes) = psprintf("%s:*", (char *)llast(lexemes));
    return with_joined(list, sorted_once_each(lexemes), is_any ? " | " : " & ");
}

static bool requires_any(const char *require) {
    if (strcmp(require, "all") != 0 && strcmp(require, "any") != 0)
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("kstem: a query requires 'all' or 'any' of its words, not \"%s\"", require),
                errhint("Give settings by name: kstem_tsquery(query, settings => ...)."));
    return strcmp(require, "any") == 0;
}

PG_FUNCTION_INFO_V1(pg_kstem_tsquery);
Datum pg_kstem_tsquery(PG_FUNCTION_ARGS) {
    kstem_tokenizer *tokenizer = tokenizer_of_call(fcinfo);
    char *query = text_to_cstring(PG_GETARG_TEXT_PP(2));
    size_t length = strlen(query);
    bool is_any = requires_any(text_to_cstring(PG_GETARG_TEXT_PP(3)));

    List *groups = NIL, *group = NIL, *unwanted = NIL;
    for (kstem_clause clause = {0}; kstem_next_clause(query, length, &clause);) {
        if (clause.joined_by == KSTEM_AND && !is_any) {
            groups = with_joined(groups, group, " | ");
            group = NIL;
        }
        if (clause.joined_by == KSTEM_NOT) unwanted = with_clause(unwanted, tokenizer, query, clause, is_any);
        else group = with_clause(group, tokenizer, query, clause, is_any);
    }
    groups = with_joined(groups, group, " | ");
    ListCell *cell;
    foreach (cell, unwanted) groups = lappend(groups, psprintf("!%s", (char *)lfirst(cell)));

    if (groups == NIL) { /* without the notice that an empty literal brings: a search box is often empty */
        TSQuery empty = palloc0(HDRSIZETQ);
        SET_VARSIZE(empty, HDRSIZETQ);
        PG_RETURN_TSQUERY(empty);
    }
    return DirectFunctionCall1(tsqueryin, CStringGetDatum(linitial(with_joined(NIL, groups, " & "))));
}
