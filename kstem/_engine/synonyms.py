"""From the rules of a synonyms file to a table of terms."""

from collections.abc import Iterable

from kstem._dictionary.user.synonyms import Synonym
from kstem._engine.interface import Engine
from kstem._engine.token import EXTRA_KINDS, QUERY_MODE, TERMS_MODE


def synonym_table(synonyms: Iterable[Synonym], engine: Engine) -> dict[str, list[str]]:
    """The terms to add, by an entry's terms with a space between each two."""

    def readings(entry: str) -> list[list[str]]:
        terms = [t.text for t in engine.tokenize(entry, TERMS_MODE) if t.kind not in EXTRA_KINDS]
        return [terms, engine.terms(entry, QUERY_MODE)]

    table: dict[str, set[str]] = {}
    for entries, targets in synonyms:
        added = {
            term for entry in targets or entries for terms in readings(entry) for term in terms
        }
        for terms in (terms for entry in entries for terms in readings(entry) if terms):
            for space in (" ", ""):
                table.setdefault(space.join(terms), set()).update(added)
    return {key: sorted(terms) for key, terms in sorted(table.items())}
