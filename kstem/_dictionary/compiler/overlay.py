"""A user's entries, LD rows, stop words and synonyms, as sections to lay over a file's."""

from __future__ import annotations

import struct
from collections.abc import Iterable, Iterator, Mapping, Sequence

from kstem._dictionary.compiled.records import (
    CLASS,
    ENTRY,
    ROW,
    Pool,
    Table,
    pack_class,
    pack_string,
    packed,
    utf16,
)
from kstem._dictionary.grammar.pieces import Kind
from kstem._dictionary.grammar.steps import Decision
from kstem._dictionary.grammar.user_pieces import UserWord, as_piece, user_names, user_pieces
from kstem._dictionary.opened import Dictionary
from kstem._dictionary.user.keys import UserKeys
from kstem._support.collector import collector_paused
from kstem._text.hangul import from_units, is_hangul, to_units

_TERMS_IN_A_SEQUENCE = 128  # even the longest fit


def _sequences(terms: Iterable[str]) -> bytes:
    return b"".join([(len(text) // 2).to_bytes(2, "little") + text for text in map(utf16, terms)])


def _rule_strings(rules: Mapping[str, Sequence[Sequence[str]]], pool: Pool) -> Iterator[bytes]:
    """A rule's terms are stored once, and each of its keys refers to them."""
    references: dict[int, bytes] = {}
    for key, found in rules.items():
        for terms in (terms for terms in found if id(terms) not in references):
            starts = range(0, len(terms), _TERMS_IN_A_SEQUENCE)
            texts = (_sequences(terms[at : at + _TERMS_IN_A_SEQUENCE]) for at in starts)
            references[id(terms)] = b"".join(struct.pack("<I", pool.add(t)) for t in texts)
        yield pack_string(Table.SYNONYMS, key, b"".join(references[id(terms)] for terms in found))


@collector_paused()
def overlay_sections(
    dictionary: Dictionary,
    words: Sequence[UserWord],
    decisions: Mapping[str, Decision],
    stop_words: Iterable[str],
    synonyms: Mapping[str, Sequence[str]],
    rules: Mapping[str, Sequence[Sequence[str]]],
    keys: UserKeys,
) -> dict[str, bytes]:
    """The synonyms come as `rules` if the file has `helping-lists`."""
    model, pool = dictionary.model, Pool()
    first_number = len(dictionary.file.section("classes")) // CLASS.size
    numbers: dict[Kind, int] = {}

    def entries_of(word: UserWord) -> dict[str, bytes]:
        by_spelling: dict[str, bytes] = {}
        for piece in user_pieces([word], model.conjugation):
            units, kind, cost, _ = piece
            number = numbers.setdefault(kind, first_number + len(numbers))
            forms = pool.add_forms(model.steps.of_piece(as_piece(piece)).forms)
            spelling = from_units(units)
            by_spelling[spelling] = by_spelling.get(spelling, b"") + ENTRY.pack(number, cost, forms)
        return by_spelling

    entries: dict[str, bytes] = {}
    # The entries of a word that does not conjugate depend only on its tag, final and lengths.
    shared: dict[tuple[object, ...], bytes] = {}
    for word in words:
        form, tag, parts, _ = word
        if tag[0] == "V":
            for spelling, found in entries_of(word).items():
                entries[spelling] = entries.get(spelling, b"") + found
        elif is_hangul(form := form.replace(" ", "")):
            key: tuple[object, ...] = (tag, len(form), ord(form[-1]) % 28)
            if parts:
                key += (
                    "".join(parts) == form,
                    *[
                        part
                        if (part, "NNG") in model.resources.spellings
                        else (len(part), len(to_units(part)))
                        for part in parts
                    ],
                )
            if key not in shared:
                shared[key] = entries_of(word)[form]
            entries[form] = entries.get(form, b"") + shared[key]
    for string, decision in decisions.items():
        entries[string] = entries.get(string, b"") + ENTRY.pack(ROW, 0, pool.add_row(decision))
    strings = [pack_string(Table.USER_WORDS, *item) for item in entries.items()]
    strings += (pack_string(Table.STOP_WORDS, word) for word in sorted(stop_words))
    strings += (pack_string(Table.SYNONYMS, k, _sequences(terms)) for k, terms in synonyms.items())
    strings += _rule_strings(rules, pool)
    strings += (pack_string(Table.USER_KEYS, k, _sequences(t)) for k, t in keys.terms.items())
    strings += (pack_string(Table.WHOLE_WORDS, word) for word in sorted(keys.whole))
    for name, parts in user_names(words).items():
        lengths = packed("H", [len(utf16(part)) // 2 for part in parts])
        strings.append(pack_string(Table.NAMES, name, lengths))
    return {
        "overlay classes": b"".join(pack_class(k, *dictionary.user_class(k)) for k in numbers),
        "overlay strings": b"".join(strings),
        "overlay pool": bytes(pool),
    }
