"""`kstem compile`: build a file from edited resource folders, and a user's entries."""

import argparse
from pathlib import Path

from kstem._cli.options import add_entry_options, entries_from
from kstem._compile import (
    bake,
    compiled,
    export_resources,
    keep_for_search,
    open_current,
    with_local_grammars,
)
from kstem._dictionary.opened import open_dictionary
from kstem._dictionary.resources.bundle import LOCAL_GRAMMARS, Resources, read_source
from kstem._dictionary.resources.table import Source
from kstem._engine.examples import check_examples
from kstem._engine.runtime import Runtime
from kstem._engine.settings import read_settings
from kstem._engine.token import Indexing
from kstem._errors import KstemError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "folder",
        nargs="?",
        type=Path,
        help="holds lexicons/ and ld_tables/ (default: here, unless only entries are given)",
    )
    parser.add_argument("--lexicons", type=Path, metavar="DIR", help="in place of FOLDER/lexicons")
    parser.add_argument(
        "--ld-tables", type=Path, metavar="DIR", help="in place of FOLDER/ld_tables"
    )
    action = parser.add_mutually_exclusive_group(required=True)
    action.add_argument("-o", "--output", type=Path, metavar="FILE", help="the file to write")
    action.add_argument(
        "--export",
        type=Path,
        metavar="DIR",
        help="write out the resource folders to edit, and compile nothing",
    )
    parser.add_argument(
        "--compiled", metavar="FILE", help="start from this file, not from the built-in one"
    )
    parser.add_argument(
        "--search-only",
        action="store_true",
        help="write a smaller file for the C library, PostgreSQL and JavaScript",
    )
    baked = parser.add_argument_group("entries to bake into the file")
    add_entry_options(baked)
    baked.add_argument(
        "--local-grammars",
        action="append",
        default=[],
        type=Path,
        metavar="FILE",
        help="rules of your own, for part numbers and the like",
    )


def _own_grammars(path: Path) -> Source:
    if not path.is_file():
        raise KstemError(f"{path}: no such file")
    return read_source(path)


def run(args: argparse.Namespace) -> int:
    entries = {name: files for name, files in entries_from(args).items() if files}
    if args.export:
        if args.search_only:
            raise KstemError("--search-only makes a file: give -o, not --export")
        if entries or args.local_grammars:
            raise KstemError("your own entries are baked into a file: give -o, not --export")
        export_resources(open_dictionary(args.compiled).model.resources, args.export)
        print(f"Wrote {args.export}. After editing: kstem compile {args.export} -o my.kstem")
        return 0
    has_folders = args.folder or args.lexicons or args.ld_tables
    if args.compiled and has_folders:
        raise KstemError("give --compiled or resource folders, not both")
    settings = read_settings(Indexing(), **entries)
    own = list(map(_own_grammars, args.local_grammars))
    if has_folders or not (entries or own or args.compiled or args.search_only):
        folder = args.folder or Path()
        folders = args.lexicons or folder / "lexicons", args.ld_tables or folder / "ld_tables"
        resources = Resources.from_folders(*folders)
        dictionary, base = compiled(resources, str(args.output)), resources.source(LOCAL_GRAMMARS)
    else:
        dictionary = open_current(args.compiled)
        base = dictionary.model.resources.source(LOCAL_GRAMMARS)
    dictionary = with_local_grammars(dictionary, own) if own else dictionary
    check_examples(Runtime(dictionary, settings), [base, *own])
    bake(dictionary, settings, args.output)
    if args.search_only:
        keep_for_search(args.output, args.output)
        print(f"Wrote {args.output}, for the C library, PostgreSQL and JavaScript.")
        return 0
    print(f"Wrote {args.output}. Use it with --compiled, or Stemmer(compiled=...).")
    return 0
