"""Makes what a user of a release might have stored, and records how that release answered.

Run it once, with the release's own Python:

    python -I tests/promises/make_artefacts.py tests/promises/kstem-0.2.0

It starts from the folder's `inputs`. What it adds is never made again by a later version.
"""

import contextlib
import io
import json
import os
import pickle
import runpy
import shutil
import sys
import tarfile
import tempfile
from pathlib import Path
from unittest import mock

from kstem.plugins.elasticsearch import StemmedFields
from kstem.plugins.whoosh import KoreanAnalyzer, KoreanText
from whoosh import fields, index, qparser

import kstem
from kstem._cli.main import main

USER_FILES = {
    "user_words": "words.txt",
    "ld": "ld.tsv",
    "stop_words": "stop-words.txt",
    "synonyms": "synonyms.txt",
}
USER_FLAGS = [
    part for key, name in USER_FILES.items() for part in (f"--{key.replace('_', '-')}", name)
]
TEXTS = [
    "그는 학교에서 정보검색을 배웠다",
    "도서관에서 운동화를 샀다",
    "재미있는 영화",
    "勞動의 가치",
    "메세지와 메시지, 케익과 케이크",
    "3만 원과 30,000원, 2024.03.05",
    "RTX4090 Wi-Fi C++",
    "세종시에서 반지의 제왕을 GPT-4o로 보니 킹받네",
    "카카오뱅크의 경우 가는 바늘",
]
# The words that the small compiled file keeps of each large lexicon: the cheapest, and these.
KEPT = 150
EDITS = {"SN.tsv": "뷁쉙\tNNG\t500\t\tedited\n", "PN.tsv": "퓨로라이\tNNP\t500\t\tedited\n"}


def run(*arguments):
    with contextlib.redirect_stdout(io.StringIO()) as output:
        assert main(arguments) == 0
    return output.getvalue()


def lines(name):
    return Path(name).read_text("utf-8").splitlines()


def shrink(path, keeps):
    rows = [line for line in lines(path) if line.startswith("#") or keeps(line.split("\t"))]
    path.write_text("\n".join(rows) + "\n" + EDITS.get(path.name, ""), "utf-8")


def make_compiled_file():
    run("compile", "--export", "resources")
    text = Path("documents.jsonl").read_text("utf-8") + " ".join(TEXTS)
    used = {morpheme for morpheme, _ in kstem.pos(text)} | set(kstem.terms(text))
    lexicons = Path("resources/lexicons")
    for name in ("SN", "Np", "PN", "SV", "SA", "adverbs", "NPP", "PF", "SF"):
        path = lexicons / f"{name}.tsv"
        rows = [line.split("\t") for line in lines(path) if not line.startswith("#")]
        wanted = used | {row[0] for row in sorted(rows, key=lambda row: int(row[2]))[:KEPT]}
        shrink(path, lambda row, wanted=wanted: row[0] in wanted)
    shrink(lexicons / "guesser.tsv", lambda row: not "가" <= row[2][0] <= "힣")
    shrink(lexicons / "connections.tsv", lambda row: "/" not in row[0] + row[1])
    shrink(lexicons / "hanja.tsv", lambda row: row[0] in text or row[0][0] in "勞動")
    shrink(lexicons / "tagger.tsv", lambda row: False)
    for path in Path("resources/ld_tables").iterdir():
        shrink(path, lambda row: row[0] in text.split())
    run("compile", "resources", "-o", "small.kstem")
    run("compile", "--compiled", "small.kstem", *USER_FLAGS, "-o", "baked.kstem")


def small_stemmer(name="small.kstem", **options):
    state = kstem.Stemmer(compiled=name, **options).__getstate__()
    # What is stored is the absolute path, which would hold on no other machine.
    return kstem.Stemmer._from_state(state | {"compiled": name})


def answers_of(stemmer, texts=TEXTS):
    views = ("terms", "index_terms", "query_terms", "nouns")
    return {text: {view: getattr(stemmer, view)(text) for view in views} for text in texts}


def make_reports():
    run("audit", "documents.jsonl", "--json", "audit.json")
    run("diff", "documents.jsonl", "--user-words", "words.txt", "--json", "diff.json")


def make_pickles():
    stemmers = {
        "default": kstem.Stemmer(),
        "user-files": kstem.Stemmer(**USER_FILES),
        "options": kstem.Stemmer(compounds="both", predicates=False, bigrams=True, cache_size=0),
        "whole": kstem.Stemmer(compounds="whole"),
        "compiled": small_stemmer(),
        "compiled-user-files": small_stemmer(**USER_FILES),
        "baked": small_stemmer("baked.kstem"),
    }
    analysis = kstem.analyze("갔다")[0]
    try:
        kstem.Stemmer(user_words=["학교,XYZ"])
    except kstem.InputError as error:
        input_error = error
    audit = kstem.audit(Path("documents.jsonl"), limit=5)
    titles = [json.loads(line)["title"] for line in lines("documents.jsonl")]
    suggester = kstem.Suggester({title: len(title) for title in titles})
    values = {f"stemmer-{name}": stemmer for name, stemmer in stemmers.items()} | {
        "token": kstem.tokenize("그 학교에서")[0],
        "analysis": analysis,
        "morpheme": analysis.morphemes[0],
        "tag": analysis.morphemes[0].tag,
        "highlight": kstem.highlight("학교에서 <연구>한다", "연구"),
        "audit": audit,
        "suggester": suggester,
        "input-error": input_error,
        "function": kstem.terms,
        "method": stemmers["user-files"].terms,
        "whoosh-analyzer": KoreanAnalyzer(**USER_FILES),
        "stemmed-fields": StemmedFields(["title"], stemmer=stemmers["user-files"]),
    }
    os.mkdir("pickles")
    for name, value in values.items():
        Path(f"pickles/{name}.pickle").write_bytes(pickle.dumps(value))
    return {
        "fingerprints": {name: stemmer.fingerprint for name, stemmer in stemmers.items()},
        "stemmers": {name: answers_of(stemmer) for name, stemmer in stemmers.items()},
        "analysis": [analysis.cost, analysis.reason, analysis.ambiguity],
        "input-error": [str(input_error), input_error.source, input_error.line, input_error.cause],
        "audit": audit.to_dict(),
        "suggester": {
            "complete": {text: suggester.complete(text) for text in ("도서", "ㅇㄷㅎ", "메ㅅ")},
            "correct": {text: suggester.correct(text) for text in ("운동하 할인", "rhfo")},
        },
    }


def make_whoosh_indexes():
    found = {}
    for name, stemmer, stored in [
        ("whoosh-stored", kstem.Stemmer(), True),
        ("whoosh-unstored", kstem.Stemmer(), False),
        ("whoosh-user-files", kstem.Stemmer(**USER_FILES), False),
        ("whoosh-both-bigrams", kstem.Stemmer(compounds="both", bigrams=True), False),
        ("whoosh-whole", kstem.Stemmer(compounds="whole"), False),
        ("whoosh-compiled", small_stemmer(), False),
    ]:
        os.mkdir(name)
        text = KoreanText(KoreanAnalyzer(stemmer=stemmer), stored=stored)
        made = index.create_in(name, fields.Schema(id=fields.ID(stored=True), text=text))
        with made.writer() as writer:
            for record in map(json.loads, lines("documents.jsonl")):
                writer.add_document(id=record["id"], text=record["text"])
        parse = qparser.QueryParser("text", made.schema).parse
        with made.searcher() as searcher:
            found[name] = {
                query: sorted(hit["id"] for hit in searcher.search(parse(query), limit=None))
                for query in lines("queries.txt")
            }
    return found


def anonymous_path(path, real=os.path.realpath):
    """As if in /project, for the index's record of its sources alone."""
    is_recorded = sys._getframe(1).f_globals["__name__"].startswith("kstem._search")
    return real(path).replace(os.getcwd(), "/project") if is_recorded else real(path)


def make_index_folders():
    found = {}
    for name, options in [("index-default", []), ("index-user-files", USER_FLAGS)]:
        with mock.patch("os.path.realpath", anonymous_path):
            run("index", "documents.jsonl", "--to", name, *options)
        found[name] = {}
        for query in lines("queries.txt"):
            result = json.loads(run("search", "--json", "--all", "-n", "99", "--", name, query))
            found[name][query] = sorted(hit["id"] for hit in result["hits"])
    return found


def write_archive(path, names):
    def anonymous(member):
        return member.replace(uid=0, gid=0, uname="", gname="", mtime=0, deep=False)

    with tarfile.open(path, "w:xz") as tar:
        for name in sorted(names):
            tar.add(name, filter=anonymous)


def write_json(path, sections):
    """A line for each entry of a section, so that one can be found and read."""

    def dumped(value, depth):
        if not depth or not isinstance(value, dict) or not value:
            return json.dumps(value, ensure_ascii=False)
        rows = [f"{dumped(key, 0)}: {dumped(item, depth - 1)}" for key, item in value.items()]
        return "{\n" + ",\n".join(rows) + "\n}"

    path.write_text(dumped(sections, 3) + "\n", "utf-8")


def make(folder):
    if any(folder.glob("stored.tar.*")):
        sys.exit(f"{folder}: the artefacts of this release are made already")
    interface = runpy.run_path(str(Path(__file__).with_name("interface.py")))
    with tempfile.TemporaryDirectory() as scratch, contextlib.chdir(scratch):
        shutil.copytree(folder / "inputs", ".", dirs_exist_ok=True)
        inputs = set(os.listdir())
        make_compiled_file()
        make_reports()
        answers = {
            "compiled": answers_of(small_stemmer(), [*TEXTS, "뷁쉙퓨로라이를"]),
            **make_pickles(),
            "whoosh": make_whoosh_indexes(),
            "folders": make_index_folders(),
        }
        write_json(folder / "answers.json", answers)
        surface = {"library": interface["library"](), "commands": interface["command_line"]()}
        write_json(folder / "interface.json", surface)
        write_archive(folder / "stored.tar.xz", set(os.listdir()) - inputs)


if __name__ == "__main__":
    make(Path(sys.argv[1]).resolve())
