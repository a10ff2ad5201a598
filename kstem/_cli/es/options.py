"""Options that the `kstem es` commands share."""

from __future__ import annotations

import argparse
import math
import unicodedata
from collections.abc import Mapping
from typing import Any

from kstem import Stemmer
from kstem._cli.options import add_stemmer_options, stemmer_from

_DEFAULTS = {"compounds": "parts", "predicates": True, "bigrams": False, "spellings": True}


def add_index_stemmer_options(parser: argparse.ArgumentParser) -> None:
    """The stemmer's flags, where one that is not given leaves the index's own option in force."""
    add_stemmer_options(parser)
    parser.add_argument("--predicates", action="store_true", help="undo --no-predicates")
    parser.add_argument("--no-bigrams", dest="bigrams", action="store_false", help="undo --bigrams")
    parser.add_argument("--spellings", action="store_true", help="undo --no-spellings")
    parser.set_defaults(**dict.fromkeys(_DEFAULTS))


def index_stemmer(args: argparse.Namespace, recorded: Mapping[str, Any]) -> Stemmer:
    """The Stemmer that the flags describe, laid over the options that an index records."""
    given = {name: value for name, value in vars(args).items() if value is not None}
    return stemmer_from(argparse.Namespace(**{**vars(args), **_DEFAULTS, **recorded, **given}))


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
