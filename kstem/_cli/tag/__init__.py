"""`kstem tag`: the morphemes and tags of arguments, files or standard input; and retraining."""

import argparse

from kstem._cli import corpus, options
from kstem._cli.stem import running
from kstem._cli.tag.output import FORMATS, PENN, SEJONG, BatchTagger, TagLayout
from kstem._errors import KstemError
from kstem._io.outputs import protect_inputs
from kstem._io.progress import progress_bar
from kstem._stemmer import runtime_of

_FORMATS_BY_SUFFIX = {"conllu": "conllu", "jsonl": "jsonl", "ndjson": "jsonl"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("text", nargs="*", metavar="TEXT", help="the text to tag")
    running.add_paths_option(parser, "-i", "--input", help=corpus.INPUT_HELP)
    training = "tag nothing: learn from these CoNLL-U files, and write a compiled file to -o"
    running.add_paths_option(parser, "--train", help=training)
    options.add_jobs_option(parser)
    corpus.add_reading_options(parser, "warn of a bad record and go on")

    output = parser.add_argument_group("output")
    output.add_argument(
        "--format", choices=FORMATS, help="default: by the name of -o, or else text"
    )
    output.add_argument(
        "--tags",
        choices=(SEJONG, PENN),
        default=SEJONG,
        help="Sejong tags (the default), or those of the Penn Korean Treebank",
    )
    running.add_keep_option(output, "copy this field of the input to the output (repeatable)")
    running.add_output_option(output)
    options.add_input_options(parser)
    options.add_stemmer_options(parser)


def run(args: argparse.Namespace) -> int:
    if args.train:
        return _train(args)
    layout = _layout(args)
    read = running.corpus_unless_texts(args)
    running.print_results(
        read, args, BatchTagger(options.stemmer_from(args), layout, args.skip_bad)
    )
    return 0


def _layout(args: argparse.Namespace) -> TagLayout:
    suffix = args.output.lower().removesuffix(".gz").rpartition(".")[2]
    format = args.format or _FORMATS_BY_SUFFIX.get(suffix, "text")
    if format == "jsonl" and "morphemes" in args.keep:
        raise KstemError("cannot keep 'morphemes': the output has a field of that name")
    return TagLayout(format, args.tags, list(dict.fromkeys(args.keep)), running.names_files(args))


def _train(args: argparse.Namespace) -> int:
    from kstem._io.conllu import CONLLU_SUFFIXES, read_conllu
    from kstem._morphology.tagger.retraining import PASSES, retrain

    if args.text or args.input:
        raise KstemError("--train tags nothing; give no TEXT and no -i with it")
    if args.output == "-":
        raise KstemError("--train needs -o FILE, the compiled file to write")
    paths = corpus.files_from(args.train, CONLLU_SUFFIXES).paths
    protect_inputs([args.output], [*paths, *corpus.stemmer_files(args)])
    stemmer = options.stemmer_from(args)
    sentences = [sentence for path in paths for sentence in read_conllu(path, args.encoding)]
    with progress_bar(
        PASSES * len(sentences), unit="sentence", enabled=not args.no_progress
    ) as bar:
        words, rules = retrain(runtime_of(stemmer), sentences, args.output, bar)
    print(
        f"Learned from {words:,} words, and wrote {args.output} with {rules:,} rules. "
        "Use it with --compiled, or Stemmer(compiled=...)."
    )
    return 0
