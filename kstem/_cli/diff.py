"""`kstem diff`: the words whose terms a change of dictionary or LD rows would alter."""

import argparse
from pathlib import Path

from kstem._audit.changes import Change, Changes, find_changes
from kstem._audit.reports import json_report
from kstem._cli import corpus, options
from kstem._errors import KstemError
from kstem._io.escaping import csv_lines
from kstem._io.outputs import open_reports
from kstem._io.terminal import counted, report_table

FORMAT = 2
_COLUMNS = ("count", "word", *Change._fields[2:])


def add_arguments(parser: argparse.ArgumentParser) -> None:
    corpus.add_report_options(
        parser,
        50,
        "print the N most frequent changes",
        json="every change, as data",
        csv="every change, for a spreadsheet",
    )
    corpus.add_corpus_arguments(parser)
    old = parser.add_argument_group(
        "the stemmer before the change", "It has the same options, but only the files named here."
    )
    for name in options.ENTRY_FILES:
        options.add_files_option(old, f"old_{name}", f"as --{name.replace('_', '-')}")
    old.add_argument("--old-compiled", type=Path, metavar="FILE", help="as --compiled")


def _row(change: Change) -> tuple[object, ...]:
    """The last two cells hold only what the terms do not already tell."""
    index = [f"-{term}" for term in change.index_loses if term not in change.before]
    index += (f"+{term}" for term in change.index_gains if term not in change.after)
    views = change.before, change.after, change.query_before, change.query_after
    before, after, *queries = (" ".join(terms) or "(none)" for terms in views)
    query = " -> ".join(queries) if queries != [before, after] and len(set(queries)) > 1 else ""
    return change.frequency, change.word, before, after, " ".join(index), query


def _summary(found: Changes, limit: int) -> str:
    if not found.changes:
        return f"No terms change in {found.words:,} words."
    changed = sum(change.frequency for change in found.changes)
    lines = [
        f"Terms change for {changed:,} of {found.words:,} words ({changed / found.words:.2%}),"
        f" in {counted(len(found.changes), 'different word')}.",
        "",
        report_table([(*_COLUMNS[:4], "index", "query"), *map(_row, found.changes[:limit])]),
    ]
    if (rest := len(found.changes) - limit) > 0:
        lines.append(f"... and {rest:,} more; see --limit, --csv and --json.")
    return "\n".join(lines)


def run(args: argparse.Namespace) -> int:
    old_files = {name: getattr(args, f"old_{name}") for name in (*options.ENTRY_FILES, "compiled")}
    old_args = argparse.Namespace(**vars(args) | old_files)
    files = [*corpus.stemmer_files(args), *corpus.stemmer_files(old_args)]
    if not files:
        raise KstemError(
            "there is nothing to compare; name the change, as with --user-words or --ld"
        )
    outputs = {"json": args.json, "csv": args.csv}
    read = corpus.corpus_from(args.corpus, args)
    with open_reports(outputs, [*read.files.paths, *files]) as reports:
        old, new = options.stemmer_from(old_args), options.stemmer_from(args)
        with corpus.holding_words(args):
            found = find_changes(corpus.texts_of(read, args), old, new)
        rows = [(count, word, *views) for word, count, *views in found.changes]
        if "json" in reports:
            changes = [dict(zip(_COLUMNS, row, strict=True)) for row in rows]
            data = {"format": FORMAT, "words": found.words, "changes": changes}
            reports["json"].write(json_report(data))
        if "csv" in reports:
            cells = ((c.frequency, c.word, *map(" ".join, c[2:])) for c in found.changes)
            reports["csv"].writelines(csv_lines(_COLUMNS, cells))
    corpus.print_summary(_summary(found, args.limit), reports)
    return 0
