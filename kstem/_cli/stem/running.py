"""What `stem` and `tag` share: TEXT or -i for input, and a result printed for each record."""

import argparse
import os
import re
import sys
from contextlib import closing

from kstem._cli import corpus
from kstem._cli.main import report
from kstem._cli.stem.batches import BatchStemmer
from kstem._errors import InputError, KstemError
from kstem._io.corpus import Corpus
from kstem._io.outputs import STANDARD_OUTPUT, open_output, protect_inputs
from kstem._io.records import TEXT_FIELD


def add_paths_option(parser: argparse.ArgumentParser, *flags: str, help: str) -> None:
    parser.add_argument(*flags, nargs="+", action="extend", default=[], metavar="FILE", help=help)


def add_output_option(group: argparse._ArgumentGroup) -> None:
    group.add_argument(
        "-o", "--output", default="-", metavar="FILE", help="write here, whole or not at all"
    )


def add_keep_option(group: argparse._ArgumentGroup, help: str) -> None:
    group.add_argument("--keep", action="append", default=[], metavar="NAME", help=help)


def names_files(args: argparse.Namespace) -> bool:
    """Whether a line's number is not enough to find it."""
    return len(args.input) > 1 or any(map(os.path.isdir, args.input))


def corpus_unless_texts(args: argparse.Namespace) -> Corpus | None:
    """The files to read, or None if the arguments are the text. Bad ones fail before any work."""
    read = None
    if args.text in ([], ["-"]):
        read = corpus.corpus_from(args.input, args)
    else:
        _check_arguments(args.text, args)
    protect_inputs(
        [args.output], [*(read.files.paths if read else ()), *corpus.stemmer_files(args)]
    )
    return read


def print_results(read: Corpus | None, args: argparse.Namespace, worker: BatchStemmer) -> None:
    with open_output(args.output) as write:
        write(worker.layout.header().encode())
        if read is None:
            write(worker.stem_texts(args.text))
            return
        jobs = 1 if corpus.is_typed(read.files.paths) else args.jobs
        shares_terminal = args.output in STANDARD_OUTPUT and sys.stdout.isatty()
        has_bar = not (args.no_progress or shares_terminal)
        with (
            corpus.reading_bar(read.files.paths, enabled=has_bar) as bar,
            closing(worker.stem_all(read.batches(args.keep, bar), jobs)) as outputs,
        ):
            for output in outputs:
                if isinstance(output, InputError):
                    corpus.on_bad_record(output, args)
                else:
                    write(output)


def _check_arguments(texts: list[str], args: argparse.Namespace) -> None:
    if args.input:
        raise KstemError("give TEXT or -i FILE, not both")
    if {*args.field, *args.keep} - {TEXT_FIELD} or args.input_format or args.encoding:
        raise KstemError(
            "--field, --keep, --input-format and --encoding are for files; name a file with -i"
        )
    for number, text in enumerate(texts, 1):
        if re.search("[\udc80-\udcff]", text):  # how Python passes on undecodable bytes
            raise KstemError(
                f"TEXT {number} is not valid {sys.getfilesystemencoding()}; set the terminal to "
                "that encoding, or send the text to standard input"
            )
        if "." in text and os.path.isfile(text):
            report("warning", f"{text} is stemmed as text; to read that file, put -i before it")
