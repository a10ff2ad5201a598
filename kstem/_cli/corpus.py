"""What the commands that look over a corpus share: its files, and the reports that they write."""

import argparse
import sys
from collections.abc import Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager
from typing import IO

from kstem._cli import options
from kstem._cli.main import report
from kstem._errors import InputError, KstemError
from kstem._io.atomic import naming
from kstem._io.corpus import Corpus
from kstem._io.decoding import FilePath, Progress, source_name
from kstem._io.folders import Files, find_files
from kstem._io.formats import SUFFIXES
from kstem._io.progress import progress_bar, total_size

INPUT_HELP = (
    "folders, and files of text, JSON, CSV, TSV, HTML, Parquet or Excel (default: standard input)"
)


_positive = options.whole_number("a number from 1 up", 1)


def add_report_options(
    parser: argparse.ArgumentParser, limit: int, limit_help: str, **reports: str
) -> None:
    """Add --limit, and for each keyword a flag that names a file, with that help."""
    group = parser.add_argument_group("reports")
    for name, content in reports.items():
        group.add_argument(f"--{name}", metavar="FILE", help=content)
    limit_help += " (default: %(default)s)"
    group.add_argument("--limit", type=_positive, default=limit, metavar="N", help=limit_help)


def add_reading_options(
    parser: argparse.ArgumentParser, skipping: str = "warn of a bad record and go on without it"
) -> None:
    parser.add_argument("--skip-bad", action="store_true", help=skipping)
    parser.add_argument("--no-progress", action="store_true", help="show no progress bar")


def add_corpus_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("corpus", nargs="*", metavar="CORPUS", help=INPUT_HELP)
    add_reading_options(parser)
    options.add_input_options(parser)
    options.add_stemmer_options(parser)


def files_from(paths: Sequence[str], suffixes: tuple[str, ...] = SUFFIXES) -> Files:
    """The files that the arguments name, or standard input, with a note of those left out."""
    files = find_files(paths or ["-"], suffixes)
    if kinds := files.kinds_passed_over():
        report("note", f"files of other kinds are not read: {kinds}")
    files.check_folders(suffixes)
    return files


def corpus_from(paths: Sequence[str], args: argparse.Namespace) -> Corpus:
    """These paths, to be read as the flags of `options.add_input_options` say."""
    return Corpus(files_from(paths), args.field, args.input_format, args.encoding)


def is_typed(paths: Sequence[str]) -> bool:
    return "-" in paths and bool(sys.stdin) and sys.stdin.isatty()


def reading_bar(paths: Sequence[str], *, enabled: bool) -> AbstractContextManager[Progress]:
    """A progress bar for these files, or a prompt if the text is to be typed."""
    if is_typed(paths):
        report("note", "reading standard input; end it with Ctrl-D")
    enabled = enabled and not is_typed(paths)
    return progress_bar(total_size(paths), description="reading", enabled=enabled)


def on_bad_record(error: InputError, args: argparse.Namespace) -> None:
    if not args.skip_bad:
        raise error
    report("warning", f"skipped {error}")


def texts_of(corpus: Corpus, args: argparse.Namespace) -> Iterator[str]:
    with reading_bar(corpus.files.paths, enabled=not args.no_progress) as progress:
        yield from corpus.texts(lambda error: on_bad_record(error, args), progress)


@contextmanager
def holding_words(args: argparse.Namespace) -> Iterator[None]:
    """For work that keeps each different word in memory, and may keep the text in a file."""
    import tempfile
    import traceback

    try:
        with naming(tempfile.gettempdir()):
            yield
    except MemoryError as error:
        traceback.clear_frames(error.__traceback__)  # or there is no room to report it
        names = ", ".join(map(source_name, args.corpus or ["-"]))
        raise KstemError(f"{names}: too many different words for memory; give a part") from None


def stemmer_files(args: argparse.Namespace) -> list[FilePath]:
    lists = (*options.entries_from(args).values(), args.compiled and [args.compiled])
    return [path for paths in lists for path in paths or ()]


def print_summary(text: str, reports: Mapping[str, IO[str]]) -> None:
    """On standard output, unless a report is there."""
    print(text, file=sys.stderr if sys.stdout in reports.values() else sys.stdout)
