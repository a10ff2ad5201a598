"""The Java tokenizer beside Nori, by JMH in one JVM: python -m benchmarks.java_speed DATA

A number after DATA says how many words to read. The more there are, the more the word cache helps.
"""

from __future__ import annotations

import os
import subprocess
import sys
import tempfile
from itertools import accumulate
from pathlib import Path

from benchmarks.java_build import built
from benchmarks.retrieval import read_texts

_WORDS = 200_000


def main(data: Path, most_words: int = _WORDS) -> None:
    corpora = sorted(data.glob("retrieval/*/corpus.jsonl.gz"))
    texts = [text.split() for path in corpora for text in read_texts(path).values()]
    count = sum(total <= most_words for total in accumulate(map(len, texts)))
    target = built("benchmark")
    class_path = os.pathsep.join([str(target / "classes"), (target / "classpath.txt").read_text()])
    with tempfile.TemporaryDirectory() as folder:
        corpus = Path(folder, "corpus.txt")
        corpus.write_text("".join(" ".join(words) + "\n" for words in texts[:count]), "utf-8")
        java = ["java", "-Xms512m", "-Xmx512m", "-XX:+UseG1GC", "-cp", class_path]
        subprocess.run([*java, "org.kstem.lucene.benchmark.Comparison", corpus], check=True)


if __name__ == "__main__":
    main(Path(sys.argv[1]), *map(int, sys.argv[2:3]))
