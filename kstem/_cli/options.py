"""The options that several commands share."""

import argparse
import math
from collections.abc import Callable
from pathlib import Path
from typing import Any

import kstem
from kstem._io.formats import FORMATS
from kstem._io.parallel import usable_cores

_MAX_JOBS = 256
# Each name is that of a flag, of an argument of Stemmer, and of a key of its state.
ENTRY_FILES = {
    "user_words": "a user dictionary: kstem's, Nori's, mecab-ko's or Kiwi's format",
    "ld": "your own LD rows, laid over the built-in ones",
    "stop_words": "terms to leave out, one on each line",
    "synonyms": "rules in Solr's format: `a, b` or `a => b`",
}
_STEMMER_OPTIONS = (
    *ENTRY_FILES, "compiled", "compounds", "predicates", "bigrams", "spellings", "conventions",
)  # fmt: skip


def whole_number(expected: str, least: int, most: float = math.inf) -> Callable[[str], int]:
    """A type for argparse."""

    def number(value: str) -> int:
        if not (value.isdecimal() and least <= int(value) <= most):
            raise argparse.ArgumentTypeError(f"expected {expected}, not {value!r}")
        return int(value)

    return number


def add_files_option(parser: argparse._ActionsContainer, name: str, help: str) -> None:
    flag = f"--{name.replace('_', '-')}"
    parser.add_argument(flag, action="append", type=Path, metavar="FILE", help=help)


def add_compiled_option(parser: argparse._ActionsContainer) -> None:
    parser.add_argument(
        "--compiled", type=Path, metavar="FILE", help="use a file made by `kstem compile`"
    )


def add_entry_options(group: argparse._ArgumentGroup) -> None:
    """Add the flags for a user's own files, which `entries_from` reads."""
    for name, content in ENTRY_FILES.items():
        add_files_option(group, name, f"{content} (repeatable)")


def entries_from(args: argparse.Namespace) -> dict[str, Any]:
    return {name: getattr(args, name) for name in ENTRY_FILES}


def add_stemmer_options(parser: argparse.ArgumentParser) -> None:
    """Add the flags that `stemmer_from` reads."""
    group = parser.add_argument_group("stemmer")
    add_entry_options(group)
    group.add_argument(
        "--compounds",
        choices=("parts", "whole", "both"),
        default="parts",
        help="give a compound noun as its parts (the default), whole, or both",
    )
    group.add_argument(
        "--no-predicates",
        dest="predicates",
        action="store_false",
        help="leave out verbs and adjectives",
    )
    group.add_argument("--bigrams", action="store_true", help="add syllable pairs to the terms")
    group.add_argument(
        "--no-spellings",
        dest="spellings",
        action="store_false",
        help="keep a word's spellings apart: 메세지 and 메시지",
    )
    group.add_argument(
        "--conventions",
        type=int,
        choices=(1, 2),
        default=2,
        help="1 for the terms of kstem 0.1 (default: 2)",
    )
    add_compiled_option(group)


def drop_stemmer_defaults(parser: argparse.ArgumentParser) -> None:
    """Let a flag that is not given leave an index's own option in force."""
    parser.set_defaults(**dict.fromkeys(_STEMMER_OPTIONS))


def given_options(args: argparse.Namespace) -> dict[str, Any]:
    return {name: value for name in _STEMMER_OPTIONS if (value := getattr(args, name)) is not None}


def stemmer_from(args: argparse.Namespace) -> kstem.Stemmer:
    """The Stemmer that the flags of `add_stemmer_options` describe."""
    return kstem.Stemmer(**given_options(args))


def add_input_options(parser: argparse.ArgumentParser) -> None:
    """Add `args.field` (a list, perhaps empty), `args.input_format` and `args.encoding`."""
    group = parser.add_argument_group("input format")
    group.add_argument(
        "--field",
        action="append",
        default=[],
        metavar="NAME",
        help="the JSON key or the column that holds the text (repeatable; default: text)",
    )
    group.add_argument(
        "--input-format", choices=FORMATS, help="overrule the format that the file's name gives"
    )
    group.add_argument(
        "--encoding", metavar="NAME", help="overrule the detected encoding (UTF-8, UTF-16, CP949)"
    )


def add_jobs_option(parser: argparse.ArgumentParser) -> None:
    """Add `args.jobs`, a number of processes from 1 up."""
    parser.add_argument(
        "-j",
        "--jobs",
        type=_job_count,
        default=1,
        metavar="N",
        help="work on N processes; 0 is one for each core (default: 1)",
    )


def _job_count(value: str) -> int:
    return whole_number(f"a number from 0 to {_MAX_JOBS}", 0, _MAX_JOBS)(value) or usable_cores()
