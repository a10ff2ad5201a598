"""The model as the flat tables that the kernel walks."""

from __future__ import annotations

import json
import math
import struct
from collections import Counter

from kstem._dictionary.compiled.hanja import pack_hanja
from kstem._dictionary.compiled.records import (
    ENTRY,
    ENTRY_BITS,
    NO_SUCH_LENGTH,
    ROW,
    Pool,
    labels_key,
    pack_class,
    packed,
)
from kstem._dictionary.compiler.characters import character_sections
from kstem._dictionary.compiler.context import context_section
from kstem._dictionary.compiler.rules import rule_sections
from kstem._dictionary.compiler.trie import build_trie
from kstem._dictionary.compiler.user_nouns import user_noun_sections
from kstem._dictionary.grammar.automaton import STARTS
from kstem._dictionary.grammar.costs import Costs, Link
from kstem._dictionary.grammar.joints import last_sound
from kstem._dictionary.grammar.model import END_KIND, GUESS_KINDS, START_KINDS, Model
from kstem._dictionary.grammar.user_pieces import USER_LABEL_SETS, USER_LINKS
from kstem._dictionary.local_grammars.compiler import grammar_sections
from kstem._dictionary.local_grammars.reading import read_grammar
from kstem._dictionary.resources.bundle import LOCAL_GRAMMARS
from kstem._dictionary.resources.costs import GUESSES, LONGEST_GUESS
from kstem._errors import KstemError
from kstem._text.hangul import FIRST_SYLLABLE, SYLLABLES, to_units

MOST_KINDS = 20_000
MOST_LINKS = 2_000
MOST_ENTRIES = 64  # of one spelling, an LD row included
_CORNER = 64  # links


def _lexicon_sections(model: Model) -> dict[str, bytes]:
    kind_numbers = {kind: number for number, kind in enumerate(model.kinds)}
    decided = {to_units(string): d for string, d in model.decisions.items()}
    slots, keys = build_trie(model.pieces.keys() | decided.keys())
    pool = Pool()
    entries: list[bytes] = []
    cells: list[int] = []
    for slot, cell in enumerate([*slots, 0]):
        cells += (cell, len(entries))  # a slot's entries end where the next slot's begin
        if (units := keys.get(slot)) is not None:
            pieces = model.pieces.get(units, [])
            if len(pieces) >= MOST_ENTRIES:
                raise KstemError(
                    f"{MOST_ENTRIES} or more entries are spelled like {pieces[0].entry.form}"
                )
            for piece in pieces:
                forms = pool.add_forms(model.steps.of_piece(piece).forms)
                entries.append(ENTRY.pack(kind_numbers[piece.kind], piece.cost, forms))
            if units in decided:
                entries.append(ENTRY.pack(ROW, 0, pool.add_row(decided[units])))
    if len(entries) >> ENTRY_BITS:
        raise KstemError(f"the lexicons need {1 << ENTRY_BITS:,} or more entries")
    return {
        "trie": packed("I", cells),
        "entries": b"".join(entries),
        "pool": bytes(pool),
    }


def _links_in_compounds(model: Model) -> set[Link]:
    automaton = model.automaton
    states = [automaton.starts["Compound"]]
    for state in states:
        states += set(automaton.next[state]) - {0, *states}
    symbols = {symbol for state in states for symbol, to in enumerate(automaton.next[state]) if to}
    listed = (kind.link for kind in model.kinds if automaton.symbols[kind.labels] in symbols)
    return {END_KIND.link, *USER_LINKS, *listed}


def _links_by_use(model: Model, in_compounds: set[Link]) -> list[Link]:
    """The commonest first, so that most of a search's connections lie in one small corner.

    Next come the others of compounds, after which the table for splitting may stop.
    """
    # Short pieces are met most, and are the likelier the more words begin like them.
    openings = Counter(units[:length] for units in model.pieces for length in (0, 1, 2, 3))
    use = dict.fromkeys([*(kind.link for kind in model.kinds), *USER_LINKS], 0.0)
    for kind in (*START_KINDS.values(), END_KIND, *GUESS_KINDS.values()):
        use[kind.link] = math.inf
    for units, pieces in model.pieces.items():
        for piece in pieces:
            use[piece.kind.link] += openings.get(units, 0.1)
    links = sorted(use, key=lambda link: -use[link])
    return links[:_CORNER] + sorted(links[_CORNER:], key=lambda link: link not in in_compounds)


def _grammar_sections(model: Model) -> dict[str, bytes]:
    automaton, kinds = model.automaton, model.kinds
    in_compounds = _links_in_compounds(model)
    links = _links_by_use(model, in_compounds)
    if len(kinds) > MOST_KINDS or len(links) > MOST_LINKS:
        raise KstemError(
            f"more than {MOST_LINKS} connection classes or {MOST_KINDS} kinds of entry"
        )
    link_numbers = {link: number for number, link in enumerate(links)}
    finals = [to_units(chr(FIRST_SYLLABLE + final)) for final in range(28)]
    layout = [
        len(automaton.next[0]),
        len(links),
        kinds.index(END_KIND),
        *(automaton.starts[name] for name in STARTS),
        *(kinds.index(START_KINDS[name]) for name in STARTS),
        *(
            kinds.index(GUESS_KINDS[guess, last_sound(units)])
            for guess in GUESSES
            for units in finals
        ),
    ]
    split = _cost_sections(model.split_costs, links, 1 + max(map(links.index, in_compounds)))
    for_users = {
        "symbols": {labels_key(labels): automaton.symbols[labels] for labels in USER_LABEL_SETS},
        "links": {link[1]: link_numbers[link] for link in USER_LINKS},
    }
    return {
        "layout": packed("H", layout),
        "classes": b"".join(
            pack_class(k, automaton.symbols[k.labels], link_numbers[k.link]) for k in kinds
        ),
        "automaton": packed("H", (state for row in automaton.next for state in row)),
        "final": bytes(automaton.final),
        **_cost_sections(model.costs, links, len(links)),
        **{f"split {name}": part for name, part in split.items()},
        "user classes": json.dumps(for_users).encode(),
        **user_noun_sections(model, link_numbers),
    }


def _cost_sections(costs: Costs, links: list[Link], rows: int) -> dict[str, bytes]:
    tables = costs.guesser
    syllables = (
        costs.syllable(guess, place, chr(FIRST_SYLLABLE + n))
        for n in range(SYLLABLES)
        for guess in GUESSES
        for place in ("first", "inside", "last")
    )
    lengths = (
        tables[guess]["length"].get(str(length), NO_SUCH_LENGTH)
        for guess in GUESSES
        for length in range(LONGEST_GUESS + 1)
    )
    pairs = sorted({pair for guess in GUESSES for pair in tables[guess]["last-two"]})
    buckets = [bytes(8)] * (1 << (2 * len(pairs) + 1).bit_length())
    for pair in pairs:
        key = ord(pair[0]) << 16 | ord(pair[1])
        at = (key * 0x9E3779B1 & 0xFFFFFFFF) >> 8
        while any(buckets[at % len(buckets)]):
            at += 1
        prices = (tables[guess]["last-two"].get(pair, 0) for guess in GUESSES)
        buckets[at % len(buckets)] = struct.pack("<Ihh", key, *prices)
    return {
        # By the later piece first, as a search holds that one fixed.
        "connections": packed("h", (costs.connection(a, b) for b in links[:rows] for a in links)),
        "guess syllables": packed("h", syllables),
        "guess lengths": packed("h", lengths),
        "guess pairs": b"".join(buckets),
    }


def kernel_sections(model: Model) -> dict[str, bytes]:
    return {
        "hanja": pack_hanja(model.resources.hanja),
        **character_sections(model.resources.hanja.old),
        **rule_sections(model.resources.rules),
        "context costs": context_section(model.resources.context_costs),
        **grammar_sections(
            read_grammar([model.resources.source(LOCAL_GRAMMARS)]), model.resources.rules
        ),
        **_grammar_sections(model),
        **_lexicon_sections(model),
    }
