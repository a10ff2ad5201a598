"""What makes one Stemmer differ from another, and its stored form.

Annotations are not postponed: NamedTuple would compile them, which is a tenth of the start-up time.
"""

import os
from typing import TYPE_CHECKING, Any, NamedTuple

from kstem._dictionary.views import FOLDED
from kstem._engine.token import COMPOUND_MODES, CONVENTIONS, Indexing
from kstem._errors import KstemError

if TYPE_CHECKING:
    from kstem._dictionary.grammar.user_pieces import UserWord
    from kstem._dictionary.opened import Dictionary
    from kstem._dictionary.resources.ld import LdRow
    from kstem._dictionary.user.synonyms import Synonym

BAKED = "overlay settings"  # the section of a compiled file that holds a state
HELPING_LISTS = "helping-lists"
STATE_FORMAT = 2
_FINGERPRINT_FORMAT = 4  # stored indexes hold fingerprints, so the same settings must keep theirs
DEFAULT_CACHE_SIZE = 1 << 19
LARGEST_CACHE_SIZE = 1 << 26


class Settings(NamedTuple):
    indexing: Indexing
    user_words: tuple["UserWord", ...] = ()
    ld: tuple["LdRow", ...] = ()
    compiled: str | None = None
    cache_size: int = DEFAULT_CACHE_SIZE
    synonyms: tuple["Synonym", ...] = ()

    def checked(self) -> "Settings":
        if self.indexing.conventions not in range(1, CONVENTIONS + 1):
            raise KstemError(
                f"conventions is 1 or {CONVENTIONS}, not {self.indexing.conventions!r}"
            )
        if self.indexing.is_old and self.synonyms:
            raise KstemError(
                "conventions 1 have no index terms, and so no synonyms; index again under 2"
            )
        if self.indexing.compounds not in COMPOUND_MODES:
            raise KstemError(f"compounds is parts, whole or both, not {self.indexing.compounds!r}")
        if not isinstance(self.cache_size, int) or not 0 <= self.cache_size <= LARGEST_CACHE_SIZE:
            raise KstemError(f"cache_size is 0 to {LARGEST_CACHE_SIZE}, not {self.cache_size!r}")
        return self

    def has_helping_lists(self, dictionary: "Dictionary") -> bool:
        return HELPING_LISTS in dictionary.file.switches and not self.indexing.is_old

    def completed(self, dictionary: "Dictionary") -> "Settings":
        """Laid over what `kstem compile` baked into the file, and with Hanja read."""
        words, ld, stop_words = self.user_words, self.ld, self.indexing.stop_words
        synonyms = self.synonyms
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
            synonyms = tuple(sorted({*baked.synonyms, *synonyms}))
        elif "overlay strings" in dictionary.file.sections:
            raise dictionary.file.error("damaged: its user's entries are missing")
        if any(word[3] for word in words):
            from kstem._dictionary.user.keys import without_remarks

            words, variants = without_remarks(words, self.has_helping_lists(dictionary))
            synonyms = tuple(sorted({*synonyms, *variants}))
        if words or stop_words:
            from kstem._dictionary.user.hanja import with_hanja_read

            words, stop_words = with_hanja_read(words, stop_words, dictionary, self.indexing.is_old)
        if stop_words and self.indexing.view == FOLDED:
            stop_words |= dictionary.model.steps.folded([w for w in stop_words if w[0] != "#"])
        indexing = self.indexing._replace(stop_words=stop_words)
        return self._replace(indexing=indexing, user_words=words, ld=ld, synonyms=synonyms)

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
            "ld": [_ld_state(row) for row in self.ld],
            "spellings": self.indexing.spellings,
            "conventions": self.indexing.conventions,
            "synonyms": [[list(side) for side in synonym] for synonym in self.synonyms],
            "compiled": self.compiled,
            "cache_size": self.cache_size,
        }

    def fingerprint(self, digest: bytes) -> str:
        import hashlib
        import json

        state = self.to_state() | {
            "format": _FINGERPRINT_FORMAT,
            "compiled": digest.hex(),
            "cache_size": 0,
        }
        return hashlib.sha256(json.dumps(state, sort_keys=True).encode()).hexdigest()[:16]


def _ld_state(row: "LdRow") -> list[str]:
    """The readings bear on the terms only where the row stays ambiguous."""
    readings = [" | ".join(row.readings)] if row.readings and row.decision == "ambiguous" else []
    return [row.string, *readings, row.decision]


def _read_ld(source: Any) -> tuple["LdRow", ...]:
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
    synonyms: Any = None,
) -> Settings:
    """Read the user's files. Their readers are imported only if there are any."""
    path = None if compiled is None else os.path.abspath(os.fsdecode(compiled))
    is_helping = not indexing.is_old
    if path and any(source is not None for source in (user_words, stop_words, synonyms)):
        from kstem._dictionary.opened import open_dictionary

        is_helping &= HELPING_LISTS in open_dictionary(path).file.switches
    words: tuple[UserWord, ...] = ()
    if user_words is not None:
        from kstem._dictionary.user.user_words import read_user_words

        words = tuple(read_user_words(user_words, is_helping))
    if stop_words is not None:
        from kstem._dictionary.user.stop_words import read_stop_words

        indexing = indexing._replace(stop_words=frozenset(read_stop_words(stop_words, is_helping)))
    rules: tuple[Synonym, ...] = ()
    if synonyms is not None:
        from kstem._dictionary.user.synonyms import read_synonyms

        rules = read_synonyms(synonyms, is_helping)
    rows = () if ld is None else _read_ld(ld)
    return Settings(indexing, words, rows, path, cache_size, rules).checked()


def settings_from_state(state: dict[str, Any]) -> Settings:
    try:
        if state["format"] > STATE_FORMAT:
            raise KstemError(
                f"these stemmer settings have format {state['format']}, which is newer than"
                f" {STATE_FORMAT}; upgrade kstem"
            )
        if state["format"] == 1:  # what was indexed with these must still be found
            state = state | {"spellings": True, "conventions": 1, "synonyms": []}
        stop_words = frozenset(state["stop_words"])
        return Settings(
            Indexing(
                state["compounds"],
                state["predicates"],
                state["bigrams"],
                stop_words,
                False,
                state["spellings"],
                state["conventions"],
            ),
            tuple((form, tag, tuple(parts), how) for form, tag, parts, how in state["user_words"]),
            _read_ld(state["ld"]) if state["ld"] else (),
            state["compiled"],
            state["cache_size"],
            tuple((tuple(first), tuple(second)) for first, second in state["synonyms"]),
        ).checked()
    except KstemError:
        raise
    except (KeyError, TypeError, ValueError) as error:
        raise KstemError(f"the stored stemmer settings are damaged ({error!r})") from None
