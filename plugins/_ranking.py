"""What the BM25 plugins share: the view for each side, and their saved files."""

import json
import os
from typing import Any

from kstem._errors import KstemError
from kstem._io.atomic import atomic_write
from kstem._stemmer import Stemmer

K1, B = 1.2, 0.75  # Lucene's
_FORMAT = 1
FilePath = str | os.PathLike[str]


def stemmer_or_best(stemmer: Stemmer | None) -> Stemmer:
    return stemmer or Stemmer(bigrams=True)


def checked_texts(texts: Any) -> list[str]:
    if isinstance(texts, str):
        raise KstemError("expected a list of texts, not one string")
    return list(texts)


def document_terms(stemmer: Stemmer, text: str) -> tuple[list[str], int]:
    """What to index, and the length. Additions say nothing more, so they do not lengthen it."""
    return stemmer.index_terms(text), max(len(stemmer.terms(text)), 1)


def ranking_terms(stemmer: Stemmer, query: str) -> list[str]:
    """The reading that a match must hold, and each word's likeliest one where they differ."""
    terms = stemmer.terms(query)
    return terms + sorted(set(stemmer.query_terms(query)).difference(terms))


def save(path: FilePath, kind: str, stemmer: Stemmer, content: dict[str, Any]) -> None:
    head = {"kstem": kind, "format": _FORMAT, "fingerprint": stemmer.fingerprint}
    try:
        text = json.dumps(head | {"stemmer": stemmer._state()} | content)
    except (TypeError, ValueError) as error:
        raise KstemError(f"{path}: cannot be saved as JSON: {error}; use pickle") from None
    with atomic_write(path) as file:
        file.write(text)


def load(path: FilePath, kind: str, *keys: str) -> tuple[Stemmer, dict[str, Any]]:
    with open(path, "rb") as file:
        try:
            content = json.load(file)
        except ValueError:
            content = None
    if not isinstance(content, dict) or content.get("kstem") != kind:
        raise KstemError(f"{path}: not a saved {kind}")
    if content.get("format") != _FORMAT:
        raise KstemError(
            f"{path}: saved in format {content.get('format')}, and this kstem reads format"
            f" {_FORMAT}; upgrade kstem"
        )
    if missing := {"stemmer", "fingerprint", *keys} - content.keys():
        raise KstemError(f"{path}: damaged: it has no {min(missing)}")
    return Stemmer._from_state(content["stemmer"]), content
