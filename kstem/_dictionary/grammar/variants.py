"""Entries for the spellings that no lexicon lists, made like those of their standards."""

from collections.abc import Iterator, Mapping

from kstem._dictionary.grammar.conjugation import Conjugation
from kstem._dictionary.grammar.pieces import Piece
from kstem._dictionary.resources.lexicon import Entry
from kstem._dictionary.resources.spellings import LEXICON_OF, Spelling
from kstem._text.hangul import to_units

_UNLISTED_COST = 1100
_VARIANT_COST = 250  # more than the standard's


def _listed(word: str, tag: str, pieces: Mapping[str, list[Piece]]) -> Entry | None:
    tags = (tag, "NNP") if tag == "NNG" else (tag,)
    entries = (piece.entry for piece in pieces.get(to_units(word), ()))
    return next((entry for entry in entries if entry.form == word and entry.tag in tags), None)


def _inherited(feature: str, variant: str, conjugation: Conjugation) -> bool:
    name, _, value = feature.partition("=")
    if name == "class":
        return value in conjugation.fitting_classes(variant)
    return name in ("link", "existential")


def unlisted_spellings(
    spellings: Mapping[tuple[str, str], Spelling],
    pieces: Mapping[str, list[Piece]],
    conjugation: Conjugation,
) -> Iterator[Entry]:
    """A predicate's standard gets none: 재미있 is read as 재미 and 있."""
    standards = set()
    for (variant, tag), spelling in spellings.items():
        word, line = spelling.standard, spelling.line
        standard = _listed(word, tag, pieces)
        if not standard:
            like = _listed(word[-1], tag, pieces) if tag[0] == "V" else None
            parts = tuple((part, tag) for part in spelling.parts if tag == "NNG" and part != word)
            features = like.features if like else ("since=2",)
            standard = Entry(LEXICON_OF[tag], word, tag, _UNLISTED_COST, features, parts, "", line)
            # Without its linking ㅅ, a word may be a common other one: 바다가, 비길.
            ends = pieces.get(to_units(spelling.parts[-1]), ()) if parts else ()
            is_safe = not parts or (len(word) > 2 and all(p.entry.lexicon != "NPP" for p in ends))
            if tag == "NNG" and is_safe and word not in standards:
                standards.add(word)
                yield standard
        if not _listed(variant, tag, pieces):
            kept = (f for f in standard.features if _inherited(f, variant, conjugation))
            cost, features = standard.cost + _VARIANT_COST, (*kept, "since=2")
            yield Entry(standard.lexicon, variant, standard.tag, cost, features, (), "", line)
