"""The model and the lessons as the arrays of crf.pyx, and the trained weights as tables."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from kstem._dictionary.compiled.records import ENTRY
from kstem._dictionary.compiler.sections import kernel_sections
from kstem._dictionary.grammar.model import END_KIND, START_KINDS, Model
from kstem._dictionary.grammar.pieces import Role
from kstem._dictionary.resources.costs import ANY, GUESSES, LONGEST_GUESS
from kstem._dictionary.resources.lexicon import Entry
from kstem._dictionary.resources.table import COST_LIMIT
from kstem._morphology.tagger.sections import first_entry, numbers
from kstem._text.hangul import FIRST_SYLLABLE, SYLLABLES, unit_code
from tools.corpora import NOUN_TAGS
from tools.labels import Group, group_of
from tools.lessons import Lesson

READING, SPLITTING = range(2)  # the tasks
_PLACES = ("first", "inside", "last")
_NO_SUCH_LENGTH = 1e6
_LEAST_SYLLABLES, _LEAST_PAIRS = 8, 40  # occurrences in the lessons, to get a weight
# A smaller cost is not written. The splitter's guesser is kept small, as it knows few words.
_LEAST_CONNECTION = 10
_LEAST_GUESS = {READING: 30, SPLITTING: 60}
_GLUES = {Role.PREFIX: 1, Role.SUFFIX: 2}
_KERNEL = Path(__file__).resolve().parents[1] / "libkstem" / "src"
_NO_ROW = 0xFFFFFFFF
_NOMINAL = ("^", "$", "NNG", "NNP", "Np", "XPN", "XSN", "NNB", "NR")


class Tables(NamedTuple):
    """The costs that belong to one task."""

    connections: Mapping[tuple[str, str], int]
    guesser: Mapping[str, Mapping[str, Mapping[str, int]]]  # by guess, place and key


def _hundredths(nats: float) -> int:
    """In steps of 5, which is as fine as the data can tell, and compresses better."""
    return max(-COST_LIMIT, min(COST_LIMIT, 5 * round(20 * float(nats))))


def _code_points(runs: Iterable[str]) -> Any:
    text = "".join(runs).encode("utf-16-le")
    return np.frombuffer(text, np.uint16).astype(np.int32) - FIRST_SYLLABLE


class Problem:
    """The weights start as the entries' costs and `tables`, which has one item for each task."""

    def __init__(
        self,
        model: Model,
        counts: Mapping[Entry, int],
        tables: list[Tables],
        lessons: list[Lesson],
    ) -> None:
        self.model, self.counts = model, counts
        self.kinds = {kind: number for number, kind in enumerate(model.kinds)}
        names = sorted({name for kind in self.kinds for name in kind.link})
        self.links = {name: number for number, name in enumerate(names)}
        self._initial = [
            table.connections.get((left, right), 0) / 100
            for table in tables
            for left in names
            for right in names
        ]
        self.arrays: dict[str, Any] = {}
        self._lemmas: dict[str, int] = {}
        self._entry_weights: dict[Entry, tuple[int, int]] = {}
        self._add_grammar()
        self._add_pieces()
        self._add_guessers(tables, lessons)
        self._add_lessons(lessons)
        self.arrays["weights"] = np.array(self._initial, np.float32)
        self.arrays["squares"] = np.ones(len(self._initial), np.float32)

    def trainer(self) -> Any:
        import pyximport

        pyximport.install(language_level=3, setup_args={"include_dirs": [str(_KERNEL)]})
        from tools.crf import Trainer

        sizes = len(self.links), self.kinds[END_KIND], len(self._syllables), len(self._pairs)
        return Trainer(self.arrays, *sizes)

    def _new_weight(self) -> int:
        self._initial.append(0.0)
        return len(self._initial) - 1

    def _integers(self, **tables: Any) -> None:
        self.arrays.update({name: np.array(table, np.int32) for name, table in tables.items()})

    def _add_grammar(self) -> None:
        automaton = self.model.automaton
        self._integers(
            automaton=automaton.next,
            final=automaton.final,
            kinds=[
                (
                    automaton.symbols[k.labels],
                    k.needs,
                    k.offers,
                    *map(self.links.get, k.link),
                    _GLUES.get(k.role, 0),
                )
                for k in self.kinds
            ],
            guess_groups=[Group.GUESS, Group.NAME],
        )

    def _add_pieces(self) -> None:
        shared: dict[tuple[object, ...], int] = {}
        for entry, count in self.counts.items():
            rarity = min(count.bit_length() // 2, 5)
            like = (entry.lexicon, min(len(entry.form), 4), rarity, entry.origin)
            if like not in shared:
                shared[like] = self._new_weight()
            self._entry_weights[entry] = self._new_weight(), shared[like]
        sections = kernel_sections(self.model)
        trie = numbers("I", sections["trie"])
        # The kernel hands back an entry's last field, so that is given the number of its row.
        entries = np.frombuffer(sections["entries"], np.uint32).reshape(-1, ENTRY.size // 4).copy()
        entries[:, -1] = _NO_ROW
        rows: list[tuple[int, ...]] = []
        costs, hiding, unseen = [], [], []
        for units, pieces in self.model.pieces.items():
            for number, piece in enumerate(pieces, first_entry(trie, units)):
                entry = piece.entry
                if entry not in self.counts:  # another spelling, which is priced from its standard
                    continue
                group = group_of(entry.form, entry.tag)
                group |= Group.SUPPORT * ("with-support" in entry.features)
                lemma = -1
                if group == Group.PREDICATE:
                    lemma = self._lemmas.setdefault(entry.form, len(self._lemmas))
                is_noun = entry.tag in NOUN_TAGS and len(entry.form) > 1
                weights = self._entry_weights[entry]
                entries[number, -1] = len(rows)
                rows.append((self.kinds[piece.kind], *weights, group, lemma, not is_noun))
                costs.append(entry.cost / 100)
                count = self.counts[entry]
                # mecab's simple nouns are listed whether or not the text has them.
                may_lack = entry.origin != "mecab" or entry.tag == "NNP" or bool(entry.parts)
                hiding.append(min(0.5, 0.005 + may_lack / (count + 1)) if is_noun else 0)
                unseen.append(math.log((count + 0.3) / (count - 0.7)) if is_noun and count else 0)
        self._integers(pieces=rows)
        self.arrays |= {
            "sections": sections | {"entries": entries.tobytes()},
            "costs": np.array(costs, np.float32),
            "hiding": np.array(hiding, np.float32),
            "unseen": np.array(unseen, np.float32),
        }

    def _guess_keys(self) -> Iterator[tuple[str, str]]:
        """In the order of a guess's weights."""
        yield from ((place, syllable) for place in _PLACES for syllable in self._syllables)
        yield from (("length", str(length)) for length in range(LONGEST_GUESS + 1))
        yield from (("last-two", pair) for pair in self._pairs)

    def _add_guessers(self, tables: list[Tables], lessons: list[Lesson]) -> None:
        seen = np.bincount(_code_points(run for lesson in lessons for run in lesson.runs))
        syllables = {chr(FIRST_SYLLABLE + n) for n in np.flatnonzero(seen >= _LEAST_SYLLABLES)}
        last_two = Counter(run[-2:] for lesson in lessons for run in lesson.runs if len(run) > 1)
        pairs = {pair for pair, count in last_two.items() if count >= _LEAST_PAIRS}
        guessers = [table.guesser[guess] for table in tables for guess in GUESSES]
        for costs in guessers:
            syllables.update(*(costs[place] for place in _PLACES))
            pairs.update(costs["last-two"])
        self._syllables, self._pairs = [ANY, *sorted(syllables - {ANY})], sorted(pairs)
        starts = []
        for costs in guessers:
            starts.append(len(self._initial))
            unlisted = {"length": 100 * _NO_SUCH_LENGTH, "last-two": 0}
            unlisted |= {place: costs[place][ANY] for place in _PLACES}
            self._initial += (
                costs[place].get(key, unlisted[place]) / 100 for place, key in self._guess_keys()
            )
        self._integers(guess_weights=np.reshape(starts, (len(tables), -1)))

    def _units(self, lesson: Lesson) -> tuple[Any, Any]:
        """A row for each unit, and the number of units in each syllable."""
        text = _code_points(lesson.runs)
        known = np.zeros(SYLLABLES, np.int32)
        known[_code_points(self._syllables[1:])] = np.arange(1, len(self._syllables))
        pairs = np.append(_code_points(self._pairs).reshape(-1, 2) @ (SYLLABLES, 1), SYLLABLES**2)
        pair = np.roll(text, 1) * SYLLABLES + text
        place = np.searchsorted(pairs, pair)
        lemmas = [[self._lemmas.get(x, -1) for x in each] or [-1] for each in lesson.lemma_numbers]
        rows = np.empty((len(text), 7), np.int32)
        rows[:, 0] = text // 28 + unit_code("가")
        rows[:, 1], rows[:, 2], rows[:, 3] = lesson.groups, lesson.cuts, known[text]
        rows[:, 4] = np.where(pairs[place] == pair, place, -1)
        rows[:, 5:] = np.array([(x[0], x[-1]) for x in lemmas])[np.array(lesson.lemmas, int)]
        sizes = 1 + (text % 28 > 0)
        units = np.repeat(rows, sizes, axis=0)
        finals = (np.cumsum(sizes) - 1)[sizes == 2]
        units[finals, 0] = unit_code("ᆨ") - 1 + text[sizes == 2] % 28
        units[finals, 2] = 0
        return units, sizes

    def _add_lessons(self, lessons: list[Lesson]) -> None:
        starts = {
            name: (state, self.kinds[START_KINDS[name]], name == "Compound")
            for name, state in self.model.automaton.starts.items()
        }
        units, examples, first = [], [], 0
        for lesson in lessons:
            rows, sizes = self._units(lesson)
            bounds = np.append(0, np.cumsum(sizes))[np.cumsum([0, *map(len, lesson.runs)])]
            contexts = np.reshape([starts[name] for name in lesson.contexts], (-1, 3))
            examples.append(np.column_stack([first + bounds[:-1], np.diff(bounds), contexts]))
            units.append(rows)
            first += len(rows)
        self._integers(units=np.concatenate(units), examples=np.concatenate(examples))

    def entry_costs(self) -> dict[Entry, int]:
        weights = self.arrays["weights"].tolist()
        return {
            entry: _hundredths(entry.cost / 100 + weights[own] + weights[shared])
            for entry, (own, shared) in self._entry_weights.items()
        }

    def tables(self, task: int) -> Tables:
        weights, size = self.arrays["weights"].tolist(), len(self.links)
        if task == SPLITTING:
            names = {name for k in self.kinds if k.link[0] in _NOMINAL for name in k.link}
            names = {name for name in names if name[0] != "^"} | {*START_KINDS["Compound"].link}
        else:
            names = set(self.links) - {"^Compound"}
        costs = (
            (left, right, weights[(task * size + self.links[left]) * size + self.links[right]])
            for left in names
            for right in names
        )
        connections = {
            (left, right): cost
            for left, right, nats in costs
            if abs(cost := _hundredths(nats)) >= _LEAST_CONNECTION
        }
        guesser: dict[str, dict[str, dict[str, int]]] = {}
        for guess, start in zip(GUESSES, self.arrays["guess_weights"][task], strict=True):
            table = guesser[guess] = {place: {} for place in (*_PLACES, "length", "last-two")}
            for (place, key), nats in zip(self._guess_keys(), weights[start:], strict=False):
                cost = _hundredths(nats)
                is_telling = abs(cost - table[place].get(ANY, 0)) >= _LEAST_GUESS[task]
                if (is_telling or key == ANY or place == "length") and nats < _NO_SUCH_LENGTH:
                    table[place][key] = cost
        return Tables(connections, guesser)
