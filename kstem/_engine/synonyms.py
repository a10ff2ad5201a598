"""From the rules of a synonyms file to a table of terms."""

from collections.abc import Container, Iterable, Sequence
from functools import cache

from kstem._dictionary.user.keys import AFTER_NUMBER, key_of
from kstem._dictionary.user.synonyms import Synonym
from kstem._engine.interface import Engine
from kstem._engine.token import EXTRA_KINDS, QUERY_MODE, TERMS_MODE, Token
from kstem._text.hangul import is_hangul

_NUMBER = "7"  # any: after one, a query may read an entry in another way


def synonym_table(synonyms: Iterable[Synonym], engine: Engine) -> dict[str, list[str]]:
    """For a file without `helping-lists`: the terms to add, by an entry's terms with spaces."""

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


def synonym_rules(
    synonyms: Iterable[Synonym], engine: Engine, plain: Engine, whole: Container[str], scripts: str
) -> dict[str, list[tuple[str, ...]]]:
    """By key, the terms of each rule that it sets off. The keys of a rule share its terms.

    `plain` reads without the user's words, and `whole` has those that it must not cut.
    """

    @cache
    def read(entry: str) -> tuple[list[str], bool, list[str]]:
        """What a query requires, whether that is all of a noun, and the terms to add."""
        tokens = engine.tokenize(entry, QUERY_MODE)
        added = terms = [token.text for token in tokens]
        if plain is not engine and entry.replace(" ", "") not in whole:
            parts = plain.tokenize(entry, QUERY_MODE)
            added = terms + [token.text for token in parts if _is_noun(entry, parts)]
        counted = (term.removeprefix(_NUMBER) for term in engine.terms(_NUMBER + entry, QUERY_MODE))
        if not "0" <= entry[0] <= "9":
            added = added + [AFTER_NUMBER + term for term in counted if term and term not in terms]
        return terms, _is_noun(entry, tokens), added

    table: dict[str, list[tuple[str, ...]]] = {}
    for entries, targets in synonyms:
        added = tuple(sorted({term for entry in targets or entries for term in read(entry)[2]}))
        has_noun = any(read(entry)[1] for entry in (*entries, *targets))
        keys = {key_of(entry, scripts) for entry in entries}
        for entry in entries:
            terms, is_noun, _ = read(entry)
            # Among nouns, 보라 is no form of 보다.
            if terms and (is_noun or not has_noun or entry.endswith("다")):
                keys |= {"".join(terms), " ".join(terms)}
        for key in keys:
            table.setdefault(key, []).append(added)
    return dict(sorted(table.items()))


def _is_noun(entry: str, tokens: Sequence[Token]) -> bool:
    """Whether no predicate was read in it, and no particle taken off."""
    is_cut = not tokens or is_hangul(entry[tokens[-1].end :][:1] or " ")
    return not is_cut and all(token.kind != "predicate" for token in tokens)
