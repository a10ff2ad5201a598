"""Turns batches of input into what `kstem stem` prints.

The reading process only decodes. Lines are split, parsed and formatted where they are stemmed,
or that process would hold back the workers.
"""

from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from functools import partial
from itertools import chain, groupby
from typing import Any, NamedTuple

import kstem
from kstem._cli.stem.output import OutputOptions
from kstem._engine.long_texts import tokens_by_stretch
from kstem._errors import InputError
from kstem._io.corpus import Batch
from kstem._io.parallel import ordered_map
from kstem._io.records import field_value
from kstem._stemmer import Mode, runtime_of
from kstem._text.stretches import STRETCH_LENGTH, stretches

# The output of a longer batch is too much to hold, so it is not sent to a worker.
_LONGEST_BATCH = 2_000_000

# Bytes to print, or a bad record.
Output = bytes | InputError
# A record's line, the values of its kept fields, and its text.
_Item = tuple[int, Sequence[Any], str]


class BatchStemmer(NamedTuple):
    """It is sent to each worker once."""

    stemmer: kstem.Stemmer
    layout: OutputOptions
    skips_bad_records: bool
    mode: Mode = "terms"
    counting: bool = False

    def stem_all(self, batches: Iterable[Batch], jobs: int) -> Generator[Output, None, None]:
        for is_long, group in groupby(batches, lambda b: len(b.chunk.text) > _LONGEST_BATCH):
            if is_long:
                yield from chain.from_iterable(map(self._outputs, group))
            else:
                for outputs in ordered_map(self._stem, group, jobs):
                    yield from outputs

    def stem_texts(self, texts: Iterable[str]) -> bytes:
        kept = len(self.layout.kept_fields)
        items = [(number, [text] * kept, text) for number, text in enumerate(texts, 1)]
        return b"".join(self._render("", items))

    def analyser(self) -> Callable[[str], Sequence[Any]]:
        """The function from a text to what is printed for it."""
        stemmer = self.stemmer
        terms = {"terms": stemmer.terms, "index": stemmer.index_terms, "query": stemmer.query_terms}
        analysers: dict[str, Callable[[str], Sequence[Any]]] = {
            "terms": terms[self.mode],
            "nouns": partial(stemmer.nouns, counting=self.counting),
            "stems": lambda text: list(map(stemmer.stem, text.split())),
            "tokens": partial(stemmer.tokenize, mode=self.mode),
        }
        return analysers[self.layout.unit]

    def _stem(self, batch: Batch) -> list[Output]:
        return list(self._outputs(batch))

    def _outputs(self, batch: Batch) -> Iterator[Output]:
        """Up to the first bad record, unless those are skipped."""
        faults: list[InputError] = []
        yield from self._render(batch.reader.source, self._items(batch, faults))
        yield from faults

    def _items(self, batch: Batch, faults: list[InputError]) -> Iterator[_Item]:
        kept_fields = self.layout.kept_fields
        if batch.reader.format == "text" and not kept_fields:
            for line, text in enumerate(batch.chunk.lines(), batch.chunk.line):
                yield line, (), text
            return
        for record, text in batch.texts(faults.append):
            if faults and not self.skips_bad_records:
                return
            yield record.line, [field_value(record.data, name) for name in kept_fields], text

    def _render(self, source: str, items: Iterable[_Item]) -> Iterator[bytes]:
        analyse = self.analyser()
        for is_long, group in groupby(items, lambda item: len(item[2]) > STRETCH_LENGTH):
            if not is_long:
                results = ((line, kept, analyse(text)) for line, kept, text in group)
                yield _encode(self.layout.render(source, results))
                continue
            for line, kept, text in group:
                found = self._by_stretch(text)
                yield from map(_encode, self.layout.render_long(source, line, kept, found))

    def _by_stretch(self, text: str) -> Iterator[Sequence[Any]]:
        if self.layout.unit not in ("terms", "tokens"):
            return map(self.analyser(), stretches(text))
        tokenize = partial(self.stemmer.tokenize, mode=self.mode)
        found = tokens_by_stretch(tokenize, text, runtime_of(self.stemmer))
        if self.layout.unit == "tokens":
            return found
        return ([token.text for token in tokens] for tokens in found)


def _encode(text: str) -> bytes:
    return text.encode("utf-8", "backslashreplace")
