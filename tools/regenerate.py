"""Import the lexicons, train the costs and precompute the LD tables."""

import argparse
import gc
from collections import Counter
from collections.abc import Iterable
from itertools import chain
from pathlib import Path

from kstem._dictionary.grammar.model import Model
from kstem._dictionary.resources.bundle import Resources
from kstem._dictionary.resources.lexicon import LEXICONS, Entry, format_entry
from tools.corpora import load_corpora
from tools.import_function_words import import_function_words
from tools.import_hanja import import_hanja
from tools.import_nouns import import_affixes, import_nouns, noun_counts, noun_roots
from tools.import_predicates import import_predicates
from tools.koparadigm_verbs import read_koparadigm
from tools.labels import harmonised, surnames
from tools.mecab_dictionary import read_mecab
from tools.precompute_ld import precompute_ld
from tools.resource_files import joined, write_table
from tools.sources import Sources
from tools.train_costs import Examples, train_costs

ROOT = Path(__file__).resolve().parents[1]
EDITED = ("edited", "")
WRITTEN = "written"
# How many of the commonest entries of a lexicon get a connection class of their own.
_OWN_CLASSES = {
    "NPP": 60,
    "endings": 70,
    "closed": 50,
    "SV": 25,
    "SA": 8,
    "SF": 15,
    "PF": 6,
    "adverbs": 10,
}


def _key(entry: Entry) -> tuple[object, ...]:
    grammatical = entry.lexicon in ("NPP", "closed")
    features = [
        f
        for f in entry.features
        if f.startswith("class=") or f in ("verb", "descriptive", "existential")
    ]
    return entry.form, entry.tag, entry.parts * grammatical, *features


def merge(edited: Iterable[Entry], imported: Iterable[tuple[Entry, int]]) -> dict[Entry, int]:
    """Every entry with its count. An edited or written row replaces imported ones of its word."""
    counts = dict.fromkeys(edited, 0)
    replaced = {(entry.form, entry.tag) for entry in counts}
    written = set()
    seen = set()
    for entry, count in imported:
        word = (entry.form, entry.tag)
        if entry.origin == WRITTEN:
            written.add(word)
        elif word in written and entry.lexicon != "NPP":
            continue
        if word not in replaced and _key(entry) not in seen:
            seen.add(_key(entry))
            counts[entry._replace(features=tuple(f for f in entry.features if f != "own"))] = count
    for lexicon, most in _OWN_CLASSES.items():
        rows = Counter(
            {e: n for e, n in counts.items() if e.lexicon == lexicon and e.origin not in EDITED}
        )
        for entry, _ in rows.most_common(most):
            counts[entry._replace(features=(*entry.features, "own"))] = counts.pop(entry)
    return counts


def _resources(root: Path) -> Resources:
    return Resources.from_folders(root / "lexicons", root / "ld_tables")


def regenerate_lexicons(root: Path, data: Path, cache: Path) -> Examples:
    mecab = read_mecab()
    sources = Sources(load_corpora(data, cache), mecab, read_koparadigm())
    current = Model(_resources(root))
    roots = noun_roots(sources)
    nouns = noun_counts(sources, roots)
    forms: Counter[str] = Counter()
    for (form, _), count in nouns.items():
        forms[form] += count
    written = [entry for entry in current.resources.entries if entry.origin == WRITTEN]
    counts = merge(
        (entry for entry in current.resources.entries if entry.origin in EDITED),
        chain(
            import_function_words(sources, written, roots, current.conjugation),
            import_nouns(sources, roots, nouns),
            import_affixes(sources),
            import_predicates(sources, forms, roots, current.conjugation),
        ),
    )
    resources = _resources(root)
    resources.entries = list(counts)
    examples = harmonised(sources, forms, roots)
    costs = train_costs(Model(resources), counts, examples, surnames(sources))
    for name in LEXICONS:
        entries = (
            e if e.origin in EDITED else e._replace(cost=costs.entries[e])
            for e in counts
            if e.lexicon == name
        )
        write_table(root / "lexicons" / f"{name}.tsv", sorted(map(format_entry, entries)))
    write_table(root / "lexicons/connections.tsv", joined(costs.connections))
    write_table(root / "lexicons/guesser.tsv", joined(costs.guesser))
    write_table(root / "lexicons/hanja.tsv", joined(import_hanja(mecab, forms).items()))
    return examples


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder that holds tagged/ and raw/")
    parser.add_argument(
        "--cache", type=Path, default=ROOT / ".cache" / "labels", help="for Kiwi's labels"
    )
    parser.add_argument("--root", type=Path, default=ROOT, help="holds lexicons/ and ld_tables/")
    args = parser.parse_args()
    gc.disable()  # millions of small objects, and no cycles
    examples = regenerate_lexicons(args.root, args.data, args.cache)
    precompute_ld(args.root, examples)


if __name__ == "__main__":
    main()
