"""All the resource files together, parsed on first use."""

from __future__ import annotations

import unicodedata
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from kstem._dictionary.compiled.container import BUILT_IN, CompiledFile
from kstem._dictionary.resources import context, costs, cuts
from kstem._dictionary.resources.ld import CLASSES, LdRow, read_ld_rows
from kstem._dictionary.resources.lexicon import LEXICONS, Entry, read_lexicon, read_row
from kstem._dictionary.resources.rules import FILE as RULES_FILE
from kstem._dictionary.resources.rules import Rules, read_rules
from kstem._dictionary.resources.spellings import FILES as SPELLING_FILES
from kstem._dictionary.resources.spellings import Spelling, SpellingLookup, read_spellings
from kstem._dictionary.resources.table import SortedRows, Source, content_lines, lines_with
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
    "context.tsv",
    "cuts.tsv",
    "local-grammars.txt",
)
# Folders and compiled files from before these existed take the built-in ones.
_ADDED = "common keyboard rules spellings places split-connections split-guesser context cuts"
_ADDED += " sentences sentence-weights"
ADDED_FILES = tuple(f"lexicons/{name}.tsv" for name in _ADDED.split())
# These have no bearing on terms, so they do not count in the fingerprint.
MORPHOLOGY_FILES = (
    "lexicons/patterns.tsv",
    "lexicons/tagger.tsv",
    "lexicons/tagger-rules.tsv",
    "lexicons/keyboard.tsv",
    "lexicons/sentences.tsv",
    "lexicons/sentence-weights.tsv",
    "lexicons/common.tsv",
)
FILES = (
    *(f"lexicons/{name}" for name in LEXICON_FILES),
    *(f"ld_tables/{name}.tsv" for name in CLASSES),
    *MORPHOLOGY_FILES,
)
LOCAL_GRAMMARS = "lexicons/local-grammars.txt"
INDEX = "lattice index"  # the section of a compiled file that `Model.index` fills


def read_source(path: Path) -> Source:
    if not path.is_file():
        raise KstemError(f"{path}: missing; `kstem compile --export DIR` writes a full set")
    with open_text(path) as lines:
        text = "".join(line.rstrip("\r\n") + "\n" for line in lines)
    return Source(str(path), unicodedata.normalize("NFC", text))


def release_0_2_grammars() -> Source:
    """The local grammars that release 0.2 had in code."""
    return Source(LOCAL_GRAMMARS, Path(__file__).with_name("release-0.2.txt").read_text("utf-8"))


def _missing_grammars(rules: Source) -> Source:
    """Resources with the rules.tsv of 0.2 keep the tokens of 0.2."""
    if "local-grammars" in read_rules(rules)["switch"]:
        return Source(LOCAL_GRAMMARS, CompiledFile(BUILT_IN).text(LOCAL_GRAMMARS))
    return release_0_2_grammars()


class Resources:
    """`source` gives the file for each name in FILES, from folders or from a compiled file."""

    def __init__(self, source: Callable[[str], Source], file: CompiledFile | None = None) -> None:
        self.source = source
        # Only a file that was compiled with an index is known to be sound.
        self._file = file if file and INDEX in file.sections else None

    @classmethod
    def from_folders(cls, lexicons: Path, ld_tables: Path) -> Resources:
        folders = {"lexicons": lexicons, "ld_tables": ld_tables}

        def source(name: str) -> Source:
            folder, file = name.split("/")
            if name == LOCAL_GRAMMARS and not (lexicons / file).exists():
                return _missing_grammars(source(RULES_FILE))
            if name in ADDED_FILES and not (folders[folder] / file).exists():
                return Source(name, CompiledFile(BUILT_IN).text(name))
            return read_source(folders[folder] / file)

        return cls(source)

    @classmethod
    def from_compiled(cls, file: CompiledFile) -> Resources:
        def source(name: str) -> Source:
            if name == LOCAL_GRAMMARS and name not in file.sections:
                return _missing_grammars(source(RULES_FILE))
            is_older = name in ADDED_FILES and name not in file.sections
            return Source(name, (CompiledFile(BUILT_IN) if is_older else file).text(name))

        return cls(source, file)

    @property
    def is_sound(self) -> bool:
        """Whether the compiler has checked every row, so that only those in use need be read."""
        return self._file is not None

    @lazy
    def index(self) -> dict[str, Any]:
        """Empty unless `is_sound`."""
        import json

        if not self._file:
            return {}
        try:
            return dict(json.loads(self._file.text(INDEX)))
        except (ValueError, TypeError):
            raise self._file.error(f"damaged: the section {INDEX} cannot be read") from None

    def is_tidy(self, name: str) -> bool:
        return name in self.index.get("tidy", ())

    def sorted_rows(self, name: str) -> SortedRows:
        return SortedRows(self.source(name), self.is_tidy(name))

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
        """The entries that are not spelled as their morphemes are."""
        entries = [
            read_row(*row) for row in self._rows_with("contracted", "NPP", "endings", "closed")
        ]
        return [entry for entry in entries if entry.parts and "contracted" in entry.features]

    def term(self, form: str, tag: str) -> str:
        """The term= feature of a word, or nothing."""
        entries = (read_row(*row) for row in reversed(self._term_rows.get(form, ())))
        return next((entry.value("term") for entry in entries if entry.tag == tag), "")

    @lazy
    def _term_rows(self) -> dict[str, list[tuple[str, str, int, str]]]:
        by_form: dict[str, list[tuple[str, str, int, str]]] = {}
        for row in self._rows_with("term=", "SV", "SA", "adverbs"):
            by_form.setdefault(row[-1].partition("\t")[0].strip(), []).append(row)
        return by_form

    def _rows_with(self, text: str, *lexicons: str) -> list[tuple[str, str, int, str]]:
        return [
            (name, *line)
            for name in lexicons
            for line in lines_with(self.source(f"lexicons/{name}.tsv"), text)
        ]

    @lazy
    def ld_tables(self) -> dict[str, list[LdRow]]:
        return {
            name: list(read_ld_rows(self.source(f"ld_tables/{name}.tsv").lines()))
            for name in CLASSES
        }

    def has_plain_ld_tables(self) -> bool:
        """Whether each line is a row that starts with its string, as a spreadsheet's may not be."""
        return all(
            [(row.line, row.string) for row in rows]
            == [
                (number, line.partition("\t")[0])
                for _, number, line in content_lines(self.source(f"ld_tables/{name}.tsv").lines())
            ]
            for name, rows in self.ld_tables.items()
        )

    @lazy
    def _ld_lines(self) -> list[SortedRows]:
        return [self.sorted_rows(f"ld_tables/{name}.tsv") for name in CLASSES]

    @lazy
    @collector_paused()
    def _ld_rows(self) -> dict[str, LdRow]:
        return {row.string: row for table in self.ld_tables.values() for row in table}

    def ld_row(self, string: str) -> LdRow | None:
        """Of two rows for one string, the later."""
        if not self.index.get("plain LD tables"):
            return self._ld_rows.get(string)
        lines = [line for table in self._ld_lines for line in table.of(string)]
        return next(read_ld_rows(lines[-1:])) if lines else None

    @lazy
    def rules(self) -> Rules:
        return read_rules(self.source(RULES_FILE), self.is_sound)

    @lazy
    def spellings(self) -> Mapping[tuple[str, str], Spelling]:
        sources = map(self.source, SPELLING_FILES)
        return SpellingLookup(sources) if self.is_sound else read_spellings(sources)

    @lazy
    def context_costs(self) -> context.ContextCosts:
        return context.read_context_costs(self.source(context.FILE))

    @lazy
    def cuts(self) -> cuts.Cuts | None:
        """None, unless the rules ask for inner parts."""
        is_on = "inner-parts" in self.rules["switch"]
        return cuts.read_cuts(self.source(cuts.FILE)) if is_on else None

    @lazy
    def hanja(self) -> Readings:
        return costs.read_hanja_readings(self.source("lexicons/hanja.tsv"))

    @lazy
    def unindexed(self) -> frozenset[tuple[str, str]]:
        return costs.read_unindexed(self.source("lexicons/unindexed.tsv"))
