"""A user's entries and LD rows, in the form that the kernel lays over its tables."""

from __future__ import annotations

import json
from collections.abc import Iterator, Mapping, Sequence

from kstem._dictionary.compiled.container import CompiledFile
from kstem._dictionary.compiled.records import DECISION, Pool, labels_key, pack_kind
from kstem._dictionary.grammar.conjugation import Conjugation
from kstem._dictionary.grammar.pieces import Kind
from kstem._dictionary.grammar.steps import Decision
from kstem._dictionary.grammar.user_pieces import UserWord, user_names, user_pieces
from kstem._kernel.kernel import Overlay, Tables
from kstem._support.collector import collector_paused
from kstem._text.hangul import is_hangul

_Pieces = tuple[tuple[int, int, int], ...]  # kind, cost and detail


def _kernel_words(
    words: Sequence[UserWord],
    conjugation: Conjugation,
    pool: Pool,
    numbers: dict[Kind, int],
    first_number: int,
) -> Iterator[tuple[str, _Pieces, tuple[str, ...]]]:
    """Each spelling with its pieces and parts. `numbers` is filled with the kinds that they use."""

    def number(kind: Kind) -> int:
        return numbers.setdefault(kind, first_number + len(numbers))

    # The pieces of a word that does not conjugate depend only on its tag, length and final.
    shared: dict[tuple[str, int, int], _Pieces] = {}
    for word in words:
        form, tag, parts, _ = word
        if tag[0] == "V":
            for units, kind, cost, detail, _word in user_pieces([word], conjugation):
                yield units, ((number(kind), cost, pool.add(detail)),), ()
        elif is_hangul(form := form.replace(" ", "")):
            key = (tag, len(form), ord(form[-1]) % 28)
            if key not in shared:
                pieces = user_pieces([word], conjugation)
                shared[key] = tuple((number(kind), cost, 0) for _, kind, cost, *_ in pieces)
            yield form, shared[key], parts


@collector_paused()
def kernel_overlay(
    file: CompiledFile,
    tables: Tables,
    conjugation: Conjugation,
    words: Sequence[UserWord],
    decisions: Mapping[str, Decision],
) -> Overlay:
    pool = Pool()
    numbers: dict[Kind, int] = {}
    entries = list(_kernel_words(words, conjugation, pool, numbers, tables.kind_count))
    for string, decision in decisions.items():
        entries.append((string, ((DECISION, 0, pool.add_steps(decision.steps)),), ()))
    names = {name: pool.add(parts) for name, parts in user_names(words).items()}
    try:
        classes = json.loads(bytes(file.section("user classes")))
        records = b"".join(
            pack_kind(
                kind, classes["symbols"][labels_key(kind.labels)], classes["links"][kind.link[1]]
            )
            for kind in numbers
        )
    except Exception:  # whatever is wrong with the section, the remedy is the same
        raise file.error("damaged: its classes for user words cannot be read") from None
    return Overlay(tables, records, entries, names, pool.numbers.tobytes())
