"""The engine's behaviours that a compiled file asks for by name, in the `switch` rows of rules.tsv.

A file that does not name one keeps the tokens that it gave before that behaviour existed. So a
switch is added, and never changed or removed. The twins of this list are in libkstem/src/switches.h
and Switch.java.
"""

SWITCHES: tuple[str, ...] = (
    # A local grammar requires terms only from a place where a query has a term.
    "local-grammars",
    # A query's words are read by their neighbours, at the costs of lexicons/context.tsv.
    "query-context",
    # A query finds the predicate in a bare stem (괜찮), and after an adverb (안돼요). The number is
    # the most that such a stem may cost.
    "query-predicates",
    # The index holds more of what a compound has inside. The number is the margin for its guesses.
    "inner-parts",
    # Words are joined across a space only where a searcher would write them as one.
    "word-joins",
    # A user's words, stop words and synonyms take no search away.
    "helping-lists",
    # The server plugin reads files of synonyms and stop words, whose settings it once ignored.
    "list-files",
    # A stretch of a long text is read with some of its neighbours, where it was once read alone.
    "stretch-margins",
    # With `bigrams`, verbs, numbers and Latin words have pairs too, and a noun has a closing one.
    "pairs-of-all-terms",
)
