"""Cutting normalised text into sentences of tokens: runs of Hangul, and all that lies between."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from itertools import accumulate, pairwise

from kstem._dictionary.grammar.user_pieces import UserWord, user_names
from kstem._dictionary.opened import Dictionary
from kstem._engine.scanner import NAME, WINDOW, Scanner
from kstem._morphology.tagger.edges import Edges
from kstem._morphology.tagger.lattices import LONGEST_CACHED, Lattice, Lattices, Token, one_reading
from kstem._morphology.tagger.morphemes import Tagged
from kstem._morphology.tagger.tables import RULES
from kstem._morphology.tags import symbol_tag
from kstem._text.characters import DIGIT, HANGUL, HANJA, JAMO

# A text with no full stops is cut at a space after so many characters, or else after twice as many.
LONGEST_SENTENCE = 600

_LINE_BREAK = "[\n\r\x0b\x0c\x85\u2028\u2029]"
_WORD = re.compile(f"([가-힣]{{1,{WINDOW}}})(?!\\S)|(\\S+)|{_LINE_BREAK}")
_BETWEEN_RUNS = re.compile(f"\\.\\.+|\\S|{_LINE_BREAK}")
_SCRIPT_TAGS = {DIGIT: "SN", JAMO: "SW", HANJA: "SH"}
_TEXT = RULES["Text"]
_STOP, _BREAK = "stop", "break"

# A token's text and its start; its lattice, or for Hangul the grammar's rule to start from; and
# whether it is a full stop or a line break.
_Found = tuple[str, int, Lattice | int, str]
_new = tuple.__new__  # twice as quick as calling a NamedTuple
_NO_LATTICE = Lattice("", 0, (), ())


class Tokenizer:
    def __init__(
        self,
        edges: Edges,
        lattices: Lattices,
        dictionary: Dictionary,
        words: Sequence[UserWord],
        is_tail: Callable[[str], bool],
    ) -> None:
        self._edges = edges
        self._lattices = lattices
        names = user_names(words)
        self._name_tags = {form.replace(" ", ""): tag for form, tag, *_ in words if form in names}
        self._scanner = Scanner(dictionary.scripts, dictionary.rules, names, is_tail)
        self._cached_plain = lru_cache(maxsize=4096)(self._plain_lattice)
        self._cached_word = lru_cache(maxsize=8192)(lambda word: tuple(self._scanned(word)))

    def sentences(self, text: str) -> Iterator[list[Token]]:
        """A sentence ends at a line break, and at a space after a full stop."""
        sentence: list[Token] = []
        names, at, stopped = self._edges.names, -1, False
        # Only a user's name can reach across a space.
        for part, start, lattice, mark in (
            self._scanned(text) if self._name_tags else self._words(text)
        ):
            spaced = start > at
            is_long = sentence and at - sentence[0].start >= LONGEST_SENTENCE * (2 - spaced)
            if sentence and (mark == _BREAK or (stopped and spaced) or is_long):
                yield sentence
                sentence = []
            if isinstance(lattice, int):
                lattice = self._lattices.of(part, lattice)
            if mark != _BREAK:
                at, stopped = start + len(part), mark == _STOP
                sentence.append(_new(Token, (lattice, spaced, names[part[-1]], part, start, at)))
        if sentence:
            yield sentence

    def _words(self, text: str) -> Iterator[_Found]:
        """As `_scanned`, but word by word, which is quicker."""
        for match in _WORD.finditer(text):
            hangul, mixed = match.groups()
            if hangul:
                yield hangul, match.start(), _TEXT, ""
            elif mixed:
                offset, scan = match.start(), self._scanned
                for part, start, lattice, mark in (
                    self._cached_word(mixed) if len(mixed) <= LONGEST_CACHED else scan(mixed)
                ):
                    yield part, offset + start, lattice, mark
            else:
                yield match[0], match.start(), _NO_LATTICE, _BREAK

    def _scanned(self, text: str) -> Iterator[_Found]:
        at = 0
        for script, start, end, context, parts in self._scanner.runs(text):
            if start > at:
                yield from self._symbols(text, at, start)
            part, at = text[start:end], end
            if script == HANGUL:
                yield part, start, RULES[context], ""
            elif script == NAME:
                yield part, start, self._name(part, parts), ""
            else:
                yield part, start, self._plain(part, _SCRIPT_TAGS.get(script, "SL")), ""
        yield from self._symbols(text, at, len(text))

    def _symbols(self, text: str, start: int, end: int) -> Iterator[_Found]:
        for match in _BETWEEN_RUNS.finditer(text, start, end):
            if (part := match[0]).isspace():
                yield part, match.start(), _NO_LATTICE, _BREAK
            else:
                lattice = self._plain(part, "")
                is_stop = lattice.edges[0].morphemes[0].tag == "SF"
                yield part, match.start(), lattice, _STOP * is_stop

    def _plain(self, text: str, tag: str) -> Lattice:
        return (self._cached_plain if len(text) <= LONGEST_CACHED else self._plain_lattice)(
            text, tag
        )

    def _plain_lattice(self, text: str, tag: str) -> Lattice:
        if tag:  # a year is not a count, but one foreign word is like another
            name = f"{'0' * min(len(text), 4) if tag == 'SN' else '*'}/{tag}"
        else:
            tag = "SE" if len(text) > 1 else str(symbol_tag(text))
            name = f"{text if len(text) == 1 and text.isprintable() else '*'}/{tag}"
        return one_reading(self._edges.fixed([Tagged(text, tag, text, len(text))], name))

    def _name(self, text: str, parts: tuple[int, ...]) -> Lattice:
        """A user's name. The lengths of its morphemes count the spaces before and in them."""
        places = [n for n, character in enumerate(text) if not character.isspace()]
        joined = "".join(text.split())
        tag = self._name_tags.get(joined, "NNP")
        bounds = list(accumulate(parts if sum(parts) == len(joined) else (len(joined),), initial=0))
        ends = [0, *(places[bound - 1] + 1 for bound in bounds[1:])]
        morphemes = [
            Tagged(joined[a:b], tag, joined[a:b], end - start, settled=True)
            for (a, b), (start, end) in zip(pairwise(bounds), pairwise(ends), strict=True)
        ]
        return one_reading(self._edges.fixed(morphemes))
