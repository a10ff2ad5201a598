"""`kstem index`: makes or updates the index that `kstem search` reads."""

from __future__ import annotations

import argparse
import tempfile
from typing import TYPE_CHECKING

from kstem import InputError, KstemError, Stemmer
from kstem._cli import corpus, options
from kstem._cli.main import report
from kstem._engine.token import CONVENTIONS
from kstem._io.escaping import printable
from kstem._io.folders import find_files
from kstem._io.formats import SUFFIXES
from kstem._io.terminal import counted
from kstem._search import require_whoosh
from kstem._search.batch import PendingDocuments
from kstem._search.layouts import Layout, Layouts
from kstem._search.sources import Sources, sources_of

if TYPE_CHECKING:
    from kstem._search.update import UpdatePlan


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "docs",
        nargs="*",
        metavar="DOCS",
        help="folders, and files of text, JSON, CSV, TSV, HTML, Parquet or Excel; - is stdin",
    )
    parser.add_argument("--to", required=True, metavar="DIR", help="the index to make or update")
    parser.add_argument(
        "--title-field",
        metavar="NAME",
        help="the key or column of the title (default: title, 제목)",
    )
    parser.add_argument(
        "--id-field",
        metavar="NAME",
        help="a record replaces the one with the same value here, whichever file that came from",
    )
    parser.add_argument(
        "--prune", action="store_true", help="remove every document whose file no longer exists"
    )
    parser.add_argument(
        "--reset-options",
        action="store_true",
        help="forget the fields, stemmer options and entries that the index has stored",
    )
    corpus.add_reading_options(parser, "warn of a bad file or record and go on without it")
    options.add_input_options(parser)
    options.add_stemmer_options(parser)
    options.drop_stemmer_defaults(parser)


def run(args: argparse.Namespace) -> int:
    require_whoosh()
    from kstem._search import update
    from kstem._search.store import open_for_update

    files = find_files(args.docs)
    if kinds := files.kinds_passed_over():
        report("note", f"files of other kinds are not indexed: {kinds}")
    sources = sources_of(files)
    with open_for_update(args.to) as store, tempfile.TemporaryFile(dir=args.to) as spool:
        stemmer = _stemmer(args, None if args.reset_options else store.stemmer)
        batch = PendingDocuments(spool, args.to)
        layouts = Layouts(args.to, {}) if args.reset_options else store.layouts()
        given = Layout(args.field, args.title_field, args.id_field)
        layouts.give(given, sources.named, is_first_run=args.reset_options or not store.stemmer)
        _read(sources, layouts, batch, args)
        changes = update.plan(store, batch, sources, prune=args.prune)
        if store.stemmer is None and not changes.total:
            remedy = f"name files, or folders that hold {', '.join(SUFFIXES)}"
            cause = "the files hold no text" if sources.files else remedy
            raise KstemError(f"there is no document to index: {cause}")
        if update.needs_rebuild(store, stemmer):
            report("note", "the stemmer's options or data have changed, so all is analysed again")
        update.apply(store, batch, changes, stemmer, show_progress=not args.no_progress)
        store.remember(layouts)
        if stemmer.conventions < CONVENTIONS and args.conventions is None:
            report("note", store.advice())
    _summarise(changes, args.to)
    return 0


def _stemmer(args: argparse.Namespace, stored: Stemmer | None) -> Stemmer:
    """The index's stemmer, with each option that the command line gives in place of its own."""
    if stored is None:
        return options.stemmer_from(args)
    if not (given := options.given_options(args)):
        return stored
    state = options.stemmer_from(args).__getstate__()
    return Stemmer._from_state(stored.__getstate__() | {name: state[name] for name in given})


def _read(
    sources: Sources, layouts: Layouts, batch: PendingDocuments, args: argparse.Namespace
) -> None:
    def on_error(error: InputError) -> None:
        if not args.skip_bad:
            raise KstemError(f"{error} (nothing was changed; --skip-bad would go on without it)")
        report("warning", f"skipped {error}")

    with corpus.reading_bar(list(sources.files), enabled=not args.no_progress) as advance:
        for path, source in sources.files.items():
            layout = layouts.of(source)._replace(format=args.input_format, encoding=args.encoding)
            batch.read(path, source, layout, on_error, advance)


def _summarise(changes: UpdatePlan, folder: str) -> None:
    if changes.orphans:
        report(
            "note",
            f"documents whose files no longer exist: {changes.orphans:,}; --prune removes them",
        )
    updated = len(changes.replaced)
    print(
        f"{counted(changes.total, 'document')} in {printable(folder)}: "
        f"{len(changes.to_write) - updated:,} added, {updated:,} updated, "
        f"{len(changes.removed):,} removed, {changes.unchanged:,} unchanged."
    )
