"""Writes through an alias or a data stream, so that an id stays in one of its indices.

The server keeps ids unique only within an index, and sends every write to the newest.
"""

from __future__ import annotations

import warnings
from collections import defaultdict
from typing import Any

from kstem.plugins.elasticsearch._bulk import BulkItem, Destination, Result, action
from kstem.plugins.elasticsearch._documents import without_terms
from kstem.plugins.elasticsearch._fields import StemmedFields
from kstem.plugins.elasticsearch._http import ServerError, request
from kstem.plugins.elasticsearch._indices import Index, indices_of, is_empty
from kstem.plugins.elasticsearch._json import from_json
from kstem.plugins.elasticsearch._plugin_fields import PluginFields
from kstem.plugins.elasticsearch._scroll import Hit, pages
from kstem.plugins.elasticsearch._stamp import read_stamp

from kstem._errors import KstemError

_CONFLICT = 409
_FORBIDDEN = 403
_ALREADY_THERE: Result = {"status": 200}


def prepare_newest(client: Any, indices: list[Index], fields: StemmedFields | PluginFields) -> None:
    """Check the index that takes the writes. If a rollover has just left it bare, map it."""
    *older, newest = indices
    if isinstance(fields, PluginFields):
        if not newest.plugin_fields:  # analyzers cannot be added to an open index
            raise KstemError(
                f"{newest.name!r} was rolled over without the plugin's analyzers: reindex it with "
                f"--plugin --field; an index template that holds them prevents this"
            )
        return
    stemmed = [index for index in older if read_stamp(index.name, index.mappings)]
    if read_stamp(newest.name, newest.mappings) or not stemmed:
        fields._check({newest.name: newest.mappings})
        return
    fields._check({stemmed[-1].name: stemmed[-1].mappings})
    problem = f"{newest.name!r} was rolled over without the stemmed fields"
    remedy = "an index template that holds the mapping prevents this"
    try:
        if not is_empty(client, newest.name):
            raise KstemError(f"{problem}, and has documents: reindex it with --field; {remedy}")
        base = newest.mappings if newest.mappings.get("properties") else stemmed[-1].mappings
        request(client, "PUT", newest.name, "_mapping", body=fields.mapping(base))
    except ServerError as error:
        if error.is_passing:
            raise
        raise KstemError(f"{problem}, and cannot be given them: {error}; {remedy}") from None
    warnings.warn(f"{problem}, so they were added; {remedy}", stacklevel=1)


class RollingDestination(Destination):
    """A document that an older index holds is replaced there, or left alone if it is the same."""

    def __init__(
        self, client: Any, name: str, indices: list[Index], names: tuple[str, ...]
    ) -> None:
        super().__init__(client, name)
        self._indices = indices
        self._field_names = names
        self._is_stream = bool(indices[-1].data_stream)
        self._is_refreshed = False
        self._may_read = True

    def write(self, batch: list[BulkItem]) -> list[Result]:
        indices = self._indices
        copies: dict[str, list[Hit]] = {}
        if len(indices) > 1 or self._is_stream:
            if not self._is_refreshed:
                self._refresh()
            copies = self._copies(indices, batch)
        results = self._place([(item, next(iter(copies.get(item.id, ())), None)) for item in batch])
        known = {None, *(index.name for index in indices)}
        surprises = [
            at
            for at, result in enumerate(results)
            if result["status"] == _CONFLICT or result.get("_index") not in known
        ]
        if surprises:
            self._settle(batch, results, surprises, indices)
        return results

    def _settle(
        self,
        batch: list[BulkItem],
        results: list[Result],
        surprises: list[int],
        before: list[Index],
    ) -> None:
        """Place again what met a copy too new to be found, or went to an index just made."""
        indices = indices_of(self.client, self.name)
        has_rolled = len(indices) > 1 and indices[-1].name != before[-1].name
        if has_rolled or any(results[at]["status"] == _CONFLICT for at in surprises):
            self._refresh()
            copies = self._copies(indices, [batch[at] for at in surprises])
            again, surplus = {}, {}
            for at in surprises:
                item = batch[at]
                written = results[at].get("_index") if results[at]["status"] < 300 else None
                held = copies.get(item.id, [])
                if others := [hit for hit in held if hit["_index"] != written]:
                    again[at] = (item, others[0])
                    surplus[at] = [_deletion(hit) for hit in held if hit["_index"] == written]
                elif results[at]["status"] == _CONFLICT and item.has_content_id:
                    results[at] = _ALREADY_THERE
            for at, result in zip(again, self._place(list(again.values())), strict=True):
                results[at] = result
                for removal in self.send(surplus[at]):
                    if removal["status"] >= 300:
                        results[at] = removal
        self._indices = indices

    def _place(self, placements: list[tuple[BulkItem, Hit | None]]) -> list[Result]:
        steps = [self._step(item, held) for item, held in placements]
        answers = iter(self.send([step for step in steps if isinstance(step, bytes)]))
        return [next(answers) if isinstance(step, bytes) else step for step in steps]

    def _step(self, item: BulkItem, held: Hit | None) -> bytes | Result:
        """The lines to send, or the result if there is nothing to send."""
        if held is None:
            return item.lines("create" if self._is_stream else "index")
        if item.metadata.get("routing") not in (None, held.get("_routing")):
            return {"status": 400, "error": f"{held['_index']} has this id under another routing"}
        theirs = without_terms(held.get("_source", {}), self._field_names)
        if item.has_content_id or theirs == without_terms(
            from_json(item.source), self._field_names
        ):
            return _ALREADY_THERE
        return item.lines("index", **_address(held))

    def _copies(self, indices: list[Index], batch: list[BulkItem]) -> dict[str, list[Hit]]:
        copies = defaultdict(list)
        # An alias's filter or routing would hide documents from a search through it.
        is_partial = any(
            {"filter", "search_routing"} & index.aliases.get(self.name, {}).keys()
            for index in indices
        )
        search = {"query": {"ids": {"values": [item.id for item in batch]}}}
        names = [index.name for index in indices] if is_partial else [self.name]
        try:
            for name in names if self._may_read else ():
                for hits in pages(self.client, name, indices, seq_no_primary_term=True, **search):
                    for hit in hits:
                        copies[hit["_id"]].append(hit)
        except ServerError as error:
            if error.status != _FORBIDDEN:
                raise
            self._may_read = False
            cause = f"without the right to read {self.name!r}, a document that was ingested before"
            warnings.warn(f"{cause} a rollover cannot be found, and is added again", stacklevel=1)
        return copies

    def _refresh(self) -> None:
        try:
            request(self.client, "POST", self.name, "_refresh")
        except ServerError as error:
            if error.status != _FORBIDDEN:
                raise
        self._is_refreshed = True


def _address(hit: Hit) -> dict[str, Any]:
    """A data stream lets a document be changed only in its own index, and at a known version."""
    routing = {"routing": hit["_routing"]} if "_routing" in hit else {}
    version = {"if_seq_no": hit["_seq_no"], "if_primary_term": hit["_primary_term"]}
    return {"_index": hit["_index"], **routing, **version}


def _deletion(hit: Hit) -> bytes:
    return action("delete", hit["_id"], _address(hit))
