"""An index that the real kstem 0.2 made opens whole, and is told how to get the new terms."""

import json
import re
import shlex
import subprocess
import warnings
from pathlib import Path

import pytest
from kstem.plugins.elasticsearch import StemmedFields

from tools.releases import built_release

pytestmark = [pytest.mark.elasticsearch, pytest.mark.filterwarnings("default")]

DOCUMENTS = [
    {"_id": "law", "text": "형법 제250조를 학교에서 배웠다"},
    {"_id": "shop", "text": "뿌까뿌가에서 3만 원 상품권을 샀다"},
]
_MAKE = """
import json, sys
from kstem import Stemmer
from kstem.plugins.elasticsearch import StemmedFields
documents, words = json.load(sys.stdin)
fields = StemmedFields("text", Stemmer(user_words=words))
json.dump([fields.mapping(), list(fields.actions(documents))], sys.stdout)
"""


def make(cluster, name, aliases=(), words=()):
    """The old release's environment has no client, so this one carries what it makes."""
    command = [built_release("0.2.0") / ".venv" / "bin" / "python", "-c", _MAKE]
    made = subprocess.check_output(command, input=json.dumps([DOCUMENTS, words]), text=True)
    mapping, actions = json.loads(made)
    cluster.call("PUT", name, {"mappings": mapping, "aliases": dict(aliases)})
    cluster.helpers.bulk(cluster.client, actions, index=name, refresh=True)


@pytest.mark.parametrize("shape", ["alias", "bare", "rolled over", "with files"])
def test_the_command_that_is_named_migrates_it(cluster, index, es, jsonl, shape):
    words = ["뿌까뿌가"] if shape == "with files" else []
    Path("words.txt").write_text("뿌까뿌가\n", "utf-8")
    flags = [*cluster.flags, *["--user-words=words.txt"] * len(words)]
    if shape == "bare":
        make(cluster, index)
    else:
        make(cluster, f"{index}-000001", {index: {}}, words)
    if shape == "rolled over":
        make(cluster, f"{index}-000002", {index: {"is_write_index": True}})

    def search(query):
        done = es("search", index, query, "--all", "--json", *flags)
        return {json.loads(hit)["id"] for hit in done.stdout.splitlines()}, done.stderr

    done = es("ingest", index, jsonl("new.jsonl", [{"_id": "new", "text": "학교 앞"}]), *flags)
    assert done.returncode == 0 and done.stderr.count("warning") == 1
    for _ in range(2 if shape == "rolled over" else 1):
        found, notice = search("학교")
        assert found == {"law", "new"} and notice.count("warning") == 1
        assert ("and files" in notice) == bool(words)
        [command] = re.findall("`kstem es (.*?)`", notice)
        done = es(*shlex.split(command), *flags)
        assert (done.returncode, done.stderr) == (0, "")
    assert search("학교") == ({"law", "new"}, "")
    assert search("상품권") == ({"shop"}, "")


def test_a_program_that_checks_its_index_goes_on(cluster, index):
    make(cluster, f"{index}-000001", {index: {}})
    fields = StemmedFields("text")
    with warnings.catch_warnings(record=True) as notes:
        warnings.simplefilter("default")
        for _ in range(2):
            fields.check(cluster.client, index)
            StemmedFields.from_index(cluster.client, index)
    [note] = notes
    assert f"`kstem es reindex {index}`" in str(note.message)
    assert cluster.ids(index, fields.phrase("학교에서 배웠다")) == ["law"]
