"""`kstem search`: ranked hits with highlighted snippets, for a person or as JSON."""

import argparse
import os
import sys
from dataclasses import asdict

import kstem
from kstem._cli.options import whole_number
from kstem._highlight import mark
from kstem._io.escaping import printable
from kstem._io.terminal import print_json
from kstem._search.hits import Hit
from kstem._search.sources import recover_text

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
    index = kstem.Index(args.folder)
    from kstem._search.suggest import did_you_mean

    query = recover_text(" ".join(args.query))
    hits = index.search(query, limit=args.limit, require_all=args.all)
    total = hits.total
    meant = None if total else did_you_mean(args.folder, query, needs_all=args.all)
    if args.json:
        _print_json(query, total, hits, meant)
    else:
        _print_text(total, hits)
        if meant:
            print(f"Did you mean: {printable(meant)}")
    return 0


def _print_json(query: str, total: int, hits: list[Hit], meant: str | None) -> None:
    rows = [{**asdict(hit), "score": round(hit.score, 4), "html": hit.html} for hit in hits]
    for row in rows:
        del row["text"]
    print_json({"query": query, "total": total, "hits": rows, "did_you_mean": meant})


def _place_of(hit: Hit) -> str:
    if hit.page or hit.slide:
        place = f"{hit.source}, {'page' if hit.page else 'slide'} {hit.page or hit.slide}"
    elif hit.sheet:
        place = f"{hit.source}, sheet {hit.sheet}, row {hit.line}"
    else:
        place = hit.source and f"{hit.source}:{hit.line}"
    return ", ".join(filter(None, [place, hit.id and f"id {hit.id}"]))


def _print_text(total: int, hits: list[Hit]) -> None:
    has_colour = sys.stdout.isatty() and not os.environ.get("NO_COLOR")
    marks = _COLOUR_MARKS if has_colour and os.environ.get("TERM") != "dumb" else _PLAIN_MARKS
    for rank, hit in enumerate(hits, 1):
        place = _place_of(hit)
        title = mark(hit.title, hit.title_spans, *marks, printable)
        about = printable(f"({place}, score {hit.score:.2f})".replace("\n", " "))
        print(f"{rank}.", *filter(None, [title, about]))
        if hit.snippet:
            print("  ", mark(hit.snippet, hit.spans, *marks, printable))
        print()
    summary = {0: "No document matches", 1: "1 document matches"}.get(total)
    shown = f"; showing {len(hits):,}" if len(hits) < total else ""
    print(f"{summary or f'{total:,} documents match'}{shown}.")
