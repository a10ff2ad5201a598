"""A user's entries as pieces, priced so that they win.

Each Hangul entry gives two pieces. One is the whole stem of a word, and beats every other reading;
the longest wins. The other stands inside longer words: from three syllables up it wins there too,
and below that it is a very common word, or 아이 would break 아이스크림.
"""

from collections.abc import Iterable, Iterator
from functools import cache

from kstem._dictionary.grammar.conjugation import Conjugation
from kstem._dictionary.grammar.joints import FREE, last_sound
from kstem._dictionary.grammar.pieces import Kind, Morph, Piece, Role, role_of
from kstem._dictionary.resources.lexicon import Entry
from kstem._dictionary.resources.rules import Rules
from kstem._text.hangul import is_hangul, split_syllable, to_units

# Form, tag, parts, conjugation ("", "regular" or "irregular").
UserWord = tuple[str, str, tuple[str, ...], str]
# Units, kind, cost, and the entry that it came from.
UserPiece = tuple[str, Kind, int, UserWord]

USER = "user"
OUTRIGHT = 1000
_COMMON_WORD_COST = 300
_WHOLE = {"NNG": "noun", "NNP": "noun", "VV": "verb", "VA": "descriptive", "MAG": "adverb"}
_INSIDE = {
    "NNG": ("added", "SN", "NNG"),
    "NNP": ("added", "PN", "NNP"),
    "VV": ("added", "SV", "VV"),
    "VA": ("added", "SA", "VA", "descriptive"),
    "MAG": ("added", "adverbs", "MAG"),
}
USER_LABEL_SETS = (
    *(frozenset(("User", label)) for label in (*_WHOLE.values(), "existential")),
    frozenset(("User", "noun", "long")),
    *map(frozenset, _INSIDE.values()),
)
USER_LINKS = tuple((tag, f"{tag}.{length}") for tag in _WHOLE for length in (1, 2, 3))


@cache
def _kinds(tag: str, offers: int, syllables: int, existential: bool) -> tuple[Kind, Kind]:
    role = role_of("", tag)
    whole = {"User", "existential" if existential else _WHOLE[tag]}
    if role == Role.NOUN and syllables > 1:
        whole.add("long")
    inside = role == Role.PREDICATE
    kind = Kind(frozenset(whole), (tag, f"{tag}.{syllables}"), FREE, offers, role, True, inside)
    weight = OUTRIGHT if syllables >= 3 else 1
    return kind._replace(weight=OUTRIGHT), kind._replace(
        labels=frozenset(_INSIDE[tag]), weight=weight
    )


def _by_end(stem: str, values: dict[str, str]) -> str:
    ends = (*(stem[start:] for start in range(len(stem))), split_syllable(stem[-1])[2])
    return next((values[end] for end in ends if end in values), "")


def conjugation_class(stem: str, tag: str, stated: str, rules: Rules) -> str:
    """The class of a user's predicate; unless stated, that of the common stems that end alike."""
    if stated == "regular":
        return _by_end(stem, rules["regular-class"])
    usual = _by_end(stem, rules["stem-end"])
    if not (stated or usual == "irregular" or (usual == "adjective" and tag == "VA")):
        return ""
    _, vowel, final = split_syllable(stem[-1])
    if final == "ㅎ" and vowel not in "ㅏㅑㅓㅕ":  # no other vowel fuses with an ending's
        return ""
    return _by_end(stem, rules["irregular-class"])


def user_pieces(words: Iterable[UserWord], conjugation: Conjugation) -> Iterator[UserPiece]:
    """The pieces of the entries that are all Hangul once their spaces are gone."""
    for word in words:
        form, tag, _, stated = word
        if not is_hangul(form := form.replace(" ", "")):
            continue
        shapes: Iterable[tuple[str, int]]
        if tag[0] == "V":
            name = conjugation_class(form, tag, stated, conjugation.rules)
            shapes = conjugation.shapes(form, name).items()
        else:
            units = to_units(form)
            shapes = ((units, FREE | last_sound(units)),)
        length = len(form)
        existential = tag == "VA" and form[-1] in "있없"
        for units, offers in shapes:
            whole, inside = _kinds(tag, offers, min(length, 3), existential)
            yield units, whole, -300 * length, word
            yield units, inside, 1 - 3 * length if length >= 3 else _COMMON_WORD_COST, word


def by_units(pieces: Iterable[UserPiece]) -> dict[str, list[UserPiece]]:
    grouped: dict[str, list[UserPiece]] = {}
    for piece in pieces:
        grouped.setdefault(piece[0], []).append(piece)
    return grouped


def as_piece(user_piece: UserPiece) -> Piece:
    units, kind, cost, (form, tag, parts, _) = user_piece
    form = form.replace(" ", "")
    entry = Entry(USER, form, tag, cost, parts=tuple((part, tag) for part in parts), origin=USER)
    morphs: tuple[Morph, ...] = (Morph(form, tag, form, len(units)),)
    if tag[0] != "V" and "".join(parts) == form:  # as in Nori, the parts may stop short
        morphs = tuple(Morph(part, tag, part, len(to_units(part))) for part in parts)
    return Piece(units, kind, cost * kind.weight, entry, morphs)


def user_names(words: Iterable[UserWord]) -> dict[str, tuple[str, ...]]:
    """The entries that are matched in the text itself, with their parts."""
    names = {}
    for form, _, parts, _ in words:
        if not is_hangul(form):
            names[form] = parts
            if " " in form and not is_hangul(joined := form.replace(" ", "")):
                names.setdefault(joined, parts)
    return names
