/* The behaviours that a compiled file asks for by name. _dictionary/resources/switches.py explains each. */
#ifndef KSTEM_SWITCHES_H
#define KSTEM_SWITCHES_H

/* clang-format off */
#define EACH_SWITCH(X) \
    X(LOCAL_GRAMMARS, "local-grammars") \
    X(QUERY_CONTEXT, "query-context") \
    X(QUERY_PREDICATES, "query-predicates") \
    X(INNER_PARTS, "inner-parts") \
    X(WORD_JOINS, "word-joins") \
    X(HELPING_LISTS, "helping-lists") \
    X(LIST_FILES, "list-files") \
    X(STRETCH_MARGINS, "stretch-margins") \
    X(PAIRS_OF_ALL_TERMS, "pairs-of-all-terms") \
    /* the end */
/* clang-format on */

#define SWITCH_CONSTANT(constant, name) SWITCH_##constant,
enum Switch { EACH_SWITCH(SWITCH_CONSTANT) SWITCHES };

#endif
