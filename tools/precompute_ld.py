"""The LD tables: the words that the lexicons can read in two ways, decided by the training text.

A word gets a row if the evidence overrules the costs, if it is common and a rival is close, or if
the text uses it in two ways. In the last case it stays ambiguous, and an index holds both readings.
"""

import tempfile
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path

from kstem import Stemmer
from kstem._compile import compile_resources
from kstem._dictionary.grammar.pieces import NOMINAL_ROLES, Morph, Role, role_of
from kstem._dictionary.resources.bundle import Resources
from kstem._dictionary.resources.ld import AMBIGUOUS, CLASSES, LdRow, format_ld_row
from kstem._dictionary.resources.table import Source
from kstem._engine.choice import Reading
from kstem._engine.terms import terms_of
from kstem._engine.token import BASIC_FORMS, Indexing
from kstem._morphology.ambiguity import classify
from kstem._morphology.readings import reading_text, readings
from kstem._stemmer import runtime_of
from kstem._text.hangul import to_units
from tools.ld_evidence import Head, Labels
from tools.lessons import Examples
from tools.resource_files import write_table

VOTES_TO_OVERRULE = 0.5
COST_OF_A_VOTE = 600  # the surer the costs are, the more evidence it takes to overrule them
COMMON_VOTES = 4
CLOSE = 400  # in cost
REAL_SHARE = 0.04  # a second reading with this share of a word's uses leaves it ambiguous
REAL_USES = 3
_SEARCHED = 2500  # how far above the cheapest the evidence's reading is looked for
_LONGEST_WORD = 12


def _head(kind: str, text: str) -> Head:
    return kind if kind in ("noun", "predicate") else "other", text


def _is_slip(reading: Reading) -> bool:
    """Readings that a labeller falls into on a word unknown to it; no row should pin them."""
    for before, morph, after in zip(
        reading.morphs, reading.morphs[1:], reading.morphs[2:], strict=False
    ):
        is_name = before.tag == "NNP" or any(reading.guessed)
        if is_name and morph.tag == "VCP" and not morph.length and after.form < "가":
            return True  # 박종훈 as 박종후 + ㄴ
    return any(morph.tag in ("MM", "IC") for morph in reading.morphs[1:])


class _Judge:
    """Reads words with the costs alone."""

    def __init__(self, stemmer: Stemmer, old_stemmer: Stemmer, labels: Labels) -> None:
        self._stemmer, self._labels, self._chooser = stemmer, labels, runtime_of(stemmer).chooser
        # Only the first conventions take a noun's parts from a built-in row.
        self._old_chooser = runtime_of(old_stemmer).chooser

    def needs_row(self, word: str) -> bool:
        """A quick test on the kernel, as the lattice is too slow for every word."""
        votes = self._labels.evidence(word).votes
        if votes < VOTES_TO_OVERRULE or len(word) > _LONGEST_WORD:
            return False
        if votes >= COMMON_VOTES:
            lead = runtime_of(self._stemmer).survey(word)[0][-1]
            if lead is not None and lead < CLOSE:
                return True
        tokens = runtime_of(self._stemmer).basic_forms(word)
        own = _head(tokens[0].kind, tokens[0].text) if tokens else None
        own_votes = self._labels.evidence(word, own).votes if own else 0
        return any(
            self._labels.evidence(word, head).votes - own_votes >= VOTES_TO_OVERRULE
            or (own is not None and self._is_real(word, head, own))
            for head in self._labels.heads(word)
        )

    def _is_real(self, word: str, head: Head, usual: Head) -> bool:
        """Whether the text has the word, and not seldom, with another term than the usual."""
        if head[0] == "other" or head[1] in ("", usual[1]):
            return False
        uses, total = self._labels.uses(word, head, but_not=usual)
        return uses >= max(REAL_USES, REAL_SHARE * total)

    def _split_as_usual(self, units: str, reading: Reading) -> Reading:
        """A row must not split a noun otherwise than it is split before other particles."""
        morphs: list[Morph] = []
        at = 0
        for _, group in groupby(reading.morphs, lambda m: role_of(m.base, m.tag) in NOMINAL_ROLES):
            run = tuple(group)
            length = sum(morph.length for morph in run)
            if any(role_of(m.base, m.tag) == Role.NOUN and m.tag != "XR" for m in run):
                noun = Reading(run, self._chooser.model.steps.of_morphs(run), (False,) * len(run))
                run = self._old_chooser.with_nouns_split(units[at : at + length], noun)[0].morphs
            morphs += run
            at += length
        return Reading(tuple(morphs), self._chooser.model.steps.of_morphs(morphs), ())

    def row(self, word: str) -> tuple[str, LdRow] | None:
        units = to_units(word)
        choice = self._chooser.choose(units)
        found = readings(self._chooser, units, choice, "Text", limit=30, margin=_SEARCHED)
        by_head: dict[Head, tuple[Reading, int]] = {}
        for reading, cost in found:
            is_stray_prefix = (
                reading.morphs[0].tag == "XPN" and reading.steps[-1].role != Role.PREFIX
            )
            terms = terms_of(units, reading.steps, BASIC_FORMS)
            is_stray_prefix = is_stray_prefix and bool(terms) and terms[0].kind != "noun"
            if terms and not is_stray_prefix and not (by_head and _is_slip(reading)):
                by_head.setdefault(_head(terms[0].kind, terms[0].text), (reading, cost))
        if not by_head:
            return None
        evidence = {head: self._labels.evidence(word, head) for head in by_head}
        cheapest, *_ = by_head
        score = {head: evidence[head].votes - by_head[head][1] / COST_OF_A_VOTE for head in by_head}
        best = max(by_head, key=score.__getitem__)
        if score[best] - score[cheapest] < VOTES_TO_OVERRULE:
            best = cheapest
        winner = self._split_as_usual(units, by_head[best][0])
        close = found[0].cost + CLOSE
        heads = [
            h
            for h in by_head
            if h != best and (h == cheapest or evidence[h].votes or by_head[h][1] < close)
        ]
        # Every reading of an ambiguous row is indexed, so such a row lists only the real ones.
        real = [head for head in heads if self._is_real(word, head, best)]
        is_ambiguous = bool(real) and best == cheapest
        heads = real if is_ambiguous else heads
        rivals = [self._split_as_usual(units, by_head[head][0]) for head in heads[:2]]
        counted = [evidence[head] for head in (best, *heads[:2])]
        if not rivals:  # the basic form is sure, but its parts may not be
            splits = (
                r
                for r, cost in found
                if cost < close and self._terms(units, r) != self._terms(units, winner)
            )
            rivals = [*splits][:1]
        is_rare = best == cheapest and not real and evidence[best].votes < COMMON_VOTES / 2
        if not rivals or is_rare:
            return None
        texts = tuple(dict.fromkeys(map(reading_text, (winner, *rivals))))
        decision = AMBIGUOUS if is_ambiguous else texts[0]
        seen = "tagged {}; model-labelled {}".format(
            *(
                ":".join(f"{n:.0f}" for n in column)
                for column in zip(*(each[:2] for each in counted), strict=True)
            )
        )
        origin = "corpus" if evidence[best].human else "model-labelled"
        row = LdRow(word, texts, decision, f"{seen}; {_seal(decision)}", origin)
        return (classify(winner.morphs, rivals[0].morphs), row) if len(texts) > 1 else None

    @staticmethod
    def _terms(units: str, reading: Reading) -> list[str]:
        return [term.text for term in terms_of(units, reading.steps, Indexing())]


def _seal(decision: str) -> str:
    return "undecided" if decision == AMBIGUOUS else "first wins"


def edited_rows(resources: Resources) -> Iterator[tuple[str, LdRow]]:
    """The rows marked as edited, and those whose decision was changed without saying so."""
    for name, rows in resources.ld_tables.items():
        for row in rows:
            as_made = row.decision in (AMBIGUOUS, *row.readings[:1]) and row.evidence.endswith(
                _seal(row.decision)
            )
            if row.origin == "edited" or not as_made:
                yield name, row._replace(origin="edited")


def precompute_ld(root: Path, examples: Examples) -> None:
    resources = Resources.from_folders(root / "lexicons", root / "ld_tables")
    tables: dict[str, list[LdRow]] = {name: [] for name in CLASSES}
    for name, row in edited_rows(resources):
        tables[name].append(row)
    edited = {row.string for rows in tables.values() for row in rows}
    labels = Labels(examples)
    with tempfile.TemporaryDirectory() as folder:
        without_rows = Resources(
            lambda name: Source(name, "") if name.startswith("ld_") else resources.source(name)
        )
        compile_resources(without_rows, Path(folder, "costs.kstem"))
        new, old = (
            Stemmer(compiled=Path(folder, "costs.kstem"), cache_size=0, conventions=conventions)
            for conventions in (2, 1)
        )
        judge = _Judge(new, old, labels)
        for word in labels.by_word:
            if word not in edited and judge.needs_row(word) and (judged := judge.row(word)):
                tables[judged[0]].append(judged[1])
    for name, rows in tables.items():
        write_table(root / "ld_tables" / f"{name}.tsv", sorted(map(format_ld_row, rows)))
