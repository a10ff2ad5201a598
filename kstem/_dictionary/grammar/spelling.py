"""Laying a reading over a string: where each of its morphemes stands."""

from collections.abc import Iterable, Iterator
from contextlib import suppress

from kstem._dictionary.grammar.allomorphs import representatives
from kstem._dictionary.grammar.conjugation import Conjugation
from kstem._dictionary.grammar.pieces import Morph, Shape, entry_shapes, morpheme_shapes
from kstem._dictionary.resources.lexicon import PREDICATE_TAGS, Entry, Part
from kstem._text.hangul import to_units


class Speller:
    """Needs no lexicon, so that a reading may hold words that are not listed."""

    def __init__(self, conjugation: Conjugation, contractions: Iterable[Entry]) -> None:
        self._conjugation = conjugation
        self._contractions: dict[Part, list[Entry]] = {}
        for entry in contractions:
            self._contractions.setdefault(entry.parts[0], []).append(entry)

    def _shapes(self, parts: tuple[Part, ...]) -> Iterator[Shape]:
        form, tag = parts[0]
        names = [""]
        if tag in PREDICATE_TAGS and form >= "가":
            names += self._conjugation.fitting_classes(form)
        for base in representatives(form, tag, self._conjugation.rules):
            for name in names:
                with suppress(ValueError):  # the class does not suit this stem
                    yield from morpheme_shapes(base, tag, self._conjugation, name)
        for entry in self._contractions.get(parts[0], ()):
            if parts[: len(entry.parts)] == entry.parts:
                yield from entry_shapes(entry, self._conjugation)

    def align(self, string: str, parts: tuple[Part, ...]) -> tuple[Morph, ...] | None:
        """The morphemes with their lengths, or None if they cannot be written as `string`."""
        units = to_units(string)
        # By units and parts consumed, and the joints on offer; so the work is polynomial.
        reached: list[dict[tuple[int, int], tuple[Morph, ...]]] = [
            {} for _ in range(len(parts) + 1)
        ]
        reached[0][0, -1] = ()
        for done in range(len(parts)):
            shapes = list(self._shapes(parts[done:])) if reached[done] else []
            for (at, offers), morphs in reached[done].items():
                for shape in shapes:
                    # Only conjugation is held to its joints: a person may accept a wrong particle.
                    agrees = offers & shape.needs or not shape.morphs[0].tag.startswith("E")
                    if agrees and units.startswith(shape.units, at):
                        key = (at + len(shape.units), shape.offers)
                        reached[done + len(shape.morphs)].setdefault(key, morphs + shape.morphs)
        return next((morphs for (at, _), morphs in reached[-1].items() if at == len(units)), None)
