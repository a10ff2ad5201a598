"""A retriever and a text splitter for LangChain. Needs the extra `langchain`."""

from __future__ import annotations

import copy
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, Self

from kstem.plugins import _ranking
from kstem.plugins._ranking import K1, B, FilePath

from kstem._stemmer import Stemmer

try:
    from bm25s import BM25
    from kstem.plugins.bm25s import KstemTokenizer
    from langchain_core.documents import Document
    from langchain_core.retrievers import BaseRetriever
    from langchain_core.runnables.config import run_in_executor
    from langchain_text_splitters import TextSplitter
    from pydantic import Field, PrivateAttr
except ImportError as error:
    raise ImportError(
        f"kstem.plugins.langchain needs {error.name}: pip install 'kstem[langchain]'"
    ) from error

__all__ = ["KstemRetriever", "KstemTextSplitter"]
_KIND = "LangChain retriever"
_Span = tuple[int, int]
# What a long sentence is cut into: words, and then characters, a decomposed syllable being one.
_SMALLER = re.compile(r"\S+"), re.compile("\\S[\u0300-\u036f\u1160-\u11ff]{0,3}")


class KstemRetriever(BaseRetriever):
    """Ranks by BM25 the documents that hold any of a query's terms, and returns the first `k`.

    `stemmer` is by default `Stemmer(bigrams=True)`, which ranks best.
    """

    documents: tuple[Document, ...] = Field(repr=False, frozen=True)
    stemmer: Stemmer = Field(default_factory=lambda: _ranking.stemmer_or_best(None), frozen=True)
    k: int = Field(default=4, ge=0)
    _index: Any = PrivateAttr(default=None)

    @classmethod
    def from_documents(cls, documents: Iterable[Document], **fields: Any) -> Self:
        return cls(documents=tuple(documents), **fields)

    @classmethod
    def from_texts(
        cls,
        texts: Iterable[str],
        metadatas: Iterable[dict[str, Any]] | None = None,
        ids: Iterable[str | None] | None = None,
        **fields: Any,
    ) -> Self:
        texts = _ranking.checked_texts(texts)
        rows = zip(texts, metadatas or [{} for _ in texts], ids or [None] * len(texts), strict=True)
        documents = (Document(text, metadata=metadata, id=id) for text, metadata, id in rows)
        return cls.from_documents(documents, **fields)

    def save(self, path: FilePath) -> None:
        """Write the documents, `k` and the stemmer's options and lists to a JSON file."""
        documents = [[d.page_content, d.metadata, d.id] for d in self.documents]
        _ranking.save(path, _KIND, self.stemmer, {"k": self.k, "documents": documents})

    @classmethod
    def load(cls, path: FilePath) -> Self:
        """The documents are indexed again, so the file outlives any change to kstem's data."""
        stemmer, content = _ranking.load(path, _KIND, "k", "documents")
        documents = (
            Document(text, metadata=data, id=id) for text, data, id in content["documents"]
        )
        return cls.from_documents(documents, stemmer=stemmer, k=content["k"])

    def model_post_init(self, context: Any) -> None:
        if self.documents:
            texts = (document.page_content for document in self.documents)
            self._index = BM25(k1=K1, b=B)
            self._index.index(KstemTokenizer(self.stemmer).documents(texts), show_progress=False)

    def __getstate__(self) -> dict[str, Any]:
        return dict(self)

    def __setstate__(self, state: dict[str, Any]) -> None:
        BaseRetriever.__init__(self, **state)

    def _get_relevant_documents(
        self, query: str, *, run_manager: Any = None, k: int | None = None
    ) -> list[Document]:
        if not (self.documents and (required := self.stemmer.query_terms(query))):
            return []
        matches = self._index.get_scores(required).nonzero()[0]
        scores = self._index.get_scores(_ranking.ranking_terms(self.stemmer, query))[matches]
        best = matches[(-scores).argsort(kind="stable")[: self.k if k is None else k]]
        return [self.documents[number] for number in best]

    async def _aget_relevant_documents(
        self, query: str, *, run_manager: Any = None, k: int | None = None
    ) -> list[Document]:
        return await run_in_executor(None, self._get_relevant_documents, query, k=k)


class KstemTextSplitter(TextSplitter):
    """Packs whole sentences into chunks, each of which is a stretch of the text as it was written.

    It takes `TextSplitter`'s arguments. The overlap is of whole sentences too. Only a sentence that
    is longer than a chunk is cut, at spaces if it has any.
    """

    def __init__(
        self,
        chunk_size: int = 500,
        chunk_overlap: int = 0,
        *,
        stemmer: Stemmer | None = None,
        **options: Any,
    ) -> None:
        super().__init__(chunk_size=chunk_size, chunk_overlap=chunk_overlap, **options)
        self._stemmer = stemmer or Stemmer()

    def split_text(self, text: str) -> list[str]:
        return [text[start:end] for start, end in self._chunks(text)]

    def create_documents(
        self, texts: list[str], metadatas: list[dict[Any, Any]] | None = None
    ) -> list[Document]:
        """As `TextSplitter` does, but `start_index` is exact where a chunk's text is repeated."""
        documents = []
        for text, metadata in zip(texts, metadatas or [{}] * len(texts), strict=True):
            for start, end in self._chunks(text):
                place = {"start_index": start} if self._add_start_index else {}
                documents.append(
                    Document(text[start:end], metadata=copy.deepcopy(metadata) | place)
                )
        return documents

    def _pieces(
        self, text: str, span: _Span, patterns: Sequence[re.Pattern[str]]
    ) -> Iterator[_Span]:
        if not patterns or self._fits(text[slice(*span)]):
            yield span
            return
        for match in patterns[0].finditer(text, *span):
            yield from self._pieces(text, match.span(), patterns[1:])

    def _chunks(self, text: str) -> Iterator[_Span]:
        starts: list[int] = []  # of the pieces in the chunk so far
        last_end = 0
        for sentence in self._stemmer.sentences(text):
            for start, end in self._pieces(text, (sentence.start, sentence.end), _SMALLER):
                if starts and not self._fits(text[starts[0] : end]):
                    yield starts[0], last_end
                    starts = [
                        at
                        for at in starts
                        if self._length_function(text[at:last_end]) <= self._chunk_overlap
                        and self._fits(text[at:end])
                    ]
                starts.append(start)
                last_end = end
        if starts:
            yield starts[0], last_end

    def _fits(self, chunk: str) -> bool:
        return self._length_function(chunk) <= self._chunk_size
