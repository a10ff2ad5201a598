"""Options that the `kstem es` commands share."""

from __future__ import annotations

import argparse
import math
import unicodedata

from kstem._cli.options import add_stemmer_options
from kstem.plugins.elasticsearch._choices import FILES, OPTIONS, Choices


def add_index_stemmer_options(parser: argparse.ArgumentParser) -> None:
    """The stemmer's flags, where one that is not given leaves the index's own option in force."""
    add_stemmer_options(parser)
    parser.add_argument("--predicates", action="store_true", help="undo --no-predicates")
    parser.add_argument("--no-bigrams", dest="bigrams", action="store_false", help="undo --bigrams")
    parser.add_argument("--spellings", action="store_true", help="undo --no-spellings")
    parser.set_defaults(**dict.fromkeys(OPTIONS))


def choices_from(args: argparse.Namespace) -> Choices:
    values = {name: getattr(args, name) for name in (*OPTIONS, *FILES)}
    return Choices({name: value for name, value in values.items() if value is not None})


def field_name(value: str) -> str:
    """In NFC, as the names of columns are."""
    return unicodedata.normalize("NFC", value)


def count(value: str) -> int:
    if not value.isdecimal() or int(value) < 1:
        raise argparse.ArgumentTypeError(f"expected a whole number from 1 up, not {value!r}")
    return int(value)


def seconds(value: str) -> float:
    if not 0 <= float(value) < math.inf:
        raise argparse.ArgumentTypeError(f"expected a number of seconds, not {value!r}")
    return float(value)
