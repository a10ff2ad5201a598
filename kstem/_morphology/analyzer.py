"""Readings as the public `Analysis` objects, each with its reason."""

from collections.abc import Iterator
from dataclasses import replace

from kstem._engine.choice import Choice, Chooser, Reading
from kstem._engine.reference import choose_run, plain_terms
from kstem._engine.runtime import Runtime
from kstem._engine.scanner import NAME, Run, Scanner
from kstem._engine.terms import term_texts, texts_of
from kstem._engine.token import BASIC_FORMS, Indexing
from kstem._errors import KstemError, checked_text
from kstem._morphology.ambiguity import classify
from kstem._morphology.analysis import Analysis, Morpheme
from kstem._morphology.readings import readings
from kstem._morphology.tags import Tag, symbol_tag
from kstem._text.characters import DIGIT, HANGUL, HANJA, JAMO
from kstem._text.hangul import from_units, syllable_span
from kstem._text.normalise import NormalisedText

_PLAIN_TAGS = {DIGIT: "SN", JAMO: "SW", NAME: "NNP"}
_NO_RIVAL = "the only reading"


def morphemes_of(reading: Reading, units: str, offset: int = 0) -> Iterator[Morpheme]:
    at = 0
    for morph, guessed in zip(reading.morphs, reading.guessed, strict=True):
        start, end = syllable_span(units, at, at + morph.length)
        surface = from_units(units[at : at + morph.length])
        yield Morpheme(surface, morph.base, Tag(morph.tag), offset + start, offset + end, guessed)
        at += morph.length


def why_it_won(choice: Choice, lead: int | None) -> str:
    """`lead` is by how much it is cheaper than the best reading with other terms."""
    if choice.by_user:
        return "user entry"
    by_cost = "lowest cost" if lead is None or lead < 0 else f"lowest cost, by {lead}"
    if not choice.decision:
        return by_cost
    row = choice.decision.row
    evidence = f"{row.origin}: {row.evidence}" if row.evidence else row.origin
    described = f"LD row {row.source}:{row.line} ({evidence})"
    return described if choice.decision.steps else f"{by_cost}; left ambiguous by {described}"


def _why_it_lost(rival: Analysis, winner: Analysis) -> str:
    if rival.cost > winner.cost:
        return f"costs {rival.cost - winner.cost} more"
    if any(m.guessed and m.tag not in ("NNG", "NNP") for m in rival.morphemes):
        return "terms never use a guessed verb, adjective or adverb"
    if rival.morphemes[0].tag == "VX":
        return "an auxiliary needs a word before it"
    return "costs no more, but the search chose first, or the noun alone is split otherwise"


def _korean_analyses(
    text: str, run: Run, chooser: Chooser, indexing: Indexing, limit: int
) -> list[Analysis]:
    units, choice = choose_run(chooser, text, run.script, run.context)
    start = "Compound" if run.script == HANJA else run.context
    analyses, results = [], []
    for reading, cost in readings(chooser, units, choice, start, max(limit, 10)):
        morphemes = tuple(morphemes_of(reading, units, run.start))
        if run.script == HANJA:
            morphemes = tuple(
                replace(m, surface=text[m.start - run.start : m.end - run.start]) for m in morphemes
            )
        terms = term_texts(units, reading.steps, indexing)
        results.append((terms, term_texts(units, reading.steps, BASIC_FORMS)))
        ambiguity = (
            classify(choice.reading.morphs, reading.morphs) if results[-1] != results[0] else None
        )
        analyses.append(Analysis(morphemes, terms, cost, "", ambiguity))
    winner, *rivals = analyses
    others = [rival for rival in rivals if rival.ambiguity]
    runner_up = next((r for r in others if not choice.is_by_cost or r.cost >= winner.cost), None)
    overruled = "overruled by a user entry" if choice.by_user else "overruled by an LD row"
    # A built-in row says where the noun ends, and leaves its parts to the splitter.
    is_split = not (choice.is_settled or chooser.is_old)

    def why_lost(rival: Analysis, basic_forms: tuple[str, ...]) -> str:
        if is_split and choice.row and basic_forms == results[0][1] and rival.ambiguity:
            return "the noun alone is split otherwise"
        return _why_it_lost(rival, winner) if choice.is_by_cost else overruled

    return [
        replace(
            winner,
            reason=why_it_won(choice, runner_up.cost - winner.cost if runner_up else None),
            ambiguity=runner_up.ambiguity if runner_up else None,
        ),
        *(
            replace(rival, reason=why_lost(rival, forms))
            for rival, (_, forms) in zip(rivals, results[1:], strict=True)
        ),
    ]


def _unrivalled(
    text: str, start: int, end: int, tag: str, terms: tuple[str, ...] = (), reason: str = _NO_RIVAL
) -> list[Analysis]:
    part = text[start:end]
    return [Analysis((Morpheme(part, part, Tag(tag), start, end),), terms, 0, reason)]


def _symbols(text: str, start: int, end: int) -> Iterator[list[Analysis]]:
    for at in range(start, end):
        if not text[at].isspace():
            yield _unrivalled(text, at, at + 1, symbol_tag(text[at]))


def analyses_by_run(
    text: str, scanner: Scanner, chooser: Chooser, indexing: Indexing, limit: int
) -> Iterator[list[Analysis]]:
    """For each run and symbol of normalised text, its analyses, the winner first."""
    at = 0
    for run in scanner.runs(text):
        yield from _symbols(text, at, run.start)
        part, at = text[run.start : run.end], run.end
        if run.script in (HANGUL, HANJA):
            yield _korean_analyses(part, run, chooser, indexing, limit)
        else:
            terms = texts_of(plain_terms(part, run, scanner, indexing), indexing)
            tag = _PLAIN_TAGS.get(run.script, "SL")
            reason = "user entry" if run.script == NAME else _NO_RIVAL
            yield _unrivalled(text, run.start, run.end, tag, terms, reason)
    yield from _symbols(text, at, len(text))


def _relocated(analysis: Analysis, text: NormalisedText) -> Analysis:
    spans = ((m, text.original_span(m.start, m.end)) for m in analysis.morphemes)
    return replace(analysis, morphemes=tuple(replace(m, start=a, end=b) for m, (a, b) in spans))


def _joined(parts: list[Analysis], reason: str, ambiguity: str | None) -> Analysis:
    return Analysis(
        tuple(morpheme for part in parts for morpheme in part.morphemes),
        tuple(term for part in parts for term in part.terms),
        sum(part.cost for part in parts),
        reason,
        ambiguity,
    )


def analyze(word: str, runtime: Runtime, limit: int) -> list[Analysis]:
    """Where a word has several runs (iPhone-으로), each rival differs from the winner in one."""
    checked_text(word)
    if limit < 1:
        raise KstemError(f"limit must be at least 1, not {limit}")
    text, indexing = NormalisedText(word), runtime.settings.indexing
    scanner, chooser = runtime.scanner, runtime.chooser
    winners: list[Analysis] = []
    rivals: list[tuple[int, int, Analysis]] = []
    for winner, *others in analyses_by_run(text.text, scanner, chooser, indexing, limit):
        rivals += ((other.cost - winner.cost, len(winners), other) for other in others)
        rivals = sorted(rivals, key=lambda rival: rival[0])[: limit - 1]
        winners.append(_relocated(winner, text))
    if not winners:
        return []
    reasons = dict.fromkeys(w.reason for w in winners if w.reason != _NO_RIVAL)
    ambiguity = next((w.ambiguity for w in winners if w.ambiguity), None)
    analyses = [_joined(winners, "; ".join(reasons) or _NO_RIVAL, ambiguity)]
    for _, n, rival in rivals:
        parts = [*winners[:n], _relocated(rival, text), *winners[n + 1 :]]
        analyses.append(_joined(parts, rival.reason, rival.ambiguity))
    return analyses
