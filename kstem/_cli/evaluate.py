"""`kstem evaluate`: the stemmer's score and errors on tagged text."""

import argparse
from typing import Any

from kstem._audit.evaluation import evaluate, is_representative, unusable_words
from kstem._audit.gold import SKIP_REASONS
from kstem._audit.reports import json_report
from kstem._cli import corpus, options
from kstem._cli.main import report
from kstem._errors import KstemError
from kstem._io.conllu import CONLLU_SUFFIXES, read_conllu
from kstem._io.decoding import source_name
from kstem._io.escaping import csv_lines
from kstem._io.outputs import open_reports
from kstem._io.terminal import report_table

_NO_NOUN = "(no noun)"
_CSV_COLUMNS = (
    "class", "word", "count", "expected", "given", "winner", "right_reading", "file", "line",
    "sentence",
)  # fmt: skip


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "gold",
        nargs="+",
        metavar="GOLD",
        help="CoNLL-U with Sejong or KAIST tags, or folders of it",
    )
    parser.add_argument("--encoding", metavar="NAME", help="overrule the detected encoding")
    corpus.add_report_options(
        parser,
        5,
        "print the N most frequent errors of each class",
        json="the score and every error, as data",
        csv="every error, for a spreadsheet",
    )
    options.add_stemmer_options(parser)


def _skipped(result: dict[str, Any]) -> str:
    rows = [
        (found["count"], SKIP_REASONS[reason], "{word} ({file}:{line})".format_map(found))
        for reason, found in sorted(result["skipped"].items(), key=lambda item: -item[1]["count"])
    ]
    return report_table([("skipped", "why", "first"), *rows])


def _summary(result: dict[str, Any], limit: int) -> str:
    parts = [
        "Scored {scored:,} of {words:,} words on their nominal basic form.\n"
        "precision {precision:.4f}  recall {recall:.4f}  F1 {f1:.4f}".format_map(result)
    ]
    if not is_representative(result):
        parts[0] += f"  (on {result['scored'] / result['words']:.1%} of the words only)"
    if result["skipped"]:
        parts.append(_skipped(result))
    for name, count in sorted(result["classes"].items(), key=lambda item: -item[1]):
        rows = [
            (
                error["count"],
                error["word"],
                " or ".join(error["expected"]) or _NO_NOUN,
                error["given"] or _NO_NOUN,
                "{file}:{line}".format_map(error),
            )
            for error in result["errors"]
            if error["class"] == name
        ]
        if rows:
            table = report_table(
                [("count", "word", "expected", "given", "first at"), *rows[:limit]]
            )
            parts.append(f"{name}: {count:,} wrong\n{table}")
    return "\n\n".join(parts)


def run(args: argparse.Namespace) -> int:
    outputs = {"json": args.json, "csv": args.csv}
    paths = corpus.files_from(args.gold, CONLLU_SUFFIXES).paths
    with open_reports(outputs, [*paths, *corpus.stemmer_files(args)]) as reports:
        sentences = (
            (source_name(path), sentence)
            for path in paths
            for sentence in read_conllu(path, args.encoding)
        )
        result = evaluate(sentences, options.stemmer_from(args))
        if not result["scored"]:
            raise KstemError(
                f"{', '.join(args.gold)}: no word can be scored, of {result['words']:,}; LEMMA"
                " and XPOS must hold morphemes and their tags, as 학교+에서 and NNG+JKB"
                + (f"\n{_skipped(result)}" if result["skipped"] else "")
            )
        if not is_representative(result):
            report(
                "warning",
                f"the labels of {unusable_words(result):,} words cannot be used and only "
                f"{result['scored']:,} words were scored, so the score says little of this text",
            )
        if "json" in reports:
            reports["json"].write(json_report(result))
        if "csv" in reports:
            errors = (e | {"expected": " | ".join(e["expected"])} for e in result["errors"])
            rows = ([error[name] or "" for name in _CSV_COLUMNS] for error in errors)
            reports["csv"].writelines(csv_lines(_CSV_COLUMNS, rows))
    corpus.print_summary(_summary(result, args.limit), reports)
    return 0
