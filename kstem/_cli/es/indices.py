"""`kstem es init` and `kstem es reindex`: the commands that create an index."""

from __future__ import annotations

import argparse
from functools import partial
from typing import Any

from kstem._cli.es.options import field_name, index_stemmer
from kstem._cli.options import add_jobs_option
from kstem._io.escaping import printable
from kstem._io.progress import progress_bar
from kstem._io.records import TEXT_FIELD
from kstem.plugins.elasticsearch import StemmedFields, reindex
from kstem.plugins.elasticsearch._indices import create, read_definition
from kstem.plugins.elasticsearch._reindex import fields_to_restem, single_index
from kstem.plugins.elasticsearch._scroll import count


def _add_definition_arguments(parser: argparse.ArgumentParser, default_fields: str) -> None:
    parser.add_argument(
        "--field",
        action="append",
        type=field_name,
        metavar="NAME",
        help=f"a text field to stem, as a dotted path (repeatable; default: {default_fields})",
    )
    parser.add_argument(
        "--definition",
        metavar="FILE",
        help='JSON with the "mappings" and "settings" to which the stemmed fields are added',
    )


def add_init_arguments(parser: argparse.ArgumentParser) -> None:
    _add_definition_arguments(parser, TEXT_FIELD)


def add_reindex_arguments(parser: argparse.ArgumentParser) -> None:
    _add_definition_arguments(parser, "those stemmed now")
    parser.add_argument(
        "--alias", metavar="NAME", help="an alias for the new index (default: INDEX)"
    )
    parser.add_argument("--target", metavar="NAME", help="the new index (default: ALIAS-NNNNNN)")
    parser.add_argument(
        "--delete-old", action="store_true", help="delete the old index in the swap"
    )
    add_jobs_option(parser)


def init(client: Any, args: argparse.Namespace) -> int:
    fields = StemmedFields(args.field or TEXT_FIELD, index_stemmer(args, {}))
    if name := create(client, args.index, fields, read_definition(args.definition)):
        print(printable(f"created {name} with the alias {args.index}"))
    else:
        print(printable(f"{args.index} exists already, with this stemmer"))
    return 0


def restem(client: Any, args: argparse.Namespace) -> int:
    old = single_index(client, args.index)
    fields = fields_to_restem(old, args.field, partial(index_stemmer, args))
    definition = read_definition(args.definition)
    with progress_bar(count(client, old), description="reindex", unit=" documents") as advance:
        new = reindex(
            client,
            args.index,
            fields,
            alias=args.alias,
            target=args.target,
            mappings=definition.get("mappings"),
            settings=definition.get("settings"),
            delete_old=args.delete_old,
            jobs=args.jobs,
            progress=advance,
        )
    fate = "deleted" if args.delete_old else "kept"
    print(printable(f"{args.alias or args.index} now points to {new}; {old.name} was {fate}"))
    return 0
