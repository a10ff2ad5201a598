"""The edges of a run's lattice, with their costs: listed pieces, the user's, and guessed nouns."""

from collections.abc import Iterable, Iterator

from kstem._dictionary.grammar.costs import Costs
from kstem._dictionary.grammar.joints import last_sound
from kstem._dictionary.grammar.model import GUESS_KINDS, GUESS_TAGS, Model
from kstem._dictionary.grammar.pieces import Morph, Piece
from kstem._dictionary.grammar.user_pieces import UserPiece, as_piece, by_units
from kstem._dictionary.resources.costs import GUESSES, LONGEST_GUESS
from kstem._dictionary.resources.lexicon import Entry
from kstem._support.matcher import make_matcher
from kstem._text.hangul import from_units, is_final

GUESSED = "guessed"

Edges = list[list[Piece]]  # by the unit where they start


def is_whole_stem(piece: Piece) -> bool:
    return "User" in piece.kind.labels


class Lattice:
    def __init__(self, model: Model, user_pieces: Iterable[UserPiece] = ()) -> None:
        self.model = model
        self.user_pieces = by_units(user_pieces)
        self._user = make_matcher(self.user_pieces)

    def edges(self, units: str, costs: Costs | None) -> Edges:
        """Of the edges with one start and one end, the listed come first, then the user's.

        The guesses come last, if there are `costs` to price them.
        """
        listed = self.model.pieces
        edges = [list(listed.get("", ())) for _ in range(len(units) + 1)]
        matches = [(start, end, listed[units[start:end]]) for start, end in listed.matches(units)]
        for start, end in self._user(units):
            matches.append((start, end, list(map(as_piece, self.user_pieces[units[start:end]]))))
        for start, end, pieces in matches:
            inside = end < len(units) and is_final(units[end])
            edges[start] += (piece for piece in pieces if piece.kind.may_end_inside or not inside)
        for start, piece in _guesses(units, costs) if costs else ():
            edges[start].append(piece)
        return edges


def _guesses(units: str, costs: Costs) -> Iterator[tuple[int, Piece]]:
    text = from_units(units)
    bounds = [at for at, unit in enumerate(units) if not is_final(unit)] + [len(units)]
    for guess in GUESSES:
        tag = GUESS_TAGS[guess]
        for first in range(len(text)):
            for end in range(first + 1, min(len(text), first + LONGEST_GUESS) + 1):
                word = text[first:end]
                if (cost := costs.guess(guess, word)) is not None:
                    part = units[bounds[first] : bounds[end]]
                    kind = GUESS_KINDS[guess, last_sound(part)]
                    entry = Entry(GUESSED, word, tag, cost, origin=guess)
                    morphs = (Morph(word, tag, word, len(part)),)
                    yield bounds[first], Piece(part, kind, cost, entry, morphs)
