"""The formats in which `kstem tag` prints morphemes."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import Any

from kstem._cli.stem.batches import BatchStemmer
from kstem._cli.stem.output import OutputOptions, Result
from kstem._io.escaping import printable
from kstem._morphology.tagger.tagger import TaggedToken
from kstem._morphology.tags import Tag

FORMATS = ("text", "conllu", "jsonl")
SEJONG, PENN = "sejong", "penn"

# By the tag of a word's first morpheme, or the start of that tag.
_UNIVERSAL = {
    "NNP": "PROPN", "NP": "PRON", "NR": "NUM", "SN": "NUM", "VV": "VERB", "VA": "ADJ", "VCN": "ADJ",
    "VX": "AUX", "VCP": "AUX", "MM": "DET", "MAG": "ADV", "MAJ": "CCONJ", "IC": "INTJ", "SL": "X",
    "SH": "X", "SW": "SYM", "N": "NOUN", "X": "NOUN", "J": "ADP", "E": "PART", "S": "PUNCT",
}  # fmt: skip
_DERIVED = {"XSV": "VERB", "XSA": "ADJ"}
_SYMBOL_TAGS = ("SF", "SP", "SS", "SE", "SO", "SW")


def _universal_tag(word: TaggedToken) -> str:
    tags = [tag for _, tag in word.pairs]
    derived = next((_DERIVED[tag] for tag in tags if tag in _DERIVED), None)
    return derived or _UNIVERSAL.get(tags[0]) or _UNIVERSAL[tags[0][0]]


def _stands_alone(token: TaggedToken) -> bool:
    """Treebanks set symbols apart; and the + of C++ would be taken for a boundary."""
    return token.pairs[0][1] in _SYMBOL_TAGS or "+" in token.text


def _words(tokens: Iterable[TaggedToken], keeps_symbols: bool) -> Iterator[TaggedToken]:
    """The tokens, joined where no space is between them."""
    group: list[TaggedToken] = []
    for token in [*tokens, None]:
        if group and (
            token is None
            or token.spaced
            or (not keeps_symbols and (_stands_alone(token) or _stands_alone(group[-1])))
        ):
            pairs = [pair for member in group for pair in member.pairs]
            yield TaggedToken("".join(member.text for member in group), group[0].spaced, pairs)
            group = []
        group += [token] if token else []


class TagLayout(OutputOptions):
    """`unit` is the tag set. A result's items are sentences of TaggedTokens."""

    __slots__ = ()

    def render(self, source: str, results: Iterable[Result]) -> str:
        if self.format == "conllu":
            lines = (line for result in results for line in self._conllu(source, *result))
            return printable("".join(line + "\n" for line in lines))
        items = self._text if self.format == "text" else self._pairs
        flat = ((line, kept, items(sentences)) for line, kept, sentences in results)
        return OutputOptions(self.format, "morphemes", self.kept_fields).render(source, flat)

    def render_long(
        self, source: str, line: int, kept: Sequence[Any], parts: Iterable[Sequence[Any]]
    ) -> Iterator[str]:
        if self.format == "conllu":
            lines = self._conllu(source, line, kept, chain.from_iterable(parts))
            blocks = iter(lambda: "".join(row + "\n" for row in islice(lines, 10_000)), "")
            return map(printable, blocks)
        flat = (self._text(part) if self.format == "text" else self._pairs(part) for part in parts)
        return OutputOptions(self.format, "morphemes", self.kept_fields).render_long(
            source, line, kept, flat
        )

    def _pairs(self, sentences: Iterable[Iterable[TaggedToken]]) -> list[tuple[str, str]]:
        pairs = [pair for sentence in sentences for token in sentence for pair in token.pairs]
        return [(form, Tag(tag).penn) for form, tag in pairs] if self.unit == PENN else pairs

    def _text(self, sentences: Iterable[Iterable[TaggedToken]]) -> list[str]:
        tokens = (token for sentence in sentences for token in sentence)
        return ["+".join(map("/".join, self._pairs([[word]]))) for word in _words(tokens, True)]

    def _conllu(
        self, source: str, line: int, kept: Sequence[Any], sentences: Iterable[list[TaggedToken]]
    ) -> Iterator[str]:
        place = f"{'_'.join(source.split())}:{line}" if self.names_files else str(line)
        for count, sentence in enumerate(sentences, 1):
            words = list(_words(sentence, False))
            yield f"# sent_id = {place}-{count}"
            for name, value in zip(self.kept_fields, kept, strict=True):
                if name not in ("text", "sent_id"):
                    yield " ".join(f"# {name} = {'' if value is None else value}".split())
            yield "# text = " + "".join(" " * word.spaced + word.text for word in words).lstrip()
            for number, word in enumerate(words, 1):
                lemma, tags = map("+".join, zip(*self._pairs([[word]]), strict=True))
                is_glued = number < len(words) and not words[number].spaced
                cells = [str(number), word.text, lemma, _universal_tag(word), tags, *"____"]
                yield "\t".join([*cells, "SpaceAfter=No" if is_glued else "_"])
            yield ""


class BatchTagger(BatchStemmer):
    __slots__ = ()

    def analyser(self) -> Callable[[str], Sequence[Any]]:
        def tagged(text: str) -> list[list[TaggedToken]]:
            starts = [sentence.start for sentence in self.stemmer.sentences(text)]
            return list(self.stemmer._tagger.sentences(text, starts))

        return tagged
