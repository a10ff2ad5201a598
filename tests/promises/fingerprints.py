"""The terms that each fingerprint stands for. To record new fingerprints:

    python tests/promises/fingerprints.py

The Stemmers use the small lexicons of the release's artefacts, so retraining changes nothing here.
"""

import contextlib
import hashlib
import io
import json
import pickle
import random
import sys
import tarfile
import tempfile
import unicodedata
from pathlib import Path

import kstem
from kstem._cli.main import main

RELEASE = Path(__file__).resolve().with_name("kstem-0.1.0")
RECORD = RELEASE.with_name("fingerprints.json")
VIEWS = ("terms", "index_terms", "query_terms")
OPTIONS = {
    "default": {},
    "whole": {"compounds": "whole"},
    "both, bigrams": {"compounds": "both", "bigrams": True},
    "no predicates": {"predicates": False},
    "user files": {
        "user_words": RELEASE / "inputs" / "words.txt",
        "ld": RELEASE / "inputs" / "ld.tsv",
        "stop_words": RELEASE / "inputs" / "stop-words.txt",
    },
}
ODD_TEXT = (
    "ＡＩ가 café C# K9 10.1 03월 삼만 원 ㅋㅋㅋ 예뻐욬ㅋㅋ"
    " 학\u200b교 😀 ㈜한국 ひらがな 선생님들께서"
)


def texts():
    """Sentences, their words run together and cut at random, and other scripts and forms."""
    lines = (RELEASE / "inputs" / "documents.jsonl").read_text("utf-8").splitlines()
    sentences = [f"{record['title']} {record['text']}" for record in map(json.loads, lines)]
    sentences += (RELEASE / "inputs" / "queries.txt").read_text("utf-8").splitlines()
    unspaced = "".join("".join(sentences).split())
    draw = random.Random(1).random  # the one method whose results Python keeps
    starts = [int(draw() * len(unspaced)) for _ in range(400)]
    cuts = [unspaced[start : start + 2 + int(draw() * 8)] for start in starts]
    return [*sentences, *cuts, ODD_TEXT, unicodedata.normalize("NFD", sentences[0]), "가나" * 80]


def digests(stemmer):
    def digest(view):
        results = [getattr(stemmer, view)(text) for text in texts()]
        return hashlib.sha256(json.dumps(results).encode()).hexdigest()[:16]

    return {view: digest(view) for view in VIEWS if hasattr(stemmer, view)}


def observe():
    """The name, the fingerprint and the digests of each Stemmer."""
    # A mapped file cannot be deleted on Windows.
    scratch = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
    with scratch as folder, contextlib.chdir(folder):
        with tarfile.open(RELEASE / "stored.tar.gz") as archive:
            archive.extraction_filter = getattr(tarfile, "data_filter", None)
            archive.extractall()
        with contextlib.redirect_stdout(io.StringIO()):
            assert main(["compile", "resources", "-o", "today.kstem"]) == 0
        stemmers = {
            name: kstem.Stemmer(compiled="today.kstem", **options)
            for name, options in OPTIONS.items()
        }
        stemmers["0.1.0 file"] = kstem.Stemmer(compiled="small.kstem")
        stemmers["0.1.0 pickle"] = pickle.loads(
            Path("pickles/stemmer-compiled.pickle").read_bytes()
        )
        return [(name, each.fingerprint, digests(each)) for name, each in stemmers.items()]


def merged(recorded, observed):
    """The record with what is new, and the digests that contradict it."""
    record = {fingerprint: dict(views) for fingerprint, views in recorded.items()}
    conflicts = [
        f"{name}: {view} changed but the fingerprint {fingerprint} did not; add a switch"
        for name, fingerprint, views in observed
        for view, digest in views.items()
        if record.setdefault(fingerprint, {}).setdefault(view, digest) != digest
    ]
    return record, conflicts


def read_record():
    return json.loads(RECORD.read_text("utf-8"))


if __name__ == "__main__":
    record, conflicts = merged(read_record(), observe())
    if conflicts:
        sys.exit("\n".join([*conflicts, "Nothing was recorded."]))
    rows = [f'"{fingerprint}": {json.dumps(views)}' for fingerprint, views in record.items()]
    RECORD.write_text("{\n" + ",\n".join(rows) + "\n}\n", "utf-8")
