"""A tokenizer for bm25s. Needs the extra `bm25s`."""

from collections.abc import Iterable

from kstem.plugins._ranking import checked_texts, document_terms, ranking_terms, stemmer_or_best

from kstem._stemmer import Stemmer

try:
    from bm25s.tokenization import Tokenized
except ImportError as error:
    raise ImportError("kstem.plugins.bm25s needs bm25s: pip install 'kstem[bm25s]'") from error

__all__ = ["KstemTokenizer"]


class _Document(list[int]):
    """bm25s counts terms by iterating over a document, and takes `len` for its length."""

    length = 1

    def __len__(self) -> int:
        return self.length


class KstemTokenizer:
    """Gives `BM25.index` its documents, and `BM25.retrieve` its queries.

    Args:
        stemmer: By default `Stemmer(bigrams=True)`, which ranks best.
    """

    def __init__(self, stemmer: Stemmer | None = None) -> None:
        self.stemmer = stemmer_or_best(stemmer)

    def documents(self, texts: Iterable[str]) -> Tokenized:
        """Each text's `index_terms`, with the length that its `terms` have."""
        vocabulary = {"": 0}  # what bm25s makes of a query with no known term
        documents = []
        for text in checked_texts(texts):
            terms, length = document_terms(self.stemmer, text)
            document = _Document(vocabulary.setdefault(term, len(vocabulary)) for term in terms)
            document.length = length
            documents.append(document)
        return Tokenized(ids=documents, vocab=vocabulary)

    def queries(self, texts: str | Iterable[str]) -> list[list[str]]:
        """The terms to rank by, for one query or for each of several."""
        queries = [texts] if isinstance(texts, str) else texts
        return [ranking_terms(self.stemmer, query) or [""] for query in queries]
