"""Stems an index again into a new one, then moves its aliases in one step."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from typing import Any

from kstem.plugins.elasticsearch._copy import Contents, copy
from kstem.plugins.elasticsearch._fields import StemmedFields
from kstem.plugins.elasticsearch._http import ServerError, request, with_exact_numbers
from kstem.plugins.elasticsearch._indices import (
    NEW_ALIAS,
    Index,
    exists,
    indices_of,
    next_name,
)
from kstem.plugins.elasticsearch._mapping import definitions
from kstem.plugins.elasticsearch._plans import Plan, client_plan
from kstem.plugins.elasticsearch._preflight import (
    no_such_field,
    require_copyable,
)
from kstem.plugins.elasticsearch._replacement import WRITE_BLOCK, Replacement, is_redefined
from kstem.plugins.elasticsearch._searches import require_same_aliases, require_same_answers
from kstem.plugins.elasticsearch._verify import verify

from kstem._errors import KstemError


def reindex(
    client: Any,
    source: str,
    fields: StemmedFields,
    *,
    alias: str | None = None,
    target: str | None = None,
    mappings: Mapping[str, Any] | None = None,
    settings: Mapping[str, Any] | None = None,
    delete_old: bool = False,
    jobs: int = 1,
    progress: Callable[[int], object] | None = None,
) -> str:
    """Copy `source` into a new index stemmed by `fields`, move its aliases there, return its name.

    `source` is an index or an alias of one; `alias`, by default `source`, is added if it is new.
    The new index equals the old one but for its terms, and for `mappings` and `settings` if these
    are given. If that cannot be shown, KstemError is raised and nothing has changed. The old index
    takes no writes meanwhile, and is kept unless `delete_old`; if `alias` is new, it takes none
    afterwards either. `progress` is told each number of documents copied. Fields that had changed
    to the terms of kstem 0.1 for `source` change back.
    """
    old = copyable_index(client, source, alias, delete_old)
    plan = client_plan(old, StemmedFields(fields.names, fields._given), mappings, settings)
    target = carry_out(client, old, plan, alias or source, target, delete_old, jobs, progress)
    fields._follow({target: plan.blueprint.mapping})
    return target


def copyable_index(client: Any, source: str, alias: str | None, delete_old: bool) -> Index:
    old = _single_index(with_exact_numbers(client), source)
    require_copyable(client, old)
    _require_free_alias(client, old, alias or source, delete_old)
    return old


def carry_out(
    client: Any,
    old: Index,
    plan: Plan,
    alias: str,
    target: str | None,
    delete_old: bool,
    jobs: int,
    progress: Callable[[int], object] | None,
) -> str:
    client = with_exact_numbers(client)
    target = target or _target_name(client, old, alias)
    replacement = Replacement(client, target, old, plan.blueprint)
    with ExitStack() as unblocking:
        _block_writes(client, old, unblocking)
        replacement.create()
        with _removed_on_failure(client, target):
            new = replacement.open_for_copy()
            original, duplicate = Contents(client, old), Contents(client, new)
            copy(original, duplicate, plan.restem, jobs, progress)
            for name in verify(original, duplicate, plan.restem):
                is_added = name in plan.blueprint.added_fields
                if is_added and name not in dict(definitions(old.mappings)):
                    raise KstemError(no_such_field(name, old.mappings))
                if name in plan.new_names:
                    warnings.warn(f"no document has text in {name!r}", stacklevel=3)
            require_same_aliases(original, duplicate, indices_of(client, old.name)[0].aliases)
            require_same_answers(original, duplicate, plan.restem, plan.blueprint.is_users_own)
            replacement.finish()
            aliases = _aliases_if_unchanged(client, old)
        # Outside the clean-up: if only the answer is lost, the new index is already live.
        _swap(client, old.name, target, alias, aliases, delete_old)
        if stays_blocked(old, alias):
            unblocking.pop_all()
    if old.settings.get(WRITE_BLOCK) == "true":
        warnings.warn(f"{target!r} has {WRITE_BLOCK} set, as {old.name!r} had", stacklevel=3)
    return target


def _single_index(client: Any, name: str) -> Index:
    first, *others = indices_of(client, name)
    if others and not first.data_stream:
        raise KstemError(
            f"{name!r} stands for {len(others) + 1} indices; reindex one at a time, "
            f"as in `kstem es reindex {first.name} --alias ALIAS`"
        )
    return first


def _require_free_alias(client: Any, old: Index, alias: str, delete_old: bool) -> None:
    if alias == old.name and not delete_old:
        raise KstemError(
            f"{alias!r} is an index, so no alias can have its name: name another alias (--alias), "
            f"or let the alias replace the index (--delete-old)"
        )
    if alias != old.name and alias not in old.aliases and exists(client, alias):
        raise KstemError(f"{alias!r} already names another index; choose another alias")


def _target_name(client: Any, old: Index, alias: str) -> str:
    """Among an alias's several indices, the next number belongs to the next rollover."""
    is_shared = alias in old.aliases and len(indices_of(client, alias)) > 1
    return next_name(client, old.name if is_shared else alias)


def stays_blocked(old: Index, alias: str) -> bool:
    """No program knows a new alias yet. What they wrote under the old name would be left behind."""
    return alias not in old.aliases


def _block_writes(client: Any, index: Index, unblocking: ExitStack) -> None:
    """A write during the copy would be lost at the swap, so make it fail instead."""
    if index.settings.get(WRITE_BLOCK) != "true":
        unblocking.callback(_unblock, client, index.name)
        # Unlike the setting, this call waits for the writes under way.
        request(client, "PUT", index.name, "_block", "write")


def _unblock(client: Any, index: str) -> None:
    try:
        request(client, "PUT", index, "_settings", body={WRITE_BLOCK: None})
    except ServerError as error:
        if error.status != 404:  # deleted in the swap
            raise KstemError(
                f"{error}. {index!r} may still refuse writes: set its {WRITE_BLOCK} to null"
            ) from error


@contextmanager
def _removed_on_failure(client: Any, index: str) -> Iterator[None]:
    try:
        yield
    except BaseException as error:
        try:
            request(client, "DELETE", index)
        except ServerError:
            warnings.warn(f"the unfinished copy {index!r} is left: delete it", stacklevel=1)
        if isinstance(error, KstemError):
            raise KstemError(f"nothing changed: {error}") from error
        raise


def _aliases_if_unchanged(client: Any, old: Index) -> dict[str, dict[str, Any]]:
    """The aliases as they are now, which may be more than at the start."""
    [now] = indices_of(client, old.name)
    if now.name != old.name or old.aliases.keys() - now.aliases.keys():
        raise KstemError(f"an alias left {old.name!r} during the copy")
    if now.settings.get(WRITE_BLOCK) != "true":
        raise KstemError(f"the write block of {old.name!r} was lifted during the copy")
    if is_redefined(old, now):
        raise KstemError(f"the mappings or settings of {old.name!r} changed during the copy")
    return now.aliases


def _swap(
    client: Any, old: str, target: str, alias: str, aliases: dict[str, Any], delete_old: bool
) -> None:
    moved = {alias: NEW_ALIAS, **aliases}
    actions = [{"add": {**kept, "index": target, "alias": name}} for name, kept in moved.items()]
    if delete_old:
        actions.append({"remove_index": {"index": old}})
    else:
        # Fails, and so undoes the whole swap, if another run has moved an alias meanwhile.
        actions += [{"remove": {"index": old, "alias": it, "must_exist": True}} for it in aliases]
    try:
        request(client, "POST", "_aliases", body={"actions": actions})
    except ServerError as error:
        raise KstemError(
            f"{target!r} is complete, but moving the alias {alias!r} was not confirmed: {error}"
        ) from error
