"""The stemmer's score on tagged text, with its errors sorted into the classes of ambiguity."""

from collections import Counter
from collections.abc import Iterable
from typing import Any

from kstem._audit.gold import FAULTS_OF_THE_FILE, SKIP_REASONS, Verdict, verdict_on
from kstem._dictionary.resources.ld import CLASSES, LONGEST_STRING
from kstem._engine.choice import Reading
from kstem._engine.terms import terms_of
from kstem._engine.token import BASIC_FORMS
from kstem._io.conllu import Sentence
from kstem._morphology.ambiguity import classify
from kstem._morphology.readings import reading_text, readings
from kstem._stemmer import Stemmer, runtime_of
from kstem._text.hangul import to_units

FORMAT = 1
UNKNOWN_WORD = "unknown-word"  # the winner or the right reading holds a guess
NO_READING = "no-reading"  # the lattice has no right reading near the winner
ERROR_CLASSES = (*CLASSES, UNKNOWN_WORD, NO_READING)
_READINGS_TRIED = 60


def _noun_of(units: str, reading: Reading) -> str | None:
    terms = terms_of(units, reading.steps, BASIC_FORMS)
    return next((term.text for term in terms if term.kind == "noun"), None)


def _diagnosis(verdict: Verdict, stemmer: Stemmer) -> tuple[str, str, str | None]:
    """The class of an error, the reading that won, and the cheapest one that would be right."""
    if len(verdict.word) > LONGEST_STRING:
        return NO_READING, "", None
    chooser, units = runtime_of(stemmer).chooser, to_units(verdict.word)
    (winner, _), *rivals = readings(chooser, units, chooser.choose(units), "Text", _READINGS_TRIED)
    right = (r for r, _ in rivals if verdict._replace(given=_noun_of(units, r)).is_right)
    if (rival := next(right, None)) is None:
        return NO_READING, reading_text(winner), None
    is_unknown = any(winner.guessed + rival.guessed)
    name = UNKNOWN_WORD if is_unknown else classify(winner.morphs, rival.morphs)
    return name, reading_text(winner), reading_text(rival)


def _ratio(part: int, whole: int) -> float:
    return part / whole if whole else 0.0


def unusable_words(result: dict[str, Any]) -> int:
    """How many words were skipped for the way in which the file labels them."""
    return sum(result["skipped"].get(reason, {}).get("count", 0) for reason in FAULTS_OF_THE_FILE)


def is_representative(result: dict[str, Any]) -> bool:
    """Whether the scored words can stand for the file."""
    return unusable_words(result) <= result["scored"] // 10


def evaluate(sentences: Iterable[tuple[str, Sentence]], stemmer: Stemmer) -> dict[str, Any]:
    """Plain data, with the most frequent errors first. Each sentence comes with its file's name."""
    words = 0
    skipped: dict[str, dict[str, Any]] = {}
    verdicts: Counter[Verdict] = Counter()
    examples: dict[Verdict, dict[str, Any]] = {}
    for source, sentence in sentences:
        words += len(sentence.words)
        for word in sentence.words:
            verdict = verdict_on(word, stemmer)
            if not isinstance(verdict, Verdict):
                first = {"count": 0, "word": word.form, "file": source, "line": word.line}
                skipped.setdefault(verdict, first)["count"] += 1
                continue
            verdicts[verdict] += 1
            if not verdict.is_right and verdict not in examples:
                examples[verdict] = {"file": source, "line": word.line, "sentence": sentence.text}
    errors = []
    classes = dict.fromkeys(ERROR_CLASSES, 0)
    for verdict in sorted(examples, key=lambda verdict: (-verdicts[verdict], verdict.word)):
        name, winner, right_reading = _diagnosis(verdict, stemmer)
        classes[name] += verdicts[verdict]
        errors.append(
            {
                "class": name,
                "word": verdict.word,
                "count": verdicts[verdict],
                "expected": list(verdict.accepted),
                "given": verdict.given,
                "winner": winner,
                "right_reading": right_reading,
                **examples[verdict],
            }
        )
    found = sum(n for verdict, n in verdicts.items() if verdict.given in verdict.accepted)
    expected = sum(n for verdict, n in verdicts.items() if verdict.accepted)
    given = sum(n for verdict, n in verdicts.items() if verdict.given)
    return {
        "format": FORMAT,
        "fingerprint": stemmer.fingerprint,
        "words": words,
        "scored": verdicts.total(),
        "skipped": {reason: skipped[reason] for reason in SKIP_REASONS if reason in skipped},
        "precision": _ratio(found, given),
        "recall": _ratio(found, expected),
        "f1": _ratio(2 * found, given + expected),
        "classes": classes,
        "errors": errors,
    }
