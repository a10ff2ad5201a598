"""The audit's findings as JSON data, as CSV and as a short summary."""

from collections.abc import Iterable, Iterator
from typing import Any

from kstem._audit.findings import Ambiguity, Candidate, Findings
from kstem._dictionary.resources.ld import CLASSES
from kstem._io.escaping import csv_lines, json_text
from kstem._io.terminal import counted, report_table

FORMAT = 2
_IN_SUMMARY = 5
_CSV_COLUMNS = (
    "kind", "word", "count", "class", "damage", "doubt", "stays_ambiguous", "winner", "terms",
    "other_readings", "reason", "particles", "context_1", "context_2", "context_3",
    "missed", "wrongly_found",
)  # fmt: skip


def _ambiguity(found: Ambiguity) -> dict[str, Any]:
    return {
        "word": found.word,
        "kind": "compound" if found.is_compound else "word",
        "count": found.frequency,
        "class": found.options.ambiguity,
        "damage": round(found.damage, 2),
        "doubt": round(found.doubt, 3),
        "missed": list(found.stake.missed),
        "wrongly_found": list(found.stake.wrongly_found),
        "stays_ambiguous": found.stays_ambiguous,
        "winner": found.options.readings[0].reading,
        "reason": found.options.reason,
        "readings": [
            {"reading": option.reading, "terms": list(option.terms), "cost": option.cost}
            for option in found.options.readings
        ],
        "contexts": [context._asdict() for context in found.contexts],
    }


def _candidate(found: Candidate) -> dict[str, Any]:
    return {
        "word": found.word,
        "tag": found.tag,
        "count": found.frequency,
        "terms": list(found.reading.terms),
        "particles": dict(found.particles),
        "contexts": [context._asdict() for context in found.contexts],
    }


def _class_totals(ambiguities: list[Ambiguity]) -> dict[str, Any]:
    return {
        "words": len(ambiguities),
        "occurrences": sum(found.frequency for found in ambiguities),
        "damage": round(sum(found.damage for found in ambiguities), 2),
    }


def as_data(findings: Findings) -> dict[str, Any]:
    return {
        "format": FORMAT,
        "fingerprint": findings.fingerprint,
        "totals": findings.totals._asdict(),
        "classes": {
            name: _class_totals([a for a in findings.ambiguities if a.options.ambiguity == name])
            for name in CLASSES
        },
        "left_out": findings.left_out._asdict(),
        "ambiguous": [_ambiguity(found) for found in findings.ambiguities],
        "candidates": [_candidate(found) for found in findings.candidates],
        "compounds": [
            {
                "word": found.word,
                "count": found.frequency,
                "terms": list(found.terms),
                "contexts": [context._asdict() for context in found.contexts],
            }
            for found in findings.compounds
        ],
    }


def json_report(data: object) -> str:
    return json_text(data, indent=1) + "\n"


def _particles(particles: dict[str, int]) -> str:
    return ", ".join(f"{particle} {count:,}" for particle, count in particles.items())


def _csv_rows(data: dict[str, Any]) -> Iterator[Iterable[object]]:
    for item in data["ambiguous"] + data["candidates"]:
        cells = {"kind": "candidate", **item}
        if readings := item.get("readings"):
            cells["terms"] = readings[0]["terms"]
            cells["other_readings"] = " | ".join(other["reading"] for other in readings[1:])
            cells["stays_ambiguous"] = "yes" if item["stays_ambiguous"] else "no"
        for column in ("terms", "missed", "wrongly_found"):
            cells[column] = " ".join(cells.get(column, ()))
        cells["particles"] = _particles(item.get("particles", {}))
        for number, context in enumerate(item["contexts"], 1):
            cells[f"context_{number}"] = "{before}[{word}]{after}".format_map(context)
        yield (cells.get(column, "") for column in _CSV_COLUMNS)


def csv_text(findings: Findings) -> str:
    return "".join(csv_lines(_CSV_COLUMNS, _csv_rows(as_data(findings))))


def left_out_text(findings: Findings) -> str:
    words, occurrences, candidates, nouns = findings.left_out
    parts = (
        (words, f"{counted(words, 'ambiguous word')} ({counted(occurrences, 'occurrence')})"),
        (candidates, counted(candidates, "rarer unknown noun")),
        (nouns, f"the splits of {counted(nouns, 'rarer noun')}"),
    )
    if left_out := ", ".join(text for count, text in parts if count):
        return f"Left out: {left_out}. A higher limit (--limit) lists more."
    return "Nothing is left out."


def _summary_tables(findings: Findings) -> Iterator[list[tuple[object, ...]]]:
    totals = findings.totals
    yield [
        (name.replace("_", " "), count, f"{count / totals.words:6.1%}")
        for name, count in totals._asdict().items()
    ]
    if findings.ambiguities:
        yield [("class", "listed words", "occurrences", "damage")] + [
            (name, found["words"], found["occurrences"], round(found["damage"]))
            for name, found in as_data(findings)["classes"].items()
        ]
        yield [("most damaging", "count", "class", "winner", "rival")] + [
            (a.word, a.frequency, a.options.ambiguity, *(o.reading for o in a.options.readings[:2]))
            for a in findings.ambiguities[:_IN_SUMMARY]
        ]
    if findings.candidates:
        yield [("unknown noun", "count", "seen with")] + [
            (found.word, found.frequency, " ".join(found.particles))
            for found in findings.candidates[:_IN_SUMMARY]
        ]


def summary_text(findings: Findings) -> str:
    if not findings.totals.words:
        return "There is no Hangul in this text."
    return "\n\n".join([*map(report_table, _summary_tables(findings)), left_out_text(findings)])
