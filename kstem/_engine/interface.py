"""What the kernel and the reference engine have in common."""

from typing import NamedTuple, Protocol

from kstem._engine.token import Token

# Its first unit, its end, its source (LISTED, GUESSED or USERS), its number among the pieces of
# that spelling or among the guesses, its cost, and how much dearer its best path is than the best.
NearEdge = tuple[int, int, int, int, int, int]
LISTED, GUESSED, USERS = range(3)
# The fields of `Surveyed`, with the rule as its number.
SurveyRow = tuple[str, int, int, int, str, bool, int | None]


class Surveyed(NamedTuple):
    run: str  # normalised
    rule: str  # the grammar's rule that it was read by
    start: int  # in the caller's string
    end: int
    source: str  # of the choice: user, ld or cost
    guessed: bool  # whether the choice holds a guessed noun
    # How much cheaper the choice is than the best reading with another basic form. Below 0 where an
    # LD row overrules the costs; None where no such reading is near, or a user's entry wins.
    lead: int | None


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
