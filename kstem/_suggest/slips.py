"""How unlikely it is that one run of keystrokes was typed for another, in natural logarithms."""

from os.path import commonprefix

from kstem._suggest.keyboard import Keyboard

CONFUSION = 3.5  # a letter for one that sounds alike
SLIP = 4.5  # a key missed, doubled, swapped with the next, or hit in place of or with its neighbour
STRAY = 7.0  # any other key


def slip_cost(typed: str, meant: str, keyboard: Keyboard) -> float:
    """A weighted edit distance, with swaps."""
    same_start = len(commonprefix((typed, meant)))
    same_end = len(commonprefix((typed[same_start:][::-1], meant[same_start:][::-1])))
    wanted = meant[same_start : len(meant) - same_end]
    rows = [[SLIP * missed for missed in range(len(wanted) + 1)]]
    for at in range(same_start, len(typed) - same_end):
        key, above = typed[at], rows[-1]
        beside = typed[max(at - 1, 0) : at] + typed[at + 1 : at + 2]
        extra = SLIP if any((key, other) in keyboard.near for other in beside) else STRAY
        row = [above[0] + extra]
        for column, letter in enumerate(wanted):
            cost = min(
                above[column] + _change_cost(key, letter, keyboard),
                above[column + 1] + extra,
                row[column] + SLIP,
            )
            if column and len(rows) > 1 and (typed[at - 1], key) == (letter, wanted[column - 1]):
                cost = min(cost, rows[-2][column - 1] + SLIP)
            row.append(cost)
        rows.append(row)
    return rows[-1][-1]


def _change_cost(key: str, letter: str, keyboard: Keyboard) -> float:
    if key == letter:
        return 0
    if (key, letter) in keyboard.alike:
        return CONFUSION
    return SLIP if (key, letter) in keyboard.near else STRAY
