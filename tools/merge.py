"""Adding imported entries to the lexicons. None is ever taken out: an old index may rely on it."""

import math
from collections import defaultdict
from collections.abc import Container, Iterable
from statistics import median

from kstem._dictionary.resources.lexicon import Entry
from tools.corpora import NOUN_TAGS

EDITED = ("edited", "")
WRITTEN = "written"
NEW = "since=2"  # the first conventions for terms ignore such an entry
_SLIP_COST = 2400  # more than a guess


def _key(entry: Entry) -> tuple[object, ...]:
    grammatical = entry.lexicon in ("NPP", "closed")
    features = [
        f
        for f in entry.features
        if f.startswith("class=") or f in ("verb", "descriptive", "existential", "any-sound")
    ]
    return entry.form, entry.tag, entry.parts * grammatical, *features


def merge(
    listed: list[Entry], imported: Iterable[tuple[Entry, int]], slips: Container[str]
) -> dict[Entry, int]:
    """Every entry with its count. An edited or written row keeps imported ones of its word out."""
    found: dict[tuple[object, ...], tuple[Entry, int]] = {}
    for entry, count in imported:
        found.setdefault(_key(entry), (entry, count))
    counts = {}
    for entry in listed:
        count = found.get(_key(entry), (entry, 0))[1]
        if entry.form in slips and entry.tag in NOUN_TAGS and entry.origin not in EDITED:
            entry, count = entry._replace(cost=max(entry.cost, _SLIP_COST)), 0
        counts[entry] = count
    # A new entry starts at the cost that its count gives to others of its lexicon.
    offsets = defaultdict(list)
    for entry, count in counts.items():
        offsets[entry.lexicon, min(len(entry.form), 3)].append(entry.cost + _log_count(count))
    usual = {like: int(median(costs)) for like, costs in offsets.items()}
    known = set(map(_key, listed))
    ours = {(e.form, e.tag) for e in listed if e.origin in (*EDITED, WRITTEN) and e.tag[0] != "J"}
    for key, (entry, count) in found.items():
        if key not in known and (entry.form, entry.tag) not in ours and entry.form not in slips:
            cost = usual.get((entry.lexicon, min(len(entry.form), 3)), _SLIP_COST // 2)
            new = entry._replace(cost=cost - _log_count(count), features=(*entry.features, NEW))
            counts[new] = count
    return counts


def _log_count(count: int) -> int:
    return round(100 * math.log(count + 0.3))
