"""What makes one Stemmer differ from another, and its stored form."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING, Any, NamedTuple

from kstem._engine.token import COMPOUND_MODES, Indexing
from kstem._errors import KstemError

if TYPE_CHECKING:
    from kstem._dictionary.grammar.user_pieces import UserWord
    from kstem._dictionary.opened import Dictionary
    from kstem._dictionary.resources.ld import LdRow

BAKED = "overlay settings"  # the section of a compiled file that holds a state
STATE_FORMAT = 1
# Raise this whenever a change to the code alters any term, so that fingerprints change with it.
ENGINE_REVISION = 2
DEFAULT_CACHE_SIZE = 1 << 19
LARGEST_CACHE_SIZE = 1 << 26


class Settings(NamedTuple):
    indexing: Indexing
    user_words: tuple[UserWord, ...] = ()
    ld: tuple[LdRow, ...] = ()
    compiled: str | None = None
    cache_size: int = DEFAULT_CACHE_SIZE

    def checked(self) -> Settings:
        if self.indexing.compounds not in COMPOUND_MODES:
            raise KstemError(f"compounds is parts, whole or both, not {self.indexing.compounds!r}")
        if not isinstance(self.cache_size, int) or not 0 <= self.cache_size <= LARGEST_CACHE_SIZE:
            raise KstemError(f"cache_size is 0 to {LARGEST_CACHE_SIZE}, not {self.cache_size!r}")
        return self

    def completed(self, dictionary: Dictionary) -> Settings:
        """Laid over what `kstem compile` baked into the file, and with Hanja read."""
        words, ld, stop_words = self.user_words, self.ld, self.indexing.stop_words
        if BAKED in dictionary.file.sections:
            import json

            try:
                baked = settings_from_state(json.loads(dictionary.file.text(BAKED)))
            except ValueError:
                raise dictionary.file.error("damaged: its user's entries cannot be read") from None
            by_word = {(w[0], w[1][0] == "N" or w[1]): w for w in (*baked.user_words, *words)}
            words = tuple(sorted(by_word.values()))
            ld = tuple({row.string: row for row in (*baked.ld, *ld)}.values())
            stop_words |= baked.indexing.stop_words
        if words or stop_words:
            from kstem._dictionary.user.hanja import with_hanja_read

            words, stop_words = with_hanja_read(words, stop_words, dictionary)
        indexing = self.indexing._replace(stop_words=stop_words)
        return self._replace(indexing=indexing, user_words=words, ld=ld)

    def to_state(self) -> dict[str, Any]:
        """Plain JSON data. It is stored in users' pickles and indexes."""
        return {
            "format": STATE_FORMAT,
            "compounds": self.indexing.compounds,
            "predicates": self.indexing.predicates,
            "bigrams": self.indexing.bigrams,
            "stop_words": sorted(self.indexing.stop_words),
            "user_words": [
                [form, tag, list(parts), how] for form, tag, parts, how in self.user_words
            ],
            "ld": [[row.string, row.decision] for row in self.ld],
            "compiled": self.compiled,
            "cache_size": self.cache_size,
        }

    def fingerprint(self, digest: bytes) -> str:
        import hashlib
        import json

        state = self.to_state() | {
            "format": ENGINE_REVISION,
            "compiled": digest.hex(),
            "cache_size": 0,
        }
        return hashlib.sha256(json.dumps(state, sort_keys=True).encode()).hexdigest()[:16]


def _read_ld(source: Any) -> tuple[LdRow, ...]:
    from kstem._dictionary.resources.ld import MOST_USER_ROWS, read_ld_rows
    from kstem._dictionary.user.sources import numbered_lines

    rows = {}
    for row in read_ld_rows(numbered_lines(source)):
        rows[row.string] = row
        if len(rows) > MOST_USER_ROWS:
            raise KstemError(f"{row.source}:{row.line}: more than {MOST_USER_ROWS:,} LD rows")
    return tuple(sorted(rows.values()))


def read_settings(
    indexing: Indexing,
    user_words: Any = None,
    ld: Any = None,
    stop_words: Any = None,
    compiled: Any = None,
    cache_size: int = DEFAULT_CACHE_SIZE,
) -> Settings:
    """Read the user's files. Their readers are imported only if there are any."""
    words: tuple[UserWord, ...] = ()
    if user_words is not None:
        from kstem._dictionary.user.user_words import read_user_words

        words = tuple(read_user_words(user_words))
    if stop_words is not None:
        from kstem._dictionary.user.stop_words import read_stop_words

        indexing = indexing._replace(stop_words=frozenset(read_stop_words(stop_words)))
    path = None if compiled is None else os.path.abspath(os.fsdecode(compiled))
    return Settings(indexing, words, () if ld is None else _read_ld(ld), path, cache_size).checked()


def settings_from_state(state: dict[str, Any]) -> Settings:
    try:
        if state["format"] > STATE_FORMAT:
            raise KstemError(
                f"these stemmer settings have format {state['format']}, which is newer than"
                f" {STATE_FORMAT}; upgrade kstem"
            )
        stop_words = frozenset(state["stop_words"])
        return Settings(
            Indexing(state["compounds"], state["predicates"], state["bigrams"], stop_words),
            tuple((form, tag, tuple(parts), how) for form, tag, parts, how in state["user_words"]),
            _read_ld(state["ld"]) if state["ld"] else (),
            state["compiled"],
            state["cache_size"],
        ).checked()
    except KstemError:
        raise
    except (KeyError, TypeError, ValueError) as error:
        raise KstemError(f"the stored stemmer settings are damaged ({error!r})") from None
