"""`kstem es search`."""

import argparse
import os
import sys
from typing import Any, Literal

from kstem._cli.es.options import choices_from, count, field_name
from kstem._errors import KstemError
from kstem._io.escaping import printable, printable_json
from kstem.plugins.elasticsearch._fragments import Fragment
from kstem.plugins.elasticsearch._json import json_text
from kstem.plugins.elasticsearch._search import SearchRequest, run_search


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("query", nargs="+", metavar="QUERY", help="plain text, with no syntax")
    parser.add_argument(
        "--field",
        action="append",
        type=_boosted_field,
        metavar="NAME[^BOOST]",
        help="a field to search (repeatable; default: all that are stemmed)",
    )
    kind = parser.add_mutually_exclusive_group()
    kind.add_argument("--all", action="store_true", help="require all the terms, not any")
    kind.add_argument("--phrase", action="store_true", help="require the terms in a row")
    parser.add_argument(
        "--limit", type=count, default=10, metavar="N", help="show N hits (default: 10)"
    )
    parser.add_argument("--routing", metavar="VALUE", help="ask only the shard of this routing")
    parser.add_argument("--json", action="store_true", help="print each hit as a line of JSON")


def _boosted_field(value: str) -> tuple[str, float]:
    name, caret, boost = value.partition("^")
    try:
        return field_name(name), float(boost) if caret else 1.0
    except ValueError:
        raise argparse.ArgumentTypeError(f"expected a form like title^3, not {value!r}") from None


def run(client: Any, args: argparse.Namespace) -> int:
    kind: Literal["or", "and", "phrase"] = "phrase" if args.phrase else "and" if args.all else "or"
    boosts = dict(args.field) if args.field else None
    search = SearchRequest(" ".join(args.query), boosts, kind, args.limit, args.routing)
    results = run_search(client, args.index, choices_from(args), search)
    for rank, hit in enumerate(results.hits, 1):
        if args.json:
            print(printable_json(json_text(results.record(hit), is_spaced=True)))
        else:
            print(f"{rank}. {_one_line(hit['_id'])}  ({hit['_score']:.2f})")
            _print_snippets(results.snippets(hit))
    if not results.is_complete:
        raise KstemError("some shards did not answer, so hits may be missing")
    if not results.hits:
        print("no hits", file=sys.stderr)
    return 0


def _print_snippets(snippets: dict[str, Fragment]) -> None:
    has_colour = sys.stdout.isatty() and not os.environ.get("NO_COLOR")
    tags = ("\x1b[1;31m", "\x1b[0m") if has_colour else ("[", "]")
    for name, best in snippets.items():
        before = "…" if best.text[: best.start].strip() else ""
        after = "…" if best.text[best.end :].strip() else ""
        print(f"   {_one_line(name)}: {before}{best.render(tags, _one_line)}{after}")


def _one_line(text: str) -> str:
    return printable(text.replace("\n", " ").replace("\t", " "))
