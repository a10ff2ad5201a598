"""`kstem upgrade`: moves an index, of `kstem index` or of Whoosh, to the installed terms."""

import argparse
import os
import re
import warnings

import kstem
from kstem._cli.options import add_compiled_option
from kstem._errors import KstemError
from kstem._io.escaping import printable
from kstem._io.folders import INDEX_MARKER
from kstem._search import require_whoosh


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "folder", metavar="DIR", help="a folder made by `kstem index`, or that of a Whoosh index"
    )
    add_compiled_option(parser)


def run(args: argparse.Namespace) -> int:
    require_whoosh()
    if os.path.exists(os.path.join(args.folder, INDEX_MARKER)):
        options = {"compiled": args.compiled} if args.compiled else {}
        has_moved = kstem.Index(args.folder, **options).upgrade(progress=True)
    else:
        tables = (re.fullmatch(r"_(.+)_\d+\.toc", name) for name in os.listdir(args.folder))
        if not (names := sorted({table[1] for table in tables if table})):
            raise KstemError(f"{args.folder}: no index is here")
        moved = [_upgrade_whoosh(args.folder, name, args.compiled) for name in names]
        has_moved = any(moved)
    state = "now has the new terms" if has_moved else "has these terms already"
    print(f"{printable(args.folder)} {state}.")
    return 0


def _upgrade_whoosh(folder: str, name: str, compiled: os.PathLike[str] | None) -> bool:
    from whoosh import index

    from kstem.plugins.whoosh import StaleIndexWarning, upgrade

    warnings.simplefilter("ignore", StaleIndexWarning)
    try:
        return bool(upgrade(index.open_dir(folder, name), compiled=compiled))
    except KstemError as error:
        raise KstemError(f"{folder}: {error}") from None
    except (ImportError, AttributeError) as error:
        raise KstemError(
            f"{folder}: the schema needs your program's own code ({error}); "
            "call kstem.plugins.whoosh.upgrade(ix) from that program"
        ) from None
    except (OSError, MemoryError):
        raise
    except Exception as error:  # Whoosh checks nothing as it reads
        raise KstemError(f"{folder}: the index is damaged ({error!r})") from None
