"""Entries for the spellings that no lexicon lists, made like those of their standards."""

from collections.abc import Iterator, Mapping

from kstem._dictionary.grammar.conjugation import Conjugation
from kstem._dictionary.grammar.pieces import Piece
from kstem._dictionary.resources.lexicon import Entry
from kstem._dictionary.resources.spellings import LEXICON_OF, Spelling
from kstem._text.hangul import to_units

_UNLISTED_COST = 1100
_VARIANT_COST = 250  # more than the standard's
_LAST_RESORT = 2400  # it is never chosen, but a noun that is spelled so gets its terms


def _listed(word: str, tag: str, pieces: Mapping[str, list[Piece]]) -> Entry | None:
    tags = (tag, "NNP") if tag == "NNG" else (tag,)
    entries = (piece.entry for piece in pieces.get(to_units(word), ()))
    return next((entry for entry in entries if entry.form == word and entry.tag in tags), None)


def _inherited(feature: str, variant: str, conjugation: Conjugation) -> bool:
    name, _, value = feature.partition("=")
    if name == "class":
        return value in conjugation.fitting_classes(variant)
    return name in ("link", "existential")


def _may_be_another_word(parts: tuple[str, ...], pieces: Mapping[str, list[Piece]]) -> bool:
    """Without its linking ㅅ, a word may be a common other one: 바다가."""
    return any(piece.entry.lexicon == "NPP" for piece in pieces.get(to_units(parts[-1]), ()))


def unlisted_spellings(
    spellings: Mapping[tuple[str, str], Spelling],
    pieces: Mapping[str, list[Piece]],
    conjugation: Conjugation,
) -> Iterator[Entry]:
    """A predicate's standard gets none: 재미있 is read as 재미 and 있."""
    standards = set()
    for (variant, tag), spelling in spellings.items():
        word, line = spelling.standard, spelling.line
        plain = "".join(spelling.parts)
        standard = _listed(word, tag, pieces)
        if not standard:
            like = _listed(word[-1], tag, pieces) if tag[0] == "V" else None
            is_cut = tag == "NNG" and len(spelling.parts) > 1 and word == plain
            parts = tuple((part, tag) for part in spelling.parts if is_cut)
            features = like.features if like else ("since=2",)
            standard = Entry(LEXICON_OF[tag], word, tag, _UNLISTED_COST, features, parts, "", line)
            is_safe = not is_cut or not (
                len(word) < 3 or _may_be_another_word(spelling.parts, pieces)
            )
            if tag == "NNG" and is_safe and word not in standards:
                standards.add(word)
                yield standard
        if variant != word and not _listed(variant, tag, pieces):
            kept = (f for f in standard.features if _inherited(f, variant, conjugation))
            cost, features = standard.cost + _VARIANT_COST, (*kept, "since=2")
            if variant == plain:  # as good as its standard, or a compound would cut it at the seam
                is_risky = _may_be_another_word(spelling.parts, pieces)
                cost = _LAST_RESORT if is_risky else cost if len(plain) < 3 else _UNLISTED_COST
            yield Entry(standard.lexicon, variant, standard.tag, cost, features, (), "", line)
