"""What the kernel and the reference engine have in common."""

from typing import Protocol

from kstem._engine.token import Token

# Its first unit, its end, its source (LISTED, GUESSED or USERS), its number among the pieces of
# that spelling or among the guesses, its cost, and how much dearer its best path is than the best.
NearEdge = tuple[int, int, int, int, int, int]
LISTED, GUESSED, USERS = range(3)
# The fields of `Surveyed`, with the rule as its number.
SurveyRow = tuple[str, int, int, int, str, bool, int | None]


class Engine(Protocol):
    """What the kernel and the reference engine both do. Modes and rules are given by number."""

    def terms(self, text: str, mode: int, /) -> list[str]: ...

    def tokenize(self, text: str, mode: int, /) -> list[Token]: ...

    def survey(self, text: str, margin: int, /) -> list[SurveyRow]: ...

    def near_edges(
        self,
        run: str,
        starts: list[tuple[int, int, int]],
        beam: int,
        margin: int,
        guess: bool,
        /,
    ) -> list[NearEdge]:
        """For the tagger. A start is a rule, joints (0 for its own) and a cost."""
