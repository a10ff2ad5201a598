"""The public face of the audit."""

import os
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from kstem._audit.findings import Findings, find
from kstem._audit.page import html_text
from kstem._audit.reports import as_data, csv_text, json_report, summary_text
from kstem._errors import KstemError
from kstem._io.atomic import atomic_write
from kstem._io.corpus import Corpus
from kstem._io.decoding import FilePath
from kstem._io.folders import find_files
from kstem._io.formats import format_of
from kstem._io.records import TEXT_FIELD
from kstem._stemmer import Stemmer
from kstem._text.stretches import stretches

DEFAULT_LIMIT = 1000


class Audit:
    """What `audit` found. As a string it is the summary that `kstem audit` prints."""

    __module__ = "kstem"

    _stemmer: Stemmer | None = None  # as in an audit that 0.1 or 0.2 pickled

    def __init__(self, findings: Findings, stemmer: Stemmer | None = None) -> None:
        self._findings, self._stemmer = findings, stemmer

    def to_dict(self) -> dict[str, Any]:
        """All the findings as plain data, in the shape of the JSON report."""
        return as_data(self._findings)

    def write_html(self, path: FilePath) -> None:
        """Write the report in which a reader corrects the findings."""
        compounds: Any = self._findings.compounds_option
        _write(path, html_text(self._findings, self._stemmer or Stemmer(compounds=compounds)))

    def write_json(self, path: FilePath) -> None:
        """Write what `to_dict` gives."""
        _write(path, json_report(self.to_dict()))

    def write_csv(self, path: FilePath) -> None:
        """Write a row for each ambiguous word and each candidate."""
        _write(path, csv_text(self._findings))

    def __str__(self) -> str:
        return summary_text(self._findings)

    def __repr__(self) -> str:
        totals = " ".join(f"{name}={n}" for name, n in self._findings.totals._asdict().items())
        return f"<kstem.Audit {totals}>"


def _write(path: FilePath, text: str) -> None:
    with atomic_write(path) as file:
        file.write(text)


def _texts(corpus: Iterable[object]) -> Iterator[str]:
    for item in corpus:
        if isinstance(item, str):
            yield from stretches(item)
        elif isinstance(item, os.PathLike):
            files = find_files([item])
            files.check_folders()
            is_told_by_content = not (files.folders or format_of(item))
            yield from Corpus(files, [TEXT_FIELD] if is_told_by_content else ()).texts()
        else:
            raise TypeError(f"expected a text or a path, not {type(item).__name__}")


def audit(
    corpus: FilePath | Iterable[FilePath],
    stemmer: Stemmer | None = None,
    *,
    limit: int = DEFAULT_LIMIT,
) -> Audit:
    """Find the doubtful decisions and the unknown nouns in a corpus.

    Args:
        corpus: A path, or an iterable in which a string is a text and a `Path` is a file or
            a folder.
        stemmer: The Stemmer to audit, if not the default one.
        limit: The most ambiguous words to list, and the most unknown nouns.
    """
    if limit < 1:
        raise KstemError(f"limit must be at least 1, not {limit}")
    if isinstance(corpus, str | os.PathLike):
        corpus = [Path(corpus)]
    stemmer = stemmer or Stemmer()
    return Audit(find(_texts(corpus), stemmer, limit), stemmer)
