"""`kstem es init` and `kstem es reindex`: the commands that create an index."""

import argparse
from typing import Any

from kstem._cli.es.options import choices_from, field_name
from kstem._cli.options import add_jobs_option
from kstem._io.escaping import printable
from kstem._io.progress import progress_bar
from kstem._io.records import TEXT_FIELD
from kstem.plugins.elasticsearch import StemmedFields
from kstem.plugins.elasticsearch._creation import create, create_on_plugin, read_definition
from kstem.plugins.elasticsearch._plans import plan_for_command
from kstem.plugins.elasticsearch._reindex import carry_out, copyable_index, stays_blocked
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
    parser.add_argument(
        "--plugin",
        action="store_true",
        help="let the server's kstem plugin stem; --compiled is then a path in its config folder",
    )


def add_init_arguments(parser: argparse.ArgumentParser) -> None:
    _add_definition_arguments(parser, TEXT_FIELD)


def add_reindex_arguments(parser: argparse.ArgumentParser) -> None:
    _add_definition_arguments(parser, "those stemmed now; with --plugin, Nori's too")
    parser.add_argument(
        "--alias", metavar="NAME", help="an alias for the new index (default: INDEX)"
    )
    parser.add_argument("--target", metavar="NAME", help="the new index (default: ALIAS-NNNNNN)")
    parser.add_argument(
        "--delete-old", action="store_true", help="delete the old index in the swap"
    )
    add_jobs_option(parser)


def init(client: Any, args: argparse.Namespace) -> int:
    names, choices = args.field or [TEXT_FIELD], choices_from(args)
    definition = read_definition(args.definition)
    if args.plugin:
        name = create_on_plugin(client, args.index, names, choices, definition)
    else:
        name = create(client, args.index, StemmedFields(names, choices.stemmer({})), definition)
    if name:
        print(printable(f"created {name} with the alias {args.index}"))
    else:
        print(printable(f"{args.index} exists already, with this stemmer"))
    return 0


def restem(client: Any, args: argparse.Namespace) -> int:
    old = copyable_index(client, args.index, args.alias, args.delete_old)
    definition, alias = read_definition(args.definition), args.alias or args.index
    plan = plan_for_command(client, old, args.field, choices_from(args), definition, args.plugin)
    with progress_bar(count(client, old), description="reindex", unit=" documents") as advance:
        new = carry_out(client, old, plan, alias, args.target, args.delete_old, args.jobs, advance)
    fate = "deleted" if args.delete_old else "kept"
    if not args.delete_old and stays_blocked(old, alias):
        fate += f", and now refuses writes, which would never reach {alias}"
    print(printable(f"{alias} now points to {new}; {old.name} was {fate}"))
    return 0
