"""Options that the `kstem es` commands share."""

import argparse
import math
import unicodedata

from kstem._cli.options import (
    add_stemmer_options,
    drop_stemmer_defaults,
    given_options,
    whole_number,
)
from kstem.plugins.elasticsearch._choices import Choices

count = whole_number("a whole number from 1 up", 1)


def add_index_stemmer_options(parser: argparse.ArgumentParser) -> None:
    """The stemmer's flags, where one that is not given leaves the index's own option in force."""
    add_stemmer_options(parser)
    parser.add_argument("--predicates", action="store_true", help="undo --no-predicates")
    parser.add_argument("--no-bigrams", dest="bigrams", action="store_false", help="undo --bigrams")
    parser.add_argument("--spellings", action="store_true", help="undo --no-spellings")
    drop_stemmer_defaults(parser)


def choices_from(args: argparse.Namespace) -> Choices:
    return Choices(given_options(args))


def field_name(value: str) -> str:
    """In NFC, as the names of columns are."""
    return unicodedata.normalize("NFC", value)


def seconds(value: str) -> float:
    if not 0 <= float(value) < math.inf:
        raise argparse.ArgumentTypeError(f"expected a number of seconds, not {value!r}")
    return float(value)
