"""BM25 as sparse vectors, for Qdrant, Milvus and the like. Needs no other library."""

from __future__ import annotations

import hashlib
import math
import warnings
from collections import Counter
from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import Any, NamedTuple

from kstem.plugins import _ranking
from kstem.plugins._ranking import K1, B, FilePath

from kstem._errors import KstemError
from kstem._stemmer import Stemmer

__all__ = ["KstemSparseEncoder", "SparseVector"]
_KIND = "sparse encoder"
_STATE = ("documents", "average_length", "frequencies", "idf")


class SparseVector(NamedTuple):
    """The ids of terms, in rising order, and their weights."""

    indices: list[int]
    values: list[float]

    def to_dict(self) -> dict[int, float]:
        """As Milvus takes it."""
        return dict(zip(self.indices, self.values, strict=True))


@lru_cache(maxsize=1 << 16)
def _term_id(term: str) -> int:
    """Users' databases hold these, so this never changes. It fits a signed 32-bit integer."""
    digest = hashlib.blake2b(term.encode("utf-8", "surrogatepass"), digest_size=4).digest()
    return int.from_bytes(digest, "big") >> 1


def _vector(weights: Mapping[int, float]) -> SparseVector:
    indices = sorted(weights)
    return SparseVector(indices, [float(weights[index]) for index in indices])


class KstemSparseEncoder:
    """The inner product of a query's vector and a document's is their BM25 score.

    Args:
        texts: The documents, or a sample of them. They give the average length and each term's
            rarity. Any other text can be embedded later, new words and all.
        stemmer: By default `Stemmer(bigrams=True)`, which ranks best.
        idf: False leaves rarity out of queries, for a database that weighs it itself.
    """

    def __init__(
        self, texts: Iterable[str], stemmer: Stemmer | None = None, *, idf: bool = True
    ) -> None:
        self.stemmer = _ranking.stemmer_or_best(stemmer)
        frequencies, lengths = Counter[int](), []
        for text in _ranking.checked_texts(texts):
            terms, length = _ranking.document_terms(self.stemmer, text)
            frequencies.update(set(map(_term_id, terms)) if idf else ())
            lengths.append(length)
        if not lengths:
            raise KstemError("give at least one document, from which to learn the average length")
        self._documents, self._average_length = len(lengths), sum(lengths) / len(lengths)
        self._frequencies, self._idf = dict(frequencies), idf

    def embed_documents(self, texts: Iterable[str]) -> list[SparseVector]:
        """A vector for each text. One with no terms gets an empty vector."""
        return list(map(self._document, _ranking.checked_texts(texts)))

    def embed_query(self, text: str) -> SparseVector:
        counts = Counter(map(_term_id, _ranking.ranking_terms(self.stemmer, text)))
        return _vector({index: count * self._rarity(index) for index, count in counts.items()})

    def save(self, path: FilePath) -> None:
        """Write a JSON file, which holds the stemmer's options and lists too."""
        _ranking.save(path, _KIND, self.stemmer, self._state())

    @classmethod
    def load(cls, path: FilePath) -> KstemSparseEncoder:
        stemmer, content = _ranking.load(path, _KIND, *_STATE)
        encoder = cls.__new__(cls)
        encoder.__setstate__(content | {"stemmer": stemmer})
        return encoder

    def __getstate__(self) -> dict[str, Any]:
        return self._state() | {"stemmer": self.stemmer, "fingerprint": self.stemmer.fingerprint}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.stemmer = state["stemmer"]
        self._documents, self._average_length, pairs, self._idf = map(state.__getitem__, _STATE)
        self._frequencies = dict(pairs)
        if state["fingerprint"] != self.stemmer.fingerprint:
            warnings.warn(
                "this encoder was saved with other kstem data, so some words now have other terms"
                " than in the stored vectors; make a new encoder and embed the documents again",
                stacklevel=3,
            )

    def _state(self) -> dict[str, Any]:
        values = self._documents, self._average_length, [*self._frequencies.items()], self._idf
        return dict(zip(_STATE, values, strict=True))

    def _document(self, text: str) -> SparseVector:
        terms, length = _ranking.document_terms(self.stemmer, text)
        saturation = K1 * (1 - B + B * length / self._average_length)
        counts = Counter(map(_term_id, terms))
        return _vector({index: count / (count + saturation) for index, count in counts.items()})

    def _rarity(self, index: int) -> float:
        if not self._idf:
            return 1
        return math.log((self._documents + 1) / (self._frequencies.get(index, 0) + 0.5))
