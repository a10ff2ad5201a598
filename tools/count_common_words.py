"""Write lexicons/common.tsv from raw text: python -m tools.count_common_words DATA"""

import argparse
import gzip
from collections import Counter
from pathlib import Path

import kstem
from kstem._stemmer import runtime_of
from tools.resource_files import write_table

ROOT = Path(__file__).resolve().parents[1]
WORDS = 8_000
# What puts a run under each rule of the grammar.
_LEADS = {"Text": "", "AfterNumber": "1", "AfterForeign": "a", "AfterMark": "a)"}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder that holds raw/")
    runtime = runtime_of(kstem.Stemmer())
    counts: Counter[str] = Counter()
    for path in sorted(parser.parse_args().data.glob("raw/*.txt.gz")):
        with gzip.open(path, "rt", encoding="utf-8") as lines:
            counts.update(
                _LEADS[row.rule] + row.run for line in lines for row in runtime.survey(line)
            )
    kernel = runtime.kernel()
    searched = (word for word, _ in counts.most_common() if kernel.precompute(word, 1)[0])
    write_table(ROOT / "lexicons/common.tsv", sorted(next(searched) for _ in range(WORDS)))


if __name__ == "__main__":
    main()
