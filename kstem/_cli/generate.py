"""`kstem generate`: words from their morphemes."""

import argparse
from collections.abc import Iterator

from kstem._cli.main import report
from kstem._cli.options import add_stemmer_options, stemmer_from
from kstem._errors import InputError, KstemError
from kstem._io.decoding import open_text
from kstem._io.escaping import printable
from kstem._io.terminal import print_json
from kstem._morphology.generate import unlisted
from kstem._stemmer import runtime_of


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "words",
        nargs="*",
        metavar="MORPHEMES",
        help="one word, as 돕/VV+었/EP+다/EF; with none, a word on each line of standard input",
    )
    parser.add_argument("--penn", action="store_true", help="read Penn Korean Treebank tags")
    parser.add_argument("--json", action="store_true", help="print a JSON object for each word")
    add_stemmer_options(parser)
    parser.epilog = (
        "Prints a line for each word, with its standard forms, commonest first. An impossible"
        " sequence gives an empty line, and the exit status 1."
    )


def _input_lines() -> Iterator[tuple[int, str]]:
    with open_text("-") as lines:
        yield from ((n, line.strip()) for n, line in enumerate(lines, 1) if line.strip())


def run(args: argparse.Namespace) -> int:
    stemmer = stemmer_from(args)
    model, status = runtime_of(stemmer).dictionary.model, 0
    for line, morphemes in ((0, word) for word in args.words) if args.words else _input_lines():
        try:
            forms = stemmer.generate(morphemes, penn=args.penn)
        except KstemError as error:
            if not line:
                raise
            raise InputError("<stdin>", line, str(error)) from None
        if args.json:
            print_json({"morphemes": morphemes, "forms": forms})
        else:
            print(printable(" ".join(forms)))
        if not forms:
            unknown = ", ".join(unlisted(morphemes, model, penn=args.penn))
            cause = f"not listed with that tag: {unknown}" if unknown else "the grammar forbids it"
            report("warning", f"{morphemes} gives no word; {cause}")
            status = 1
    return status
