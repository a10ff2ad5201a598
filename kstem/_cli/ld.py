"""`kstem ld enumerate` and `kstem ld check`."""

import argparse
import sys
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import closing
from itertools import chain
from pathlib import Path
from typing import IO

from kstem._audit.ld.check import check_rows
from kstem._audit.ld.decisions import COLUMNS, Decider
from kstem._audit.ld.enumeration import Enumeration
from kstem._audit.ld.instances import PATTERNS, AmbiguityShape
from kstem._cli import corpus, options
from kstem._dictionary.resources.ld import CLASSES, read_ld_rows
from kstem._dictionary.user.sources import numbered_lines
from kstem._errors import KstemError
from kstem._io.escaping import printable
from kstem._io.outputs import open_reports
from kstem._io.parallel import ordered_map
from kstem._io.progress import progress_bar
from kstem._io.terminal import report_table
from kstem._stemmer import Stemmer, runtime_of


def add_arguments(parser: argparse.ArgumentParser) -> None:
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)

    summary = "list every ambiguous string that the lexicons allow, with its decision"
    listing = commands.add_parser("enumerate", help=summary, description=summary)
    listing.set_defaults(command=_enumerate, stop_words=None, synonyms=None)
    listing.add_argument(
        "--class",
        dest="classes",
        action="append",
        choices=CLASSES,
        help="only this class (repeatable)",
    )
    output = listing.add_mutually_exclusive_group()
    output.add_argument(
        "-o", "--output", default="-", metavar="FILE", help="write the instances here, as TSV"
    )
    output.add_argument("--counts", action="store_true", help="print the counts alone")
    options.add_jobs_option(listing)
    options.add_files_option(listing, "ld", "your own LD rows (repeatable)")

    summary = "find stale, conflicting and unreachable rows"
    check = commands.add_parser("check", help=summary, description=summary)
    check.set_defaults(command=_check)
    check.add_argument(
        "files",
        nargs="*",
        type=Path,
        metavar="FILE",
        help="LD files, or folders of .tsv files (default: the built-in tables)",
    )

    for command in (listing, check):
        options.add_files_option(command, "user_words", "a user dictionary (repeatable)")
        options.add_compiled_option(command)


def run(args: argparse.Namespace) -> int:
    return args.command(args)


def _counts_table(counts: dict[AmbiguityShape, int]) -> str:
    rows: list[tuple[object, ...]] = [("class", "between", "instances")]
    for name in dict.fromkeys(pattern.ambiguity for pattern in counts):
        between: Counter[str] = Counter()
        for pattern, count in counts.items():
            if pattern.ambiguity == name:
                between[str(pattern)] += count
        rows += [(name, *row) for row in (*between.items(), ("all", between.total()))]
    return report_table(rows)


def _write_instances(
    stemmer: Stemmer, patterns: Sequence[AmbiguityShape], file: IO[str], jobs: int
) -> dict[AmbiguityShape, int]:
    counts = dict.fromkeys(patterns, 0)
    batches = chain.from_iterable(map(Enumeration(stemmer).batches, patterns))
    file.write("\t".join(COLUMNS) + "\n")
    with (
        progress_bar(unit=" instances", enabled=not file.isatty()) as progress,
        closing(ordered_map(Decider(stemmer), batches, jobs)) as results,
    ):
        for pattern, count, lines in results:
            file.write(lines)
            counts[pattern] += count
            progress(count)
    return counts


def _enumerate(args: argparse.Namespace) -> int:
    patterns = [pattern for pattern in PATTERNS if pattern.ambiguity in (args.classes or CLASSES)]
    outputs = {"output": None if args.counts else args.output}
    with open_reports(outputs, corpus.stemmer_files(args)) as reports:
        # Hardly a string comes twice, so a cache would only cost time.
        stemmer = Stemmer(args.user_words, args.ld, compiled=args.compiled, cache_size=0)
        if reports:
            counts = _write_instances(stemmer, patterns, reports["output"], args.jobs)
        else:
            counts = dict(zip(patterns, map(Enumeration(stemmer).count, patterns), strict=True))
    sys.stdout.flush()
    corpus.print_summary(_counts_table(counts), reports)
    return 0


def _files(paths: Sequence[Path]) -> Iterator[Path]:
    for path in paths:
        files = sorted(path.glob("*.tsv")) if path.is_dir() else [path]
        if not files:
            raise KstemError(f"{path}: this folder holds no .tsv file")
        yield from files


def _check(args: argparse.Namespace) -> int:
    stemmer = Stemmer(args.user_words, compiled=args.compiled)
    if args.files:
        rows = list(read_ld_rows(numbered_lines(list(_files(args.files)))))
    else:
        tables = runtime_of(stemmer).dictionary.model.resources.ld_tables
        rows = [row for table in tables.values() for row in table]
    kinds: Counter[str] = Counter()
    for problem in check_rows(rows, stemmer):
        print(printable(str(problem)))
        kinds[problem.kind] += 1
    found = ", ".join(f"{count:,} {kind}" for kind, count in sorted(kinds.items()))
    print(f"Rows checked: {len(rows):,}. Problems: {found or 'none'}.")
    return 1 if kinds else 0
