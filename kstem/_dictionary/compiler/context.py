"""context.tsv as the section `context costs`."""

from functools import reduce

from kstem._dictionary.compiled.records import packed
from kstem._dictionary.resources.context import ContextCosts

_GOLDEN = 0x9E3779B97F4A7C15
_COST_BITS = 16


def _hash_of(name: str) -> int:
    return reduce(lambda sofar, character: (sofar + ord(character)) * _GOLDEN % 2**64, name, 0)


def context_section(costs: ContextCosts) -> bytes:
    buckets = [0] * (1 << (2 * len(costs)).bit_length())
    for (reading, cue), cost in costs.items():
        first = _hash_of(reading)
        key = ((first ^ first >> 29) * _GOLDEN + _hash_of(cue)) % 2**64 >> _COST_BITS
        at = key >> 24
        while buckets[at % len(buckets)]:
            at += 1
        buckets[at % len(buckets)] = key << _COST_BITS | cost % (1 << _COST_BITS)
    return packed("Q", buckets)
