"""`kstem index`: makes or updates the index that `kstem search` reads."""

import argparse

import kstem
from kstem._cli import corpus, options
from kstem._cli.main import report
from kstem._io.escaping import printable
from kstem._io.terminal import counted


def add_arguments(parser: argparse.ArgumentParser) -> None:
    # The terms of the HWP specification ask for this.
    parser.epilog = (
        "본 제품은 한글과컴퓨터의 한글 문서 파일(.hwp) 공개 문서를 참고하여 개발하였습니다."
    )
    parser.add_argument(
        "docs",
        nargs="*",
        metavar="DOCS",
        help="folders, and files of text, tables or office documents; - is standard input",
    )
    parser.add_argument("--to", required=True, metavar="DIR", help="the index to make or update")
    parser.add_argument(
        "--title-field",
        metavar="NAME",
        help="the key or column of the title (default: title, 제목)",
    )
    parser.add_argument(
        "--id-field",
        metavar="NAME",
        help="a record replaces the one with the same value here, whichever file that came from",
    )
    parser.add_argument(
        "--prune", action="store_true", help="remove every document whose file no longer exists"
    )
    parser.add_argument(
        "--reset-options",
        action="store_true",
        help="forget the fields, stemmer options and entries that the index has stored",
    )
    corpus.add_reading_options(parser, "warn of a bad file or record and go on without it")
    options.add_input_options(parser)
    options.add_stemmer_options(parser)
    options.drop_stemmer_defaults(parser)


def run(args: argparse.Namespace) -> int:
    if is_typed := corpus.is_typed(args.docs):
        report("note", "reading standard input; end it with Ctrl-D")
    changes = kstem.Index(args.to, **options.given_options(args)).add(
        *args.docs,
        fields=args.field,
        title_field=args.title_field,
        id_field=args.id_field,
        format=args.input_format,
        encoding=args.encoding,
        skip_bad=args.skip_bad,
        prune=args.prune,
        reset_options=args.reset_options,
        progress=not (args.no_progress or is_typed),
    )
    for note in changes.notes:
        report("note", note)
    total = changes.added + changes.updated + changes.unchanged
    print(
        f"{counted(total, 'document')} in {printable(args.to)}: {changes.added:,} added, "
        f"{changes.updated:,} updated, {changes.removed:,} removed, "
        f"{changes.unchanged:,} unchanged."
    )
    return 0
