"""Text to morphemes and tags: the cheapest path through each sentence, then the rules."""

import re
import unicodedata
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from kstem._dictionary.opened import Dictionary
from kstem._dictionary.resources.lexicon import Part
from kstem._dictionary.resources.table import Source
from kstem._engine.runtime import Runtime
from kstem._errors import checked_text
from kstem._morphology.analysis import Morpheme
from kstem._morphology.tagger import rules
from kstem._morphology.tagger.edges import Edge
from kstem._morphology.tagger.lattices import LONGEST_CACHED, Lattices, Token
from kstem._morphology.tagger.model import TaggerModel, has_tagger_kernel
from kstem._morphology.tagger.morphemes import Tagged, harmonise
from kstem._morphology.tagger.sections import load_weights
from kstem._morphology.tagger.tables import RULES
from kstem._morphology.tagger.tokens import LONGEST_SENTENCE, Tokenizer
from kstem._morphology.tagger.user_layer import UserLayer
from kstem._morphology.tags import Tag
from kstem._text.hangul import from_units, syllable_span
from kstem._text.normalise import SYMBOL, NormalisedText, normalise

# Symbols that normalising would spell out: ℃ as ° and c.
_UNITS_AND_FRACTIONS = re.compile("[¼-¾℀℁℃℅℆℉№℡⅐-⅟㍱-㍺㎀-㏟]")
_CACHED_WORDS = 1 << 14


class Switches(NamedTuple):
    """The parts of the tagger, so that each can be measured by leaving it out."""

    rules: bool = True
    across_spaces: bool = True
    guesser: bool = True


_ALL_PARTS = Switches()


class _Tagging(NamedTuple):
    morphemes: Sequence[Tagged]
    pairs: Sequence[Part]
    matches: Sequence[rules.Match]


class TaggedToken(NamedTuple):
    """A run of one script, or a symbol."""

    text: str
    spaced: bool  # from the token before it
    pairs: list[Part]


@lru_cache(maxsize=2)
def _stored_model(dictionary: Dictionary, compiled: bool) -> tuple[TaggerModel, rules.RuleSet]:
    """Stemmers on one file share these."""
    model = TaggerModel(dictionary, *load_weights(dictionary.file), compiled)
    listed = rules.read_rules(Source(rules.FILE, dictionary.file.text(rules.FILE)))
    return model, rules.RuleSet(listed)


def _as_written(normal: str, original: str) -> str:
    """A foreign word, a number or a symbol as the caller wrote it, less anything invisible."""
    if _UNITS_AND_FRACTIONS.fullmatch(original):
        return original
    if original != normal and normalise(original) == normal:  # ㈜ is three morphemes, so not that
        visible = (c for c in original if normalise(c).strip())
        normal = unicodedata.normalize("NFC", "".join(visible)) or normal
    return "".join(normal.split())


class Tagger:
    """Safe across threads. `model` stands in for the stored weights and rules during training."""

    def __init__(
        self, runtime: Runtime, switches: Switches = _ALL_PARTS, model: TaggerModel | None = None
    ) -> None:
        dictionary, words = runtime.dictionary, runtime.settings.user_words
        self._grammar = dictionary.rules
        self._corrector = rules.RuleSet(())
        if model is None:
            model, corrector = _stored_model(dictionary, has_tagger_kernel())
            self._corrector = corrector if switches.rules else self._corrector
        self.search = model.search(switches.across_spaces)
        self._untracked = model.untracked
        self._user = None
        if words or runtime.settings.ld:
            self._user = UserLayer(dictionary, model.edges, words, runtime.user_decisions)
        self._lattices = Lattices(model.edges, runtime.engine, switches.guesser, self._user)
        self.tokenize = Tokenizer(
            model.edges, self._lattices, dictionary, words, self._is_tail
        ).sentences
        self._cached_word = lru_cache(_CACHED_WORDS)(self._word)

    def pos(self, text: str) -> list[Part]:
        """Each morpheme with its tag."""
        result: list[Part] = []
        source = _normalised(text)
        for tokens in self.tokenize(source.text):
            for token, word in zip(tokens, self._tag(tokens), strict=True):
                result += word.pairs if token.lattice.units else _pairs(token, word, text, source)
        return result

    def sentences(self, text: str, starts: Sequence[int] = ()) -> Iterator[list[TaggedToken]]:
        """The tokens of `pos`, parted at `starts`, and wherever a sentence has grown very long."""
        source, passed = _normalised(text), 0
        sentence: list[TaggedToken] = []
        first = 0
        for tokens in self.tokenize(source.text):
            is_long = tokens[0].start - first >= LONGEST_SENTENCE
            for token, word in zip(tokens, self._tag(tokens), strict=True):
                start, end = source.original_span(token.start, token.end)
                reached = bisect_right(starts, start)
                if sentence and (reached > passed or is_long):
                    yield sentence
                    sentence, first = [], token.start
                passed, is_long = reached, False
                written, pairs = token.text, word.pairs
                if not token.lattice.units:
                    written = _as_written(written, text[start:end])
                    pairs = _pairs(token, word, text, source)
                sentence.append(TaggedToken(written, token.spaced, list(pairs)))
        if sentence:
            yield sentence

    def morphemes(self, text: str) -> list[Morpheme]:
        """The morphemes of `pos`, as `analyze` gives them: with base forms and spans."""
        result = []
        source = _normalised(text)
        for tokens in self.tokenize(source.text):
            for token, word in zip(tokens, self._tag(tokens), strict=True):
                for m, surface, *span in _placed(token, word.morphemes):
                    start, end = source.original_span(*span)
                    if surface == SYMBOL:
                        surface = _as_written(surface, text[start:end])
                        m = m._replace(base=surface)
                    result.append(Morpheme(surface, m.base, Tag(m.tag), start, end, m.guessed))
        return result

    def uncorrected(self, tokens: list[Token]) -> list[Sequence[Tagged]]:
        return [word.morphemes for word in self._words(tokens)]

    def _words(self, tokens: list[Token]) -> list[_Tagging]:
        return [
            (self._cached_word if token.end - token.start <= LONGEST_CACHED else self._word)(
                token.lattice.units, *edges
            )
            for token, edges in zip(tokens, self.search.best(tokens), strict=True)
        ]

    def _word(self, units: str, *edges: Edge) -> _Tagging:
        morphemes = [morpheme for edge in edges for morpheme in edge.morphemes]
        if not units:
            return _Tagging(morphemes, [morpheme[:2] for morpheme in morphemes], [])
        harmonise(morphemes, units)
        if self._user:
            morphemes = self._user.with_decided_nouns(morphemes)
        pairs = tuple([morpheme[:2] for morpheme in morphemes])
        matches = self._corrector.matches(morphemes, pairs)
        return self._untracked(_Tagging(tuple(morphemes), pairs, matches))

    def _tag(self, tokens: list[Token]) -> list[_Tagging]:
        words = self._words(tokens)
        uncorrected = [word.morphemes for word in words]
        for number, word in enumerate(words):
            if word.matches:
                morphemes = rules.corrected(uncorrected, number, word.matches, self._grammar)
                if morphemes is not word.morphemes:
                    words[number] = _Tagging(morphemes, [m[:2] for m in morphemes], [])
        return words

    def _is_tail(self, hangul: str) -> bool:
        """Whether a user's name may end before this Hangul: at a particle or a real word."""
        lattice = self._lattices.of(hangul, RULES["AfterForeign"])
        token = Token(lattice, False, 0, hangul, 0, len(hangul))
        first = self.search.best([token])[0][0].morphemes[0]
        is_bound = first.tag[0] in "JE" or first.tag in ("VCP", "XSN", "XSV", "XSA")
        return is_bound or (len(first.form) > 1 and not first.guessed)


def _normalised(text: str) -> NormalisedText:
    return NormalisedText(_UNITS_AND_FRACTIONS.sub(SYMBOL, checked_text(text)))


def _pairs(token: Token, word: _Tagging, text: str, source: NormalisedText) -> Sequence[Part]:
    """Those of a token that is not Hangul, as the caller wrote them."""
    start, end = source.original_span(token.start, token.end)
    if len(word.pairs) == 1 and word.pairs[0][0] == text[start:end]:
        return word.pairs
    return [
        (_as_written(surface, text[slice(*source.original_span(start, end))]), morpheme.tag)
        for morpheme, surface, start, end in _placed(token, word.morphemes)
    ]


def _placed(token: Token, morphemes: Sequence[Tagged]) -> Iterator[tuple[Tagged, str, int, int]]:
    """Each morpheme with its share of the token, and the span of that in the normalised text."""
    at, units = 0, token.lattice.units
    for morpheme in morphemes:
        stop = at + morpheme.length
        if units:
            start, end = syllable_span(units, at, stop)
            surface = from_units(units[at:stop])
        else:
            surface = token.text[at:stop].lstrip()
            start, end = stop - len(surface), stop
        yield morpheme, surface, token.start + start, token.start + end
        at = stop
