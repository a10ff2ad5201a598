"""`kstem search`: ranked hits with highlighted snippets, for a person or as JSON."""

from __future__ import annotations

import argparse
import os
import sys
from typing import TYPE_CHECKING

from kstem._cli.options import whole_number
from kstem._highlight import mark, mark_html
from kstem._io.escaping import printable
from kstem._io.terminal import print_json
from kstem._search import require_whoosh
from kstem._search.sources import recover_text

if TYPE_CHECKING:
    from kstem._search.hits import Hit

_COLOUR_MARKS = ("\x1b[1;31m", "\x1b[0m")
_PLAIN_MARKS = ("[", "]")

count = whole_number("a number from 0 up", 0)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", metavar="DIR", help="a folder made by `kstem index`")
    parser.add_argument(
        "query",
        nargs="+",
        metavar="QUERY",
        help='words, "a phrase", a prefix*, AND, OR, NOT and brackets',
    )
    parser.add_argument(
        "-n", "--limit", type=count, default=10, metavar="N", help="show N hits (default: 10)"
    )
    parser.add_argument("--all", action="store_true", help="require every word of the query")
    parser.add_argument("--json", action="store_true", help="print the result as one JSON object")


def run(args: argparse.Namespace) -> int:
    require_whoosh()
    from kstem._search.hits import search
    from kstem._search.suggest import did_you_mean

    query = recover_text(" ".join(args.query))
    total, hits = search(args.folder, query, limit=args.limit, needs_all=args.all)
    meant = None if total else did_you_mean(args.folder, query, needs_all=args.all)
    if args.json:
        _print_json(query, total, hits, meant)
    else:
        _print_text(total, hits)
        if meant:
            print(f"Did you mean: {printable(meant)}")
    return 0


def _print_json(query: str, total: int, hits: list[Hit], meant: str | None) -> None:
    rows = [
        {**hit._asdict(), "score": round(hit.score, 4), "html": mark_html(hit.snippet, hit.spans)}
        for hit in hits
    ]
    print_json({"query": query, "total": total, "hits": rows, "did_you_mean": meant})


def _print_text(total: int, hits: list[Hit]) -> None:
    has_colour = sys.stdout.isatty() and not os.environ.get("NO_COLOR")
    marks = _COLOUR_MARKS if has_colour and os.environ.get("TERM") != "dumb" else _PLAIN_MARKS
    for rank, hit in enumerate(hits, 1):
        place = f"{hit.source}:{hit.line}" + (f", id {hit.id}" if hit.id else "")
        title = mark(hit.title, hit.title_spans, *marks, printable)
        about = printable(f"({place}, score {hit.score:.2f})".replace("\n", " "))
        print(f"{rank}.", *filter(None, [title, about]))
        if hit.snippet:
            print("  ", mark(hit.snippet, hit.spans, *marks, printable))
        print()
    summary = {0: "No document matches", 1: "1 document matches"}.get(total)
    shown = f"; showing {len(hits):,}" if len(hits) < total else ""
    print(f"{summary or f'{total:,} documents match'}{shown}.")
