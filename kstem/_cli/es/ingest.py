"""`kstem es ingest`."""

import argparse
import sys
import time
from typing import Any

from kstem._cli.es.options import choices_from, count, field_name, seconds
from kstem._cli.options import add_jobs_option
from kstem._errors import KstemError
from kstem._io.escaping import printable
from kstem._io.formats import FORMATS
from kstem.plugins.elasticsearch._bulk import BATCH_SIZE, RETRY_SECONDS
from kstem.plugins.elasticsearch._ids import ID_KEY, ROUTING_KEY
from kstem.plugins.elasticsearch._ingest import Sending, ingest
from kstem.plugins.elasticsearch._input import Layout

_NOTICE_SECONDS = 15


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "files",
        nargs="*",
        metavar="FILE",
        help="a file of documents, or a folder (default: standard input)",
    )
    parser.add_argument(
        "--id-field",
        type=field_name,
        metavar="NAME",
        help=f"the key or column with the id (default: {ID_KEY}, or else a hash of the document)",
    )
    parser.add_argument(
        "--routing-field",
        type=field_name,
        metavar="NAME",
        help=f"the key or column that chooses the shard (default: {ROUTING_KEY}, or else the id)",
    )
    parser.add_argument(
        "--rejects",
        metavar="FILE",
        help="where rejected documents go (default: INDEX.rejected.jsonl)",
    )
    parser.add_argument(
        "--batch-size",
        type=count,
        default=BATCH_SIZE,
        metavar="N",
        help=f"documents in a request (default: {BATCH_SIZE})",
    )
    parser.add_argument(
        "--retry-for",
        type=seconds,
        default=RETRY_SECONDS,
        metavar="SECONDS",
        help=f"how long to retry a busy or absent server (default: {RETRY_SECONDS:g})",
    )
    parser.add_argument("--input-format", choices=FORMATS, help="overrule the detected format")
    parser.add_argument("--encoding", metavar="NAME", help="overrule the detected encoding")
    add_jobs_option(parser)


def run(client: Any, args: argparse.Namespace) -> int:
    next_notice = 0.0

    def notice(reason: str) -> None:
        nonlocal next_notice
        if time.monotonic() >= next_notice:
            next_notice = time.monotonic() + _NOTICE_SECONDS
            print(printable(f"kstem: retrying: {reason}"), file=sys.stderr)

    report = ingest(
        client,
        args.index,
        args.files or ["-"],
        choices_from(args),
        Layout(args.id_field, args.routing_field, args.input_format, args.encoding),
        Sending(args.batch_size, args.retry_for, notice, args.jobs),
        args.rejects,
    )
    print(printable(f"{report.indexed} indexed in {args.index}, {report.rejected} rejected"))
    if report.problems:
        raise KstemError("; ".join(report.problems))
    return 0
