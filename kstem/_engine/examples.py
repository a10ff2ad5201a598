"""Checking the searches that the rules of local grammars give as their examples."""

from collections.abc import Iterator, Sequence

from kstem._dictionary.local_grammars.patterns import Example
from kstem._dictionary.local_grammars.reading import read_grammar
from kstem._dictionary.opened import open_dictionary
from kstem._dictionary.resources.bundle import LOCAL_GRAMMARS
from kstem._dictionary.resources.table import Source
from kstem._engine.runtime import Runtime
from kstem._engine.token import INDEX_MODE, QUERY_MODE
from kstem._errors import InputError


def examples_of(sources: Sequence[Source]) -> Iterator[Example]:
    return (example for rule in read_grammar(sources).rules for example in rule.examples)


def fault_of(runtime: Runtime, example: Example) -> str:
    """Nothing, if the example holds."""
    required = runtime.engine.terms(example.query, QUERY_MODE)
    indexed = runtime.engine.terms(example.text, INDEX_MODE)
    if (bool(required) and set(required) <= set(indexed)) == example.is_found:
        return ""
    return (
        f"{example.query} {'misses' if example.is_found else 'finds'} {example.text}:"
        f" the query requires {' '.join(required) or 'nothing'},"
        f" and the index holds {' '.join(indexed) or 'nothing'}"
    )


def check_examples(runtime: Runtime, sources: Sequence[Source]) -> None:
    """Those that came with kstem are left out: a user's words may rightly change what they find."""
    if not (examples := list(examples_of(sources))):
        return
    built_in = open_dictionary(None).model.resources.source(LOCAL_GRAMMARS)
    given = {(each.query, each.text, each.is_found) for each in examples_of([built_in])}
    for example in examples:
        is_own = (example.query, example.text, example.is_found) not in given
        if is_own and (fault := fault_of(runtime, example)):
            raise InputError(example.source, example.line, fault)
