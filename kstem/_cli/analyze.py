"""`kstem analyze`: the lattice of a sentence, with its best path marked."""

import argparse
from collections.abc import Iterable

from kstem._cli.corpus import corpus_from
from kstem._cli.options import add_input_options, add_stemmer_options, stemmer_from, whole_number
from kstem._io.terminal import print_json
from kstem._morphology.lattice_formats import as_json, as_svg, dot_lines, text_lines
from kstem._morphology.sentence import read_words
from kstem._morphology.tagger.tagger import Tagger
from kstem._stemmer import runtime_of

_MOST_READINGS = 1000


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "text", nargs="*", metavar="TEXT", help="a sentence; with none, each line of standard input"
    )
    parser.add_argument(
        "-f",
        "--format",
        choices=("text", "json", "dot", "svg"),
        default="text",
        help="(default: text)",
    )
    parser.add_argument(
        "--json", dest="format", action="store_const", const="json", help="short for --format json"
    )
    parser.add_argument(
        "-n",
        "--limit",
        type=whole_number(f"1 to {_MOST_READINGS}", 1, _MOST_READINGS),
        default=5,
        metavar="N",
        help="show up to N readings of each word (default: 5)",
    )
    parser.add_argument("--penn", action="store_true", help="show Penn Korean Treebank tags")
    add_input_options(parser)
    add_stemmer_options(parser)


def run(args: argparse.Namespace) -> int:
    runtime = runtime_of(stemmer_from(args))
    tagger = Tagger(runtime)
    texts: Iterable[str] = [" ".join(args.text)] if args.text else corpus_from([], args).texts()
    if args.format == "svg":  # a file holds one drawing
        texts = ["\n".join(texts)]
    for number, text in enumerate(texts):
        words = list(read_words(runtime, tagger, text, args.limit))
        if args.format == "json":
            print_json(as_json(text, words, args.penn))
        elif args.format == "svg":
            print(as_svg(text, words, args.penn))
        elif args.format == "dot":
            print(*dot_lines(words, args.penn), sep="\n")
        elif words:
            print(*[""] * bool(number), *text_lines(text, words, args.penn), sep="\n")
    return 0
