"""Add to the lexicons, train the costs and precompute the LD tables."""

import argparse
import gc
from collections import Counter
from collections.abc import Iterator
from itertools import chain
from pathlib import Path

from kstem._dictionary.grammar.model import Model
from kstem._dictionary.resources.bundle import Resources, read_source
from kstem._dictionary.resources.costs import read_connections, read_guesser
from kstem._dictionary.resources.lexicon import LEXICONS, Entry, format_entry
from tools.classes import classified
from tools.compound_parts import CompoundParts, with_cuts
from tools.convention import Convention, harmonised
from tools.corpora import NOUN_TAGS, load_corpora
from tools.import_function_words import import_function_words
from tools.import_hanja import import_hanja
from tools.import_names import import_given_names
from tools.import_nouns import (
    import_affixes,
    import_derived_nouns,
    import_nouns,
    noun_counts,
    noun_roots,
)
from tools.import_predicates import import_predicates
from tools.koparadigm_verbs import read_koparadigm
from tools.lessons import Lesson, WordLessons
from tools.mecab_dictionary import read_mecab
from tools.merge import EDITED, WRITTEN, merge
from tools.precompute_ld import precompute_ld
from tools.problem import READING, SPLITTING, Problem, Tables
from tools.resource_files import joined, write_table
from tools.slips import find_slips
from tools.sources import Sources
from tools.split_lessons import SplitLessons
from tools.train_costs import train_costs

ROOT = Path(__file__).resolve().parents[1]
_FILES = {READING: "{}.tsv", SPLITTING: "split-{}.tsv"}
# Under the first conventions for terms, the word model splits nouns, and prefers listed parts to a
# guess by this much. It is the value that keeps the most words split as they were.
_SPLIT_BONUS = 100
# The labeller often takes the counter of 15대 for a prefix, and 15대왕비 would give 대왕비.
_PREFIX_AFTER_NUMBER = 600


def _read_tables(lexicons: Path, task: int) -> Tables:
    name = _FILES[task].format
    return Tables(
        read_connections(read_source(lexicons / name("connections"))),
        read_guesser(read_source(lexicons / name("guesser"))),
    )


def _write_tables(lexicons: Path, task: int, tables: Tables) -> None:
    connections = dict(tables.connections)
    if task == READING:
        connections["^AfterNumber", "XPN"] = _PREFIX_AFTER_NUMBER
        starts = Counter({right: n for (left, right), n in connections.items() if left == "^Text"})
        starts["guess.noun"] += _SPLIT_BONUS
        connections |= {("^Compound", right): cost for right, cost in starts.items()}
    guesser = (
        (guess, place, key, cost)
        for guess, places in tables.guesser.items()
        for place, costs in places.items()
        for key, cost in costs.items()
    )
    name = _FILES[task].format
    write_table(lexicons / name("connections"), joined((*k, n) for k, n in connections.items()))
    write_table(lexicons / name("guesser"), joined(guesser))


class Regeneration:
    """The lexicons under `root` with all that the sources add, and the sources' labelled words."""

    def __init__(self, root: Path, sources: Sources) -> None:
        self._root, self._sources = root, sources
        self._roots = noun_roots(sources)
        self._nouns = noun_counts(sources, self._roots)
        self.forms: Counter[str] = Counter()
        for (form, _), count in self._nouns.items():
            self.forms[form] += count
        self._slips = find_slips(sources, self.forms)
        current = Model(self._resources())
        merged = merge(current.resources.entries, self._imported(current), self._slips)
        self.counts = classified(merged, sources)
        self._listed_nouns = {
            entry: count
            for entry, count in self.counts.items()
            if entry.tag in NOUN_TAGS and entry.form not in self._slips
        }
        known = Counter(dict.fromkeys((entry.form for entry in self._listed_nouns), 0) | self.forms)
        adjectives = {e.form for e in self.counts if e.tag == "VA" and e.origin == WRITTEN}
        self._convention = Convention(sources, known, self._roots, self._slips, adjectives)
        self.examples = harmonised(sources, self._convention)
        self._splits = SplitLessons(sources, self._listed_nouns, self._slips)

    def _resources(self) -> Resources:
        return Resources.from_folders(self._root / "lexicons", self._root / "ld_tables")

    def _imported(self, current: Model) -> Iterator[tuple[Entry, int]]:
        sources, roots, resources = self._sources, self._roots, current.resources
        written = [entry for entry in resources.entries if entry.origin == WRITTEN]
        return chain(
            import_function_words(sources, written, roots, current.conjugation),
            import_nouns(sources, roots, self._nouns),
            import_derived_nouns(sources, self.forms, resources.unindexed),
            import_given_names(sources, self.forms),
            import_affixes(sources),
            import_predicates(sources, self.forms, roots, current.conjugation),
        )

    def lessons(self) -> dict[str, Lesson]:
        words = WordLessons(self._sources, self._convention, self.examples, self._listed_nouns)
        return {
            "words": Lesson(words.words()),
            "queries": Lesson(words.queries()),
            "phrases": Lesson(words.phrases()),
            "chat": Lesson(words.chat()),
            "remarks": Lesson(words.remarks()),
            "compounds": Lesson(words.compounds()),
            "counting": Lesson(words.counting()),
            "declensions": Lesson(words.declensions()),
            "names": Lesson(words.names()),
            "typing": Lesson(words.typing()),
            "split phrases": Lesson(self._splits.phrases()),
            "split keywords": Lesson(self._splits.keywords()),
            "split nouns": Lesson(self._splits.nouns()),
            "split names": Lesson(self._splits.names()),
        }

    def train(self, lessons: dict[str, Lesson], target: Path) -> None:
        """Writes the lexicons and the tables of costs into the folder `target`."""
        resources = self._resources()
        resources.entries = list(self.counts)
        model = Model(resources)
        compounds = CompoundParts(self._sources, self.counts, self._splits)
        tables = [_read_tables(self._root / "lexicons", task) for task in _FILES]
        problem = Problem(model, self.counts, tables, [*lessons.values(), compounds.lesson()])
        train_costs(problem, lessons)
        first = sum(len(lesson.runs) for lesson in lessons.values())
        cuts = dict(compounds.features(problem.trainer(), model.kinds, first))
        entries = [
            entry if entry.origin in EDITED else with_cuts(entry._replace(cost=cost), cuts)
            for entry, cost in problem.entry_costs().items()
        ]
        for name in LEXICONS:
            rows = (format_entry(entry) for entry in entries if entry.lexicon == name)
            write_table(target / f"{name}.tsv", sorted(rows))
        for task in _FILES:
            _write_tables(target, task, problem.tables(task))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder that holds tagged/ and raw/")
    parser.add_argument(
        "--cache", type=Path, default=ROOT / ".cache" / "labels", help="for Kiwi's labels"
    )
    parser.add_argument("--root", type=Path, default=ROOT, help="holds lexicons/ and ld_tables/")
    args = parser.parse_args()
    gc.disable()  # millions of small objects, and no cycles
    corpora, mecab = load_corpora(args.data, args.cache), read_mecab()
    regeneration = Regeneration(args.root, Sources(corpora, mecab, read_koparadigm()))
    regeneration.train(regeneration.lessons(), args.root / "lexicons")
    hanja = args.root / "lexicons/hanja.tsv"
    write_table(hanja, joined(import_hanja(mecab, regeneration.forms, hanja)))
    precompute_ld(args.root, regeneration.examples)


if __name__ == "__main__":
    main()
