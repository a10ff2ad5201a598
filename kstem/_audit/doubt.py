"""The chance that the stemmer has a word's basic form wrong: a small logistic model."""

import math
from collections.abc import Mapping, Sequence

from kstem._dictionary.grammar.pieces import Piece, Role
from kstem._engine.token import Token
from kstem._stemmer import Stemmer, runtime_of
from kstem._text.hangul import to_units

CLOSE = 300  # a rival that costs less than this more is at least a twentieth as likely
TOSS_UP = 70  # and this, half as likely
UNDECIDED = "undecided"  # a source beside the survey's: the costs, though there is an LD row
_FAR = 1500
_HADA = tuple("하한할함합해했")
_DOEDA = tuple("되된될됨됩돼됐")
_ADJECTIVE_SUFFIXES = ("롭", "로우", "로운", "로울", "로움", "로워", "로웠", "스", "답", "다운")
_FUSED_PREDICATES = tuple("있없같받")  # corpora take 가치있다 for one word, or for two
_NOMINALISED = tuple("움음픔쁨름림임짐침킴힘김춤낌")  # 어려움 is a noun, or a form of 어렵다

Pieces = Mapping[str, Sequence[Piece]]  # by their units

# Written by `python -m tools.fit_doubt DATA_DIR`, which reads the training files only.
WEIGHTS = {
    "LD row": -0.11,
    "LD row against the costs": -1.18,
    "LD row, by lead": 1.29,
    "adverb": 0.24,
    "adverb in 히": 4.34,
    "bare noun": 2.1,
    "constant": -4.16,
    "function word": -0.36,
    "guessed": -0.15,
    "guessed, by close lead": 2.22,
    "lead": -0.81,
    "length": 1.92,
    "noun": 0.6,
    "noun like a nominalised verb": 2.83,
    "noun of one syllable": 0.5,
    "noun of one syllable with 하다": 3.02,
    "noun of state with 하다": 1.88,
    "noun with a fused predicate": 1.85,
    "noun with a support verb": -0.39,
    "noun with an adjective suffix": 3.25,
    "noun, by close lead": -1.75,
    "noun, by its cost": 0.85,
    "predicate in 하다": 2.42,
    "predicate of a noun and a verb": 1.43,
    "predicate, by its cost": -2.48,
    "root with 하다": 2.71,
    "row that stays ambiguous": 1.0,
    "spelled like a common noun": 1.83,
    "spelled like a noun": 0.79,
    "unlisted bare noun": -0.23,
    "unlisted noun": 1.15,
    "words run together": 0.76,
}


def source_of(word: str, surveyed: str, stemmer: Stemmer) -> str:
    is_undecided = surveyed == "cost" and runtime_of(stemmer).chooser.decision(word)
    return UNDECIDED if is_undecided else surveyed


def _cost(pieces: Pieces, form: str, role: Role) -> int | None:
    """Of the cheapest entry of this spelling and role."""
    return min(
        (p.cost for p in pieces.get(to_units(form), ()) if p.kind.role == role), default=None
    )


def _noun_features(pieces: Pieces, word: str, noun: Token) -> dict[str, float]:
    tail = word[noun.end :]
    labels = {label for p in pieces.get(to_units(noun.text), ()) for label in p.entry.features}
    cost = _cost(pieces, noun.text, Role.NOUN)
    has_hada = tail.startswith(_HADA)
    return {
        "noun": 1,
        "bare noun": not tail,
        "unlisted noun": cost is None,
        "unlisted bare noun": cost is None and not tail,
        "noun, by its cost": (cost or 0) / _FAR,
        "noun of one syllable": len(noun.text) == 1,
        "noun like a nominalised verb": len(noun.text) > 1 and noun.text.endswith(_NOMINALISED),
        "noun with a support verb": has_hada or tail.startswith(_DOEDA),
        "noun of one syllable with 하다": has_hada and len(noun.text) == 1,
        "noun of state with 하다": has_hada and "link=state" in labels,
        "root with 하다": has_hada and "link=state-mostly" in labels,
        "noun with an adjective suffix": tail.startswith(_ADJECTIVE_SUFFIXES),
        "noun with a fused predicate": tail.startswith(_FUSED_PREDICATES),
    }


def _predicate_features(pieces: Pieces, stem: str) -> dict[str, float]:
    cost = _cost(pieces, stem, Role.PREDICATE)
    return {
        "predicate, by its cost": 1 if cost is None else cost / _FAR,
        "predicate in 하다": len(stem) > 1 and stem.endswith("하"),
        "predicate of a noun and a verb": any(
            _cost(pieces, stem[:cut], Role.NOUN) is not None
            and _cost(pieces, stem[cut:], Role.PREDICATE) is not None
            for cut in range(1, len(stem))
        ),
    }


def _other_features(pieces: Pieces, word: str, token: Token | None) -> dict[str, float]:
    cost = _cost(pieces, token.text, Role.NOUN) if token else None
    return {
        "adverb" if token and token.kind == "adverb" else "function word": 1,
        "adverb in 히": word.endswith("히"),
        "spelled like a noun": cost is not None,
        "spelled like a common noun": 0 if cost is None else max(1 - cost / _FAR, 0),
    }


def features(
    pieces: Pieces, word: str, source: str, guessed: bool, lead: int | None, tokens: Sequence[Token]
) -> dict[str, float]:
    """`tokens` are the word's basic forms. A feature that is left out is 0."""
    overruled = lead is not None and lead < 0
    lead = _FAR if lead is None or lead > _FAR else max(lead, 0)
    close_lead = min(lead / CLOSE, 1)
    first = tokens[0] if tokens else None
    if first and first.kind == "noun":
        of_kind = _noun_features(pieces, word, first) | {"noun, by close lead": close_lead}
    elif first and first.kind == "predicate":
        of_kind = _predicate_features(pieces, first.text.removesuffix("다"))
    else:
        of_kind = _other_features(pieces, word, first)
    return {
        "constant": 1,
        "lead": math.log1p(lead / 50),
        "guessed": guessed,
        "guessed, by close lead": guessed * close_lead,
        "LD row": source == "ld",
        "LD row, by lead": (source == "ld") * lead / _FAR,
        "LD row against the costs": source == "ld" and overruled,
        "row that stays ambiguous": source == UNDECIDED,
        "length": min(len(word) / 6, 1),
        "words run together": len(tokens) > 1,
        **of_kind,
    }


def doubt(
    pieces: Pieces, word: str, source: str, guessed: bool, lead: int | None, tokens: Sequence[Token]
) -> float:
    """From 0 to 1, given a row of `Runtime.survey`. A user's own entry is never doubted."""
    if source == "user":
        return 0.0
    values = features(pieces, word, source, guessed, lead, tokens)
    return 1 / (1 + math.exp(-sum(WEIGHTS[name] * value for name, value in values.items())))
