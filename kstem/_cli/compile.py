"""`kstem compile`: build a file from edited resource folders."""

from __future__ import annotations

import argparse
from pathlib import Path

from kstem._compile import compile_resources, export_resources
from kstem._dictionary.opened import open_dictionary
from kstem._dictionary.resources.bundle import Resources
from kstem._errors import KstemError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "folder",
        nargs="?",
        type=Path,
        default=Path(),
        help="holds lexicons/ and ld_tables/ (default: here)",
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
        "--compiled", metavar="FILE", help="with --export: this file's, not the built-in ones"
    )


def run(args: argparse.Namespace) -> int:
    if args.export:
        export_resources(open_dictionary(args.compiled).model.resources, args.export)
        print(f"Wrote {args.export}. After editing: kstem compile {args.export} -o my.kstem")
        return 0
    if args.compiled:
        raise KstemError("--compiled goes with --export; name the file to write with -o")
    lexicons = args.lexicons or args.folder / "lexicons"
    compile_resources(
        Resources.from_folders(lexicons, args.ld_tables or args.folder / "ld_tables"), args.output
    )
    print(f"Wrote {args.output}. Use it with --compiled, or Stemmer(compiled=...).")
    return 0
