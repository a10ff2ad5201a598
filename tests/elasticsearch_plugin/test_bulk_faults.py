"""Faults that a real server cannot be made to produce on demand, from a scripted client."""

import json
from types import SimpleNamespace

from kstem.plugins.elasticsearch._bulk import BulkItem, Destination, Loader
from kstem.plugins.elasticsearch._http import ServerError


def load(answer, count, **options):
    """`answer` gives the statuses for a request's ids. Returns the loader, reasons and requests."""
    requests = []

    def perform_request(method, target, body, **_):
        requests.append([json.loads(line)["index"]["_id"] for line in body.splitlines()[::2]])
        statuses = answer(requests[-1], len(requests))
        return {"items": [{"index": {"status": status}} for status in statuses]}

    client = SimpleNamespace(transport=SimpleNamespace(perform_request=perform_request))
    loader = Loader(Destination(client, "docs"), **options)
    batches = loader.load(BulkItem(n, b"{}", n, {}) for n in range(count))
    outcomes = [(item.label, reason) for batch in batches for item, reason in batch]
    assert sorted(label for label, _ in outcomes) == list(range(count))
    return loader, {label: reason for label, reason in outcomes if reason}, requests


def test_only_the_busy_part_of_a_batch_is_sent_again():
    _, reasons, requests = load(lambda ids, nth: [201, 429, 400, 503] if nth == 1 else [201] * 2, 4)
    assert requests == [[0, 1, 2, 3], [1, 3]]
    assert reasons == {2: "400"}


def test_a_short_answer_counts_for_nothing():
    _, reasons, requests = load(lambda ids, nth: [201] * min(nth, 2), 2)
    assert (reasons, requests) == ({}, [[0, 1], [0, 1]])


def test_one_document_that_spoils_whole_requests_is_found():
    def answer(ids, nth):
        if 5 in ids:
            raise ServerError("malformed", 400)
        return [201] * len(ids)

    assert load(answer, 16)[1] == {5: "malformed"}


def test_one_document_that_always_fails_does_not_end_the_run():
    def answer(ids, nth):
        return [500 if id == 0 else 201 for id in ids]

    loader, reasons, _ = load(answer, 40, batch_size=4, retry_seconds=0.1)
    assert (loader.failure, reasons) == (None, {0: "500"})
