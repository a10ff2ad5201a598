"""What `analyze` returns."""

from dataclasses import dataclass

from kstem._morphology.tags import Tag


@dataclass(frozen=True, slots=True)
class Morpheme:
    """`start` and `end` index the caller's string. Morphemes may share a syllable, as in 갔."""

    surface: str  # its share of the word; empty where it has fused or vanished
    base: str  # one form for all its allomorphs: 은 for 는, 었 for 았
    tag: Tag
    start: int
    end: int
    guessed: bool = False

    def __str__(self) -> str:
        return f"{self.base}/{self.tag}"


@dataclass(frozen=True, slots=True)
class Analysis:
    """One reading of a word. As a string it is what LD rows and `generate` take."""

    morphemes: tuple[Morpheme, ...]
    terms: tuple[str, ...]
    cost: int  # in hundredths of a natural logarithm; lower is likelier
    reason: str  # why it won, or lost
    # How it differs from the winner: P1 to P4, noun-particle or noun-verb. For the winner, how it
    # differs from the best reading with other terms. None where the terms are the same.
    ambiguity: str | None = None

    def __str__(self) -> str:
        return "+".join(map(str, self.morphemes))
