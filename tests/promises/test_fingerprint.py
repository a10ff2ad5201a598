"""Equal fingerprints mean equal terms, from one version to the next."""

import runpy
import unicodedata
from pathlib import Path
from types import SimpleNamespace

fingerprints = SimpleNamespace(**runpy.run_path(str(Path(__file__).with_name("fingerprints.py"))))


def test_terms_change_only_with_the_fingerprint(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))  # or another Python's migration is taken
    recorded = fingerprints.read_record()
    record, conflicts = fingerprints.merged(recorded, fingerprints.observe())
    assert conflicts == []
    # The tables of characters are in the digest, so another Unicode has other fingerprints.
    if unicodedata.unidata_version == "14.0.0":
        assert record == recorded, "record what is new: python tests/promises/fingerprints.py"


def test_a_recorded_digest_is_never_replaced():
    observed = [("one", "f", {"terms": "b", "index_terms": "c"}), ("two", "g", {"terms": "b"})]
    record, conflicts = fingerprints.merged({"f": {"terms": "a"}}, observed)
    assert record == {"f": {"terms": "a", "index_terms": "c"}, "g": {"terms": "b"}}
    assert [conflict.partition(" changed")[0] for conflict in conflicts] == ["one: terms"]
