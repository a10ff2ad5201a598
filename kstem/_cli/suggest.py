"""`kstem suggest`: complete and correct what was typed, from the nouns and titles of an index."""

import argparse

from kstem._cli.search import count
from kstem._io.escaping import printable
from kstem._io.terminal import print_json
from kstem._search import require_whoosh
from kstem._search.sources import recover_text


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", metavar="DIR", help="a folder made by `kstem index`")
    parser.add_argument("text", nargs="+", metavar="TEXT", help="what has been typed so far")
    parser.add_argument(
        "-n", "--limit", type=count, default=10, metavar="N", help="show N phrases (default: 10)"
    )
    parser.add_argument("--json", action="store_true", help="print the result as one JSON object")


def run(args: argparse.Namespace) -> int:
    require_whoosh()
    from kstem._search.suggest import suggest

    text = recover_text(" ".join(args.text))
    completions, correction = suggest(args.folder, text, limit=args.limit)
    if args.json:
        print_json({"text": text, "completions": completions, "did_you_mean": correction})
        return 0
    if correction:
        print(f"Did you mean: {printable(correction)}")
    for completion in completions:
        print(printable(completion))
    return 0
