"""A tiny corpus, with its labels already in the cache, so that no labeller is needed."""

import gzip
import shutil
from pathlib import Path

import pytest

from tools.label_raw import labelled_path

ROOT = Path(__file__).parents[2]
# Each word is its morphemes; the form is given first where it differs from them.
SENTENCES = [
    "학생/NNG+이/JKS 학교/NNG+에서/JKB 공부/NNG+하/XSV+고/EC 책/NNG+을/JKO 읽/VV+는다/EF",
    "정보/NNG 검색/NNG+은/JX 좋/VA+아요/EF",
    "학교/NNG 정보/NNG+를/JKO 찾/VV+았/EP+다/EF",
    "전기/NNG+차/NNG+를/JKO 찾/VV+고/EC 전기/NNG+가/JKS 좋/VA+다/EF",
    "뽀삐뽀/NNP+가/JKS 책/NNG+을/JKO 읽/VV+었/EP+다/EF",
    "뽀삐뽀의/NNP 책/NNG+이/JKS 좋/VA+다/EF",
]
WORDS = "학생 학교 공부 책 정보 검색 전기 차 읽 찾 좋 아니 있 잘 서울"


def _words(sentence):
    for word in sentence.split():
        morphemes = [item.split("/") for item in word.split("+")]
        yield "".join(base for base, _ in morphemes), morphemes


def write_corpus(data, cache, sentences, name="tiny"):
    for folder in (data / "raw", data / "tagged", cache):
        folder.mkdir(parents=True, exist_ok=True)
    text, labels, treebank = [], [], []
    for sentence in sentences:
        words = list(_words(sentence))
        text.append(" ".join(form for form, _ in words))
        labels.append("\t".join(" ".join([f, *map("/".join, parts)]) for f, parts in words))
        treebank.append(f"# text = {text[-1]}")
        for number, (form, morphemes) in enumerate(words, 1):
            lemma, tags = map("+".join, zip(*morphemes, strict=True))
            treebank.append(f"{number}\t{form}\t{lemma}\t_\t{tags}\t_\t_\t_\t_\t_")
        treebank.append("")

    def write(path, lines):
        path.write_bytes(gzip.compress("".join(f"{x}\n" for x in lines).encode(), mtime=0))

    write(raw := data / "raw" / f"{name}.txt.gz", text * 15)
    write(labelled_path(raw, cache), labels * 15)
    write(data / "tagged" / "ksl-train.conllu.gz", treebank[: treebank.index("") + 1] * 3)


@pytest.fixture
def corpus(tmp_path):
    """Writes sentences as a data folder and its labels, and returns the two folders."""

    def write(sentences=SENTENCES):
        write_corpus(tmp_path / "data", tmp_path / "cache", sentences)
        return tmp_path / "data", tmp_path / "cache"

    return write


@pytest.fixture(scope="module")
def workshop(tmp_path_factory):
    """A folder with data/, cache/, and resources whose open classes hold only a few words."""
    root = tmp_path_factory.mktemp("training")
    write_corpus(root / "data", root / "cache", SENTENCES, "wikipedia")
    for folder in ("lexicons", "ld_tables"):
        shutil.copytree(ROOT / folder, root / folder)
    names = ("SN", "Np", "PN", "SV", "SA", "adverbs", "tagger")
    for path in (*(root / f"lexicons/{n}.tsv" for n in names), *root.glob("ld_tables/*.tsv")):
        lines = path.read_text("utf-8").splitlines(keepends=True)
        kept = WORDS.split() if path.parent.name == "lexicons" else ()
        path.write_text(
            "".join(x for x in lines if x[0] == "#" or x.split("\t")[0] in kept), "utf-8"
        )
    return root
