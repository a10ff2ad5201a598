"""`kstem es`: make, fill, search and re-stem an Elasticsearch or OpenSearch index."""

import argparse
import re
from collections.abc import Sequence
from contextlib import closing
from typing import Any

from kstem._cli.es import connection, indices, ingest, search
from kstem._cli.es.options import add_index_stemmer_options
from kstem.plugins.elasticsearch._connection import connect

_COMMANDS = {
    "init": (indices.add_init_arguments, indices.init, "create an index with stemmed fields"),
    "ingest": (ingest.add_arguments, ingest.run, "stem and load files of documents"),
    "search": (search.add_arguments, search.run, "search an index, with highlights"),
    "reindex": (
        indices.add_reindex_arguments,
        indices.restem,
        "stem an index again into a new one, then move its aliases",
    ),
}


class _Parser(argparse.ArgumentParser):
    """Takes options between files, which a subcommand's parser otherwise does not."""

    _is_parsing = False

    def parse_known_args(  # type: ignore[override]
        self, args: Sequence[str] | None = None, namespace: Any = None
    ) -> tuple[argparse.Namespace, list[str]]:
        if self._is_parsing:  # intermixed parsing calls this method itself
            return super().parse_known_args(args, namespace)
        self._is_parsing = True
        try:
            return self.parse_known_intermixed_args(args, namespace)
        finally:
            self._is_parsing = False


def _without_values(message: str) -> str:
    """argparse repeats what it does not understand, which after a typing slip may be a secret."""
    if "invalid choice" in message:
        return f"expected one of {', '.join(_COMMANDS)}, after no other options than those above"
    if message.startswith("unrecognized arguments"):
        flag = re.search(r" (--[\w-]+)", message)
        return f"unknown option {flag[1]}" if flag else "unrecognized arguments"
    return message


def add_arguments(parser: argparse.ArgumentParser) -> None:
    fail = parser.error
    parser.error = lambda message: fail(_without_values(message))  # type: ignore[method-assign]
    connection.add_options(parser)
    commands = parser.add_subparsers(
        title="commands", metavar="COMMAND", required=True, parser_class=_Parser
    )
    for name, (add_own_arguments, command, summary) in _COMMANDS.items():
        description = f"{summary[0].upper()}{summary[1:]}."
        child = commands.add_parser(name, help=summary, description=description, allow_abbrev=False)
        child.add_argument("index", metavar="INDEX", help="the name of the index, or its alias")
        add_own_arguments(child)
        connection.add_options(child)
        add_index_stemmer_options(child)
        child.set_defaults(es_command=command)


def run(args: argparse.Namespace) -> int:
    with closing(connect(vars(args))) as client:
        return args.es_command(client, args)
