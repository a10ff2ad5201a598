"""`kstem stem`: the terms, nouns, stems or tokens of arguments, files or standard input."""

import argparse

from kstem._cli import corpus, options
from kstem._cli.stem import running
from kstem._cli.stem.batches import BatchStemmer
from kstem._cli.stem.output import FORMATS, OutputOptions
from kstem._engine.counting import COUNTING_STOP_WORDS
from kstem._engine.token import MODES
from kstem._errors import KstemError
from kstem._io.formats import format_of


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("text", nargs="*", metavar="TEXT", help="each gives one line of output")
    running.add_paths_option(parser, "-i", "--input", help=corpus.INPUT_HELP)
    options.add_jobs_option(parser)
    corpus.add_reading_options(parser)

    output = parser.add_argument_group("output")
    units = output.add_mutually_exclusive_group()
    for unit, summary in (
        ("terms", "the terms for a search engine (the default)"),
        ("nouns", "the whole noun of each word that has one"),
        ("stems", "one stem for each word"),
        ("tokens", "the terms with their kinds and offsets"),
    ):
        units.add_argument(f"--{unit}", dest="unit", action="store_const", const=unit, help=summary)
    output.add_argument(
        "--mode",
        choices=MODES,
        default="terms",
        help="which terms or tokens: one reading (terms, the default), all that a document is "
        "found by (index), or what a match must hold (query)",
    )
    output.add_argument(
        "--counting",
        action="store_true",
        help="leave out the built-in stop words for counting (경우, 때, 정말), and your own",
    )
    running.add_output_option(output)
    output.add_argument(
        "--format", choices=FORMATS, help="default: what the name of -o gives, or else text"
    )
    running.add_keep_option(
        output, "copy this field of the input, such as an id, to the output (repeatable)"
    )
    options.add_input_options(parser)
    options.add_stemmer_options(parser)


def run(args: argparse.Namespace) -> int:
    layout = _layout(args)
    read = running.corpus_unless_texts(args)
    if args.counting and layout.unit != "nouns":
        args.stop_words = [*(args.stop_words or ()), COUNTING_STOP_WORDS]
    stemmer = options.stemmer_from(args)
    worker = BatchStemmer(stemmer, layout, args.skip_bad, args.mode, args.counting)
    running.print_results(read, args, worker)
    return 0


def _layout(args: argparse.Namespace) -> OutputOptions:
    if args.mode != "terms" and args.unit in ("nouns", "stems"):
        raise KstemError(f"--mode is for --terms and --tokens, not for --{args.unit}")
    if args.counting and args.unit == "stems":
        raise KstemError("--counting is not for --stems, which gives a stem for every word")
    named = format_of(args.output) or "text"
    format = args.format or {"json": "jsonl", "html": "text"}.get(named, named)
    if format not in FORMATS:
        cause = f"there is no {format.upper()} output; write .tsv, or give --format"
        raise KstemError(f"{args.output}: {cause}")
    layout = OutputOptions(
        format, args.unit or "terms", list(dict.fromkeys(args.keep)), running.names_files(args)
    )
    for name in layout.kept_fields:
        if format != "text" and name in layout.own_names():
            raise KstemError(f"cannot keep {name!r}: the output has a field of that name")
    return layout
