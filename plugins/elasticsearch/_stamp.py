"""The record in an index's `_meta` of how it was stemmed, and whether a stemmer fits it."""

from __future__ import annotations

import re
import shlex
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from kstem import KstemError, Stemmer

# Not "kstem": to the server, that is the English Krovetz stemmer.
META_KEY = "korean_stems"
FORMAT_VERSION = 2

# By version. The first, kstem 0.1's, holds the terms of conventions 1 and no index terms.
_OPTION_TYPES: dict[int, dict[str, type]] = {
    1: {"compounds": str, "predicates": bool, "bigrams": bool},
    2: {"compounds": str, "predicates": bool, "bigrams": bool, "spellings": bool},
}
_USER_FILES = "user words, LD rows, stop words, synonyms or a compiled file"


class FingerprintError(KstemError):
    """An index whose terms are missing, or came from another stemmer than the one in hand."""

    __module__ = "kstem.plugins.elasticsearch"


class Stamp(NamedTuple):
    """What an index says of how it was stemmed."""

    version: int
    fields: tuple[str, ...]
    fingerprint: str
    options: dict[str, Any]
    user_data: bool  # any of the user's files played a part
    plain_fingerprint: str | None  # without them; kstem 0.1.0 did not record it

    @property
    def is_old(self) -> bool:
        return self.version == 1

    def to_meta(self) -> dict[str, Any]:
        return {**self._asdict(), "fields": list(self.fields)}


def stamp_of(names: tuple[str, ...], stemmer: Stemmer) -> Stamp:
    version = 1 if stemmer.conventions == 1 else FORMAT_VERSION
    options = {option: getattr(stemmer, option) for option in _OPTION_TYPES[FORMAT_VERSION]}
    plain = Stemmer(**options, conventions=stemmer.conventions).fingerprint
    recorded = {option: options[option] for option in _OPTION_TYPES[version]}
    return Stamp(version, names, stemmer.fingerprint, recorded, plain != stemmer.fingerprint, plain)


def read_stamp(index: str, mapping: Mapping[str, Any]) -> Stamp | None:
    """The stamp in an index's mapping, or None if it has no stemmed fields."""
    meta = mapping.get("_meta", {}).get(META_KEY)
    match meta:
        case None:
            return None
        case {"version": int(version)} if version > FORMAT_VERSION:
            raise KstemError(
                f"the index {index!r} has format {version}, but this kstem reads up to "
                f"{FORMAT_VERSION}; upgrade kstem"
            )
        case {
            "version": int(version),
            "fields": [_, *_] as names,
            "fingerprint": str(fingerprint),
            "options": dict(given),
        } if kinds := _OPTION_TYPES.get(version):
            options = {option: given.get(option) for option in kinds}
            if all(isinstance(options[option], kind) for option, kind in kinds.items()):
                fields, plain = tuple(map(str, names)), meta.get("plain_fingerprint")
                user_data = bool(meta.get("user_data"))
                return Stamp(version, fields, fingerprint, options, user_data, plain)
    raise KstemError(f"_meta.{META_KEY} of the index {index!r} is damaged; remove it and reindex")


def required_stamp(index: str, mapping: Mapping[str, Any]) -> Stamp:
    if stamp := read_stamp(index, mapping):
        return stamp
    raise FingerprintError(
        f"the index {index!r} has no stemmed fields; add them with `kstem es reindex --field`"
    )


def newest_stamp(mappings: Mapping[str, Mapping[str, Any]]) -> Stamp:
    """The stamp of the last index that has one."""
    stamped = [index for index, mapping in mappings.items() if read_stamp(index, mapping)]
    index = (stamped or list(mappings))[-1]
    return required_stamp(index, mappings[index])


def require_fitting(index: str, theirs: Stamp, ours: Stamp) -> None:
    """Terms that differ only as two releases of kstem do still fit: see `is_stale`."""
    if missing := [name for name in ours.fields if name not in theirs.fields]:
        raise FingerprintError(
            f"the index {index!r} has no terms for {missing[0]!r}, only for "
            f"{', '.join(theirs.fields)}; add them with `kstem es reindex --field`"
        )
    if theirs.fingerprint != ours.fingerprint and not _is_from_another_kstem(theirs, ours):
        raise FingerprintError(
            f"the index {index!r} was stemmed under fingerprint {theirs.fingerprint}, but "
            f"this stemmer has {ours.fingerprint}: {_difference(theirs, ours)}. "
            f"Use the same stemmer, or stem the index again with `kstem es reindex`"
        )


def is_stale(theirs: Stamp, ours: Stamp) -> bool:
    """The fingerprints of kstem 0.1.0 cannot be made again; its options are all there is."""
    is_known = theirs.plain_fingerprint is not None and theirs.fingerprint != ours.fingerprint
    return is_known and _is_from_another_kstem(theirs, ours)


def stale_notice(stale: Sequence[str], name: str | None, count: int, has_files: bool) -> str:
    """For these indices, of the `count` that `name` stands for, if it is known."""
    index = stale[0]
    if name is None or name in (index, "_all") or re.search("[*,]", name):
        arguments = [index, "--delete-old"]
    else:
        arguments = [name] if count == 1 else [index, "--alias", name]
    remedy = (
        f"migrate it with `kstem es reindex {shlex.join(arguments)}`, "
        f"adding your connection flags{' and files' if has_files else ''}"
    )
    if index.startswith(".ds-"):
        remedy = "a data stream gets the new terms at a rollover, once its template is mapped anew"
    more = f" (and {len(stale) - 1} more)" if stale[1:] else ""
    return (
        f"the index {index!r}{more} has the terms of another release of kstem, "
        f"so some searches may miss; {remedy}"
    )


def _difference(theirs: Stamp, ours: Stamp) -> str:
    if theirs.is_old != ours.is_old:
        return f"only {'the index' if theirs.is_old else 'this stemmer'} has conventions=1"
    if changed := [f"{k}={v!r}" for k, v in theirs.options.items() if ours.options[k] != v]:
        return f"the index has {', '.join(changed)}"
    if theirs.user_data != ours.user_data:
        return f"only {'the index' if theirs.user_data else 'this stemmer'} has {_USER_FILES}"
    return f"the {_USER_FILES} differ"


def _is_set_alike(theirs: Stamp, ours: Stamp) -> bool:
    return (theirs.options, theirs.user_data) == (ours.options, ours.user_data)


def _is_from_another_kstem(theirs: Stamp, ours: Stamp) -> bool:
    """Then most terms agree, and no flag could give the rest."""
    return _is_set_alike(theirs, ours) and theirs.plain_fingerprint != ours.plain_fingerprint
