"""The flags that say how to reach the server."""

import argparse

from kstem._cli.es.options import count
from kstem.plugins.elasticsearch._connection import DEFAULT_URL, TIMEOUT_SECONDS, variable

_SETTINGS = {
    "url": ("URL", f"the server's address, {DEFAULT_URL} unless given"),
    "api_key": ("KEY", "an API key, encoded or as ID:KEY"),
    "user": ("NAME", "the user name for basic authentication"),
    "password": ("PASSWORD", "that user's password"),
    "ca_file": ("FILE", "the certificate, in PEM, of the authority that signed the server's"),
    "client_cert": ("FILE", "your own certificate, in PEM, for a server that asks for one"),
    "client_key": ("FILE", "its private key, unless that is in the same file"),
}


def add_options(parser: argparse.ArgumentParser) -> None:
    # No defaults, so that these flags may stand before the subcommand as well as after it.
    group = parser.add_argument_group("connection", argument_default=argparse.SUPPRESS)
    for name, (metavar, meaning) in _SETTINGS.items():
        flag = f"--{name.replace('_', '-')}"
        group.add_argument(flag, metavar=metavar, help=f"{meaning} (or ${variable(name)})")
    group.add_argument(
        "--opensearch",
        action="store_true",
        help=f"use the opensearch-py client (or ${variable('opensearch')}=1)",
    )
    group.add_argument(
        "--timeout",
        type=count,
        metavar="SECONDS",
        help=f"how long to wait for one answer (default: {TIMEOUT_SECONDS})",
    )
