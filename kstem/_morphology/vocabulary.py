"""The lexicons looked up by morpheme. Only the entries that are asked for are conjugated."""

from collections.abc import Iterator
from functools import lru_cache

from kstem._dictionary.grammar.allomorphs import representatives
from kstem._dictionary.grammar.automaton import Automaton
from kstem._dictionary.grammar.joints import last_sound
from kstem._dictionary.grammar.model import GUESS_KINDS, Model
from kstem._dictionary.grammar.pieces import Morph, Piece, pieces_of
from kstem._dictionary.grammar.user_pieces import USER_LABEL_SETS, UserWord, conjugation_class
from kstem._dictionary.resources.lexicon import Entry, Part
from kstem._dictionary.resources.rules import Rules
from kstem._support.lazy import lazy
from kstem._text.hangul import from_units, to_units

_OPEN_LEXICONS = {"VV": "SV", "VA": "SA", "MAG": "adverbs"}
_NOUN_TAGS = ("NNG", "NNP", "XR")
_EXISTENTIAL = ("있", "없")


def is_standard(entry: Entry) -> bool:
    """An informal entry (됬다, 좋아용) is read, but never generated."""
    return "informal" not in entry.features


def open_entry(form: str, tag: str, rules: Rules, stated: str = "") -> Entry:
    """An entry for a verb, adjective or adverb that is not listed, as a user's would be."""
    name = conjugation_class(form, tag, stated, rules) if tag != "MAG" else ""
    features = [f"class={name}"] if name else []
    if tag == "VA" and form.endswith(_EXISTENTIAL):
        features.append("existential")
    return Entry(_OPEN_LEXICONS[tag], form, tag, features=tuple(features))


def _unlisted_noun(form: str, tag: str) -> Piece:
    units = to_units(form)
    kind = GUESS_KINDS["noun", last_sound(units)]
    return Piece(units, kind, 0, Entry("", form, tag), (Morph(form, tag, form, len(units)),))


@lru_cache(maxsize=4)
def _stated_conjugations(words: tuple[UserWord, ...]) -> dict[Part, str]:
    return {(form.replace(" ", ""), tag): stated for form, tag, _, stated in words if tag[0] == "V"}


class Vocabulary:
    def __init__(self, model: Model) -> None:
        self._model = model
        self.rules = model.resources.rules
        self._whole: dict[Part, list[Entry]] = {}  # by the entry's own form and tag
        self._starting: dict[Part, list[Entry]] = {}  # entries of several morphemes, by the first
        for entry in filter(is_standard, model.resources.entries):
            self._whole.setdefault((entry.form, entry.tag), []).append(entry)
            if entry.parts and entry.tag not in _NOUN_TAGS:
                self._starting.setdefault(entry.parts[0], []).append(entry)
        self.pieces = lru_cache(maxsize=8192)(self._pieces)

    def _pieces(self, entry: Entry) -> tuple[Piece, ...]:
        return tuple(pieces_of(entry, self._model.conjugation, self._model.resources))

    @lazy
    def automaton(self) -> Automaton:
        """The model's grammar, without the seconds that it takes to conjugate every entry."""
        samples = {(e.lexicon, e.tag, e.features): e for e in self._model.resources.entries}
        entries = [
            *samples.values(),
            *(open_entry(f, t, self.rules) for f in "가있" for t in _OPEN_LEXICONS),
        ]
        labels = [piece.kind.labels for entry in entries for piece in self._pieces(entry)]
        labels += [*USER_LABEL_SETS, *(kind.labels for kind in GUESS_KINDS.values())]
        return Automaton(self._model.resources.source("lexicons/grammar.txt"), labels)

    def entries(self, form: str, tag: str) -> list[Entry]:
        return self._whole.get((form, tag), [])

    def starting_with(self, base: str, tag: str) -> list[Entry]:
        return self._starting.get((base, tag), [])

    def bases(self, form: str, tag: str) -> list[str]:
        """The representative forms that `form` may mean: itself first, then 었 for 았 or ㅆ."""
        if tag[0] not in "EJ":
            return [form]
        fused = from_units("어" + to_units(form))
        found = dict.fromkeys(
            [form, *representatives(form, tag, self.rules), *[fused] * (tag[0] == "E")]
        )
        return [base for base in found if self.entries(base, tag)]

    def pieces_for(self, base: str, tag: str) -> Iterator[Piece]:
        """The shapes of one morpheme. In the open classes it need not be listed."""
        entries = self.entries(base, tag)
        if tag in _NOUN_TAGS:
            yield _unlisted_noun(base, tag)
            entries = [entry._replace(parts=()) for entry in entries]
        elif tag in _OPEN_LEXICONS and not entries:
            # 작다 is listed as an adjective, so it is known to be no verb.
            is_other = tag != "MAG" and (self.entries(base, "VV") or self.entries(base, "VA"))
            entries = [] if is_other else [open_entry(base, tag, self.rules)]
        for entry in entries:
            yield from self.pieces(entry)

    def user_entry(self, base: str, tag: str, user_words: tuple[UserWord, ...]) -> Entry | None:
        """A user's verb or adjective, unless it says no more than the lexicon does."""
        stated = _stated_conjugations(user_words).get((base, tag))
        if stated is None or (not stated and self.entries(base, tag)):
            return None
        return open_entry(base, tag, self.rules, stated)


vocabulary_of = lru_cache(maxsize=4)(Vocabulary)
