"""Reading a number with multipliers: 1억 2천만, 3만5000, 삼만."""

import math
from collections.abc import Mapping

from kstem._engine.scanner import Scanner

_SCALE = 1000  # values are in thousandths, for 1.5만
_MYRIAD = 10_000
_LARGEST = 10**15
_LONGEST_FACTOR = 6
_LONGEST_AMOUNT = 40


class Amounts:
    def __init__(self, scanner: Scanner, numerals: Mapping[str, str]) -> None:
        self._scanner = scanner
        self._numerals = {numeral: int(value) for numeral, value in numerals.items()}

    def _factor(self, text: str, at: int, is_spelled: bool) -> tuple[int, int]:
        """The number at `at` and its end; 0 if there is none that fits."""
        if is_spelled:
            value = self._numerals.get(text[at : at + 1], 0)
            return (value * _SCALE, at + 1) if 0 < value < 10 else (0, at)
        match = self._scanner.number.match(text, at)
        if not match or len(match[0]) > _LONGEST_FACTOR:
            return 0, at
        whole, *decimals = match[0].replace(self._scanner.thousands, "").split(self._scanner.point)
        fraction = "".join(decimals)
        value = int(whole + fraction) * (_SCALE // 10 ** len(fraction)) * (len(decimals) < 2)
        return value, match.end() if value else at

    def read(self, text: str, start: int, is_spelled: bool) -> list[tuple[int, int]]:
        """Amounts and their ends: the whole, then each shorter one that ends a myriad, as 1억."""
        total = group = 0
        small, large = _MYRIAD, math.inf  # each multiplier is below the last
        at = end = start
        sums = {}
        while at - start < _LONGEST_AMOUNT:
            is_spaced = end > start and not group and text[at : at + 1] == " "
            factor, at = self._factor(text, at + is_spaced, is_spelled)
            multiplier = self._numerals.get(text[at : at + 1], 0)
            if is_spaced and not factor:
                break
            if _MYRIAD <= multiplier < large and (factor or group or at == start):
                value = (group + factor or _SCALE) * multiplier
                if value > _LARGEST * _SCALE or value >= large * _SCALE:
                    break
                total, group, small, large = total + value, 0, _MYRIAD, multiplier
                sums[at + 1] = total
            elif 10 <= multiplier < small and (factor or is_spelled or end > start):
                group, small = group + (factor or _SCALE) * multiplier, multiplier
            else:
                is_rest = 0 < factor < small * _SCALE and (not is_spaced or factor >= 100 * _SCALE)
                if is_rest and end > start:
                    group, end = group + factor, at
                break
            end = at = at + 1
        if end == start or (total + group) % _SCALE:
            return []
        sums[end] = total + group
        return [(value // _SCALE, at) for at, value in reversed(sums.items())]
