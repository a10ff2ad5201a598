"""The Stemmer's arguments that a command was given, for the client or for the server's plugin."""

from __future__ import annotations

import re
from collections.abc import Mapping
from pathlib import PurePath
from typing import Any, NamedTuple

from kstem import KstemError, Stemmer
from kstem._dictionary.user.keys import VARIANT_OF, WHOLE
from kstem._dictionary.user.stop_words import read_stop_words
from kstem._dictionary.user.synonyms import Synonym, read_synonyms
from kstem._dictionary.user.user_tags import NOUN_TAGS
from kstem._dictionary.user.user_words import read_user_words

OPTIONS = ("compounds", "predicates", "bigrams", "spellings", "conventions")
FILES = ("user_words", "ld", "stop_words", "synonyms", "compiled")


class Choices(NamedTuple):
    given: Mapping[str, Any]

    def stemmer(self, recorded: Mapping[str, Any]) -> Stemmer:
        """Laid over the options that an index records."""
        return Stemmer(**{**recorded, **self.given})

    def plugin_settings(self) -> dict[str, Any]:
        if "ld" in self.given:
            raise KstemError(f"the plugin's settings take no LD rows; {_way_out('--ld')}")
        settings = {name: self.given[name] for name in OPTIONS if name in self.given}
        if "user_words" in self.given:
            entries = read_user_words(self.given["user_words"])
            settings["user_dictionary_rules"] = [_nori_rule(*entry) for entry in entries]
        if "stop_words" in self.given:
            settings["stop_words"] = sorted(read_stop_words(self.given["stop_words"]))
        if "synonyms" in self.given:
            settings["synonyms"] = list(map(_solr_rule, read_synonyms(self.given["synonyms"])))
        if "compiled" in self.given:
            if (path := PurePath(self.given["compiled"])).anchor or ".." in path.parts:
                raise KstemError(
                    f"with the plugin, --compiled is a path within each node's config folder; "
                    f"copy the file there, and give --compiled {path.name}"
                )
            settings["compiled"] = path.as_posix()
        return settings

    def require_none(self, index: str) -> None:
        if self.given:
            raise KstemError(
                f"the server's plugin stems {index!r}, by the index's own settings; leave out the "
                f"stemmer's flags, or change the settings by giving them to `kstem es reindex`"
            )


def _nori_rule(form: str, tag: str, parts: tuple[str, ...], how: str) -> str:
    """In Nori's syntax, where a space begins the parts and # a comment."""
    if tag not in NOUN_TAGS or " " in form or "#" in form:
        raise KstemError(
            f"the plugin's settings take only nouns with no space or #, which {form!r} is not; "
            + _way_out("--user-words")
        )
    if how.startswith(VARIANT_OF):
        raise KstemError(
            f"the plugin's settings take no variants, such as {form!r}; " + _way_out("--user-words")
        )
    return f"{form},{WHOLE}" if how == WHOLE else " ".join([form, *parts])


def _solr_rule(synonym: Synonym) -> str:
    sides = (
        [re.sub(r"[\\,=#;<>→↔、]", r"\\\g<0>", entry) for entry in side] for side in synonym if side
    )
    return " => ".join(", ".join(side) for side in sides)


def _way_out(flag: str) -> str:
    return (
        f"bake the file with `kstem compile {flag} FILE -o my.kstem`, copy that to each node's "
        f"config folder, and give --compiled my.kstem"
    )
