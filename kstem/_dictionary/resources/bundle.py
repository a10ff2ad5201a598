"""All the resource files together, parsed on first use."""

from __future__ import annotations

import unicodedata
from collections.abc import Callable
from pathlib import Path

from kstem._dictionary.compiled.container import BUILT_IN, CompiledFile
from kstem._dictionary.resources import costs
from kstem._dictionary.resources.ld import CLASSES, LdRow, read_ld_rows
from kstem._dictionary.resources.lexicon import LEXICONS, Entry, read_lexicon
from kstem._dictionary.resources.rules import FILE as RULES_FILE
from kstem._dictionary.resources.rules import Rules, read_rules
from kstem._dictionary.resources.spellings import FILES as SPELLING_FILES
from kstem._dictionary.resources.spellings import Spelling, read_spellings
from kstem._dictionary.resources.table import Source
from kstem._errors import KstemError
from kstem._io.decoding import open_text
from kstem._support.collector import collector_paused
from kstem._support.lazy import lazy
from kstem._text.hanja import Readings

LEXICON_FILES = (
    *(f"{name}.tsv" for name in LEXICONS),
    "grammar.txt",
    "conjugation.tsv",
    "connections.tsv",
    "guesser.tsv",
    "hanja.tsv",
    "unindexed.tsv",
    "rules.tsv",
    "spellings.tsv",
    "places.tsv",
    "split-connections.tsv",
    "split-guesser.tsv",
)
# Folders and compiled files from before these existed take the built-in ones.
ADDED_FILES = tuple(
    f"lexicons/{name}.tsv"
    for name in ("keyboard", "rules", "spellings", "places", "split-connections", "split-guesser")
)
# These have no bearing on terms, so they do not count in the fingerprint.
MORPHOLOGY_FILES = (
    "lexicons/patterns.tsv",
    "lexicons/tagger.tsv",
    "lexicons/tagger-rules.tsv",
    "lexicons/keyboard.tsv",
)
FILES = (
    *(f"lexicons/{name}" for name in LEXICON_FILES),
    *(f"ld_tables/{name}.tsv" for name in CLASSES),
    *MORPHOLOGY_FILES,
)


def read_source(path: Path) -> Source:
    if not path.is_file():
        raise KstemError(f"{path}: missing; `kstem compile --export DIR` writes a full set")
    with open_text(path) as lines:
        text = "".join(line.rstrip("\r\n") + "\n" for line in lines)
    return Source(str(path), unicodedata.normalize("NFC", text))


class Resources:
    """`source` gives the file for each name in FILES, from folders or from a compiled file."""

    def __init__(self, source: Callable[[str], Source]) -> None:
        self.source = source

    @classmethod
    def from_folders(cls, lexicons: Path, ld_tables: Path) -> Resources:
        folders = {"lexicons": lexicons, "ld_tables": ld_tables}

        def source(name: str) -> Source:
            folder, file = name.split("/")
            if name in ADDED_FILES and not (folders[folder] / file).exists():
                return Source(name, CompiledFile(BUILT_IN).text(name))
            return read_source(folders[folder] / file)

        return cls(source)

    @classmethod
    def from_compiled(cls, file: CompiledFile) -> Resources:
        def source(name: str) -> Source:
            is_older = name in ADDED_FILES and name not in file.sections
            return Source(name, (CompiledFile(BUILT_IN) if is_older else file).text(name))

        return cls(source)

    @lazy
    @collector_paused()
    def entries(self) -> list[Entry]:
        return [
            entry
            for name in LEXICONS
            for entry in read_lexicon(name, self.source(f"lexicons/{name}.tsv"))
        ]

    @property
    def has_read_entries(self) -> bool:
        return "entries" in vars(self)

    @lazy
    def contractions(self) -> list[Entry]:
        """The entries that are not spelled as their morphemes are. Reads only the small files."""
        return [
            entry
            for name in ("NPP", "endings", "closed")
            for entry in read_lexicon(name, self.source(f"lexicons/{name}.tsv"))
            if entry.parts and "contracted" in entry.features
        ]

    @lazy
    def terms(self) -> dict[tuple[str, str], str]:
        """The words that have a term= feature. Parses only their lines."""
        terms = {}
        for name in ("SV", "SA", "adverbs"):
            source = self.source(f"lexicons/{name}.tsv")
            lines = (line if "term=" in line else "" for line in source.text.split("\n"))
            for entry in read_lexicon(name, source._replace(text="\n".join(lines))):
                terms[entry.form, entry.tag] = entry.value("term")
        return terms

    @lazy
    def ld_tables(self) -> dict[str, list[LdRow]]:
        return {
            name: list(read_ld_rows(self.source(f"ld_tables/{name}.tsv").lines()))
            for name in CLASSES
        }

    @lazy
    def rules(self) -> Rules:
        return read_rules(self.source(RULES_FILE))

    @lazy
    def spellings(self) -> dict[tuple[str, str], Spelling]:
        return read_spellings(map(self.source, SPELLING_FILES))

    @lazy
    def hanja(self) -> Readings:
        return costs.read_hanja_readings(self.source("lexicons/hanja.tsv"))

    @lazy
    def unindexed(self) -> frozenset[tuple[str, str]]:
        return costs.read_unindexed(self.source("lexicons/unindexed.tsv"))
