"""`kstem audit`: the doubtful decisions and unknown nouns in a corpus."""

import argparse

from kstem._audit.findings import find
from kstem._audit.page import html_text
from kstem._audit.reports import as_data, csv_text, json_report, summary_text
from kstem._audit.result import DEFAULT_LIMIT
from kstem._cli import corpus, options
from kstem._io.outputs import open_reports


def add_arguments(parser: argparse.ArgumentParser) -> None:
    corpus.add_report_options(
        parser,
        DEFAULT_LIMIT,
        "list at most N ambiguous words and N unknown nouns",
        html="a page in which to correct the findings",
        json="the findings as data",
        csv="the findings for a spreadsheet",
    )
    corpus.add_corpus_arguments(parser)


def run(args: argparse.Namespace) -> int:
    outputs = {"html": args.html, "json": args.json, "csv": args.csv}
    read = corpus.corpus_from(args.corpus, args)
    with open_reports(outputs, [*read.files.paths, *corpus.stemmer_files(args)]) as reports:
        stemmer = options.stemmer_from(args)
        with corpus.holding_words(args):
            findings = find(corpus.texts_of(read, args), stemmer, args.limit)
        if "html" in reports:
            reports["html"].write(html_text(findings, stemmer))
        if "json" in reports:
            reports["json"].write(json_report(as_data(findings)))
        if "csv" in reports:
            reports["csv"].write(csv_text(findings))
    corpus.print_summary(summary_text(findings), reports)
    return 0
