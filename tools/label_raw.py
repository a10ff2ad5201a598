"""Label raw text with Kiwi, once, into a cache folder. These labels are model-labelled."""

import gzip
import hashlib
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

Morpheme = tuple[str, str]
LabelledEojeol = tuple[str, list[Morpheme]]


def _labelled_line(kiwi: Any, paragraph: str) -> str:
    """Words joined by tabs; each is its form, then its `morpheme/TAG` items, joined by spaces."""
    forms = paragraph.split()
    owner = [number for number, form in enumerate(forms) for _ in range(len(form) + 1)]
    words = [[form] for form in forms]
    for token in kiwi.tokenize(" ".join(forms)):
        words[owner[token.start]].append(f"{token.form.replace(' ', '_')}/{token.tag}")
    return "\t".join(" ".join(word) for word in words) + "\n"


def labelled_path(source: Path, cache: Path) -> Path:
    digest = hashlib.sha256(source.read_bytes()).hexdigest()[:16]
    return cache / source.name.replace(".txt.gz", f".{digest}.kiwi.gz")


def label(data: Path, cache: Path) -> list[Path]:
    """Label each file of `data/raw` whose text is new to the cache; return all the labels."""
    cache.mkdir(parents=True, exist_ok=True)
    kiwi = None
    labelled = []
    for source in sorted((data / "raw").glob("*.txt.gz")):
        target = labelled_path(source, cache)
        labelled.append(target)
        if target.exists():
            continue
        if kiwi is None:
            import kiwipiepy

            kiwi = kiwipiepy.Kiwi(num_workers=1, load_multi_dict=False)
        partial = target.with_suffix(".partial")
        with (
            gzip.open(source, "rt", encoding="utf-8") as paragraphs,
            gzip.open(partial, "wt", encoding="utf-8", compresslevel=1) as out,
        ):
            out.writelines(_labelled_line(kiwi, line) for line in paragraphs if line.strip())
        partial.replace(target)
    return labelled


def read_labelled(path: Path) -> Iterator[list[LabelledEojeol]]:
    """Each paragraph of a labelled file, as words with their morphemes."""
    with gzip.open(path, "rt", encoding="utf-8", newline="\n") as lines:
        for line in lines:
            words = []
            for word in line.rstrip("\n").split("\t"):
                form, *items = word.split(" ")
                parts = (item.rpartition("/") for item in items)
                words.append((form, [(base, tag) for base, _, tag in parts]))
            yield words


if __name__ == "__main__":
    label(Path(sys.argv[1]), Path(sys.argv[2]))
