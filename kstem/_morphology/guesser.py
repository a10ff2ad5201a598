"""Unknown verbs, adjectives, roots and adverbs, as further edges of the lattice (after POSTAG).

`terms` never sees them: it guesses nouns and names alone.
"""

import re
from collections import defaultdict
from collections.abc import Iterator
from functools import cache, lru_cache

from kstem._dictionary.grammar.allomorphs import ending_allomorphs
from kstem._dictionary.grammar.joints import FREE, last_sound
from kstem._dictionary.grammar.model import Model
from kstem._dictionary.grammar.pieces import Kind, Morph, Piece, pieces_of
from kstem._dictionary.resources.lexicon import LEXICONS, Entry, Part
from kstem._dictionary.resources.table import Source, content_lines
from kstem._engine.lattice import GUESSED
from kstem._morphology.patterns import IMPLIED, Pattern, read_patterns
from kstem._morphology.trigrams import Trigrams
from kstem._support.collector import collector_paused
from kstem._text.hangul import from_units, is_final

_LONGEST_STEM = 7  # syllables
_LEXICONS = {"VV": "SV", "VA": "SA", "XR": "SA", "MAG": "adverbs"}
_LEAST_COST = 1200  # that of a rare listed word
_CACHED = 1 << 15
_FIRST_MORPHEME = re.compile(
    r"\n[^\S\n]*(\w+) *\t? *([A-Z]*)(?: *\t[^\t\n]*+\t[^\t\n]*?as=(\w+)/?(\w*))?"
)


def _first_morphemes(lexicon: str, source: Source) -> list[Part]:
    """Of each entry. To parse the rows in full would take ten times as long."""
    usual_tag = LEXICONS[lexicon][0]
    return [
        (part or form, part_tag.upper() if part_tag else tag or usual_tag)
        for form, tag, part, part_tag in _FIRST_MORPHEME.findall("\n" + source.text)
    ]


class _Guesser:
    @collector_paused()
    def __init__(self, model: Model) -> None:
        source, self._conjugation = model.resources.source, model.conjugation
        self._patterns: dict[tuple[str, str], list[Pattern]] = {}
        for pattern in read_patterns(source("lexicons/patterns.tsv"), self._conjugation):
            self._patterns.setdefault((pattern.tag, pattern.conjugation), []).append(pattern)
        listed: defaultdict[str, set[str]] = defaultdict(set)
        for name in ("SV", "SA", "adverbs"):
            for stem, tag in _first_morphemes(name, source(f"lexicons/{name}.tsv")):
                listed[tag].add(stem)
        self._trigrams = {tag: Trigrams(stems) for tag, stems in listed.items()}
        # A listed adjective is not guessed to be a verb, or 예쁜다 would be a word.
        predicates = listed.get("VV", set()) | listed.get("VA", set())
        self._known = {tag: predicates if tag[0] == "V" else listed[tag] for tag in listed}
        endings = content_lines(source("lexicons/endings.tsv").lines())
        self._wanted: dict[str, int] = {}  # by an ending's first unit, the joints that it can take
        for ending in {line.split()[0] for *_, line in endings}:
            for units, needs, _ in ending_allomorphs(ending):
                self._wanted[units[:1]] = self._wanted.get(units[:1], 0) | needs
        self._stem_ends = lru_cache(_CACHED)(self._conjugation.stems_of)
        self._cost = lru_cache(_CACHED)(self._spelling_cost)
        self._resources = model.resources
        self._kind = cache(self._listed_kind)

    def _spelling_cost(self, stem: str, tag: str, name: str) -> int | None:
        if tag not in self._known or stem in self._known[tag]:
            return None
        for pattern in self._patterns.get((tag, name), ()):
            if pattern.fits(stem):
                return max(_LEAST_COST, pattern.cost + self._trigrams[tag].cost(stem))
        return None

    def _listed_kind(self, tag: str, syllables: int, offers: int) -> Kind:
        """The kind of a listed word of this tag and length, so that it connects as one does."""
        entry = Entry(_LEXICONS[tag], "가" * syllables, tag)
        return next(pieces_of(entry, self._conjugation, self._resources)).kind._replace(
            offers=offers
        )

    def _piece(self, units: str, stem: str, tag: str, name: str, offers: int) -> Piece | None:
        is_root = tag == "XR"
        if (cost := self._cost(stem[:-1] if is_root else stem, tag, name)) is None:
            return None
        morphs: tuple[Morph, ...] = (Morph(stem, tag, stem, len(units)),)
        if is_root:
            root, tag = stem[:-1], "VA"
            morphs = (Morph(root, "XR", root, len(units) - 1), Morph("하", "XSA", "하", 1))
        features = () if name == IMPLIED else (f"class={name}",)
        entry = Entry(GUESSED, stem, tag, cost, features, origin="pattern")
        return Piece(units, self._kind(tag, min(len(stem), 3), offers), cost, entry, morphs)

    def _predicates(self, units: str, following: str) -> Iterator[Piece | None]:
        """The stems that `units` could be a shape of, if an ending can come next."""
        wanted = self._wanted.get(following, 0) | self._wanted.get("", 0)
        # Conjugation looks no further back than the last two syllables.
        text = from_units(units)
        for end, name, offers in self._stem_ends(text[-2:]):
            stem = text[:-2] + end
            if offers & wanted and len(stem) > 1:
                tags = ("XR",) if stem[-1] == "하" else ("VV", "VA")
                yield from (self._piece(units, stem, tag, name or IMPLIED, offers) for tag in tags)

    def _adverb(self, units: str) -> Piece | None:
        return self._piece(units, from_units(units), "MAG", IMPLIED, FREE | last_sound(units))

    def edges(self, units: str) -> Iterator[tuple[int, Piece]]:
        starts = [at for at, unit in enumerate(units) if not is_final(unit)]
        bounds = [*starts, len(units)]
        for number, start in enumerate(starts[:-1]):
            last = bounds[min(number + _LONGEST_STEM, len(starts))]
            for end in range(starts[number + 1] + 1, last + 1):
                part, following = units[start:end], units[end : end + 1]
                pieces = list(self._predicates(part, following))
                if not following or not is_final(following):
                    pieces.append(self._adverb(part))
                yield from ((start, piece) for piece in pieces if piece)


_guesser = lru_cache(maxsize=4)(_Guesser)


def extra_edges(model: Model, units: str) -> Iterator[tuple[int, Piece]]:
    """Each guess in a run of Hangul, with the unit where it starts. Linear in the run's length."""
    return _guesser(model).edges(units)
