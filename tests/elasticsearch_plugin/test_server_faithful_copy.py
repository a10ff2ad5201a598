"""A reindex gives an index that equals the old one but for its terms, or changes nothing."""

import json
import random
from pathlib import Path

import pytest
from kstem.plugins.elasticsearch import StemmedFields, reindex

from kstem import KstemError, Stemmer

pytestmark = pytest.mark.elasticsearch

FIELDS = StemmedFields("text")
SCHOOL = {"1": {"text": "학교에서", "price": 100}}
VECTORS = {
    "dense": {"type": "dense_vector", "dims": 3},
    "sparse": {"type": "sparse_vector"},
    "parts": {"type": "nested", "properties": {"dense": {"type": "dense_vector", "dims": 2}}},
}


@pytest.fixture
def make(cluster, index):
    """Makes the old index, behind the alias `index`."""

    def make(documents=SCHOOL, base=None, aliases=(), **definition):
        aliases = {index: {}, **dict(aliases)}
        cluster.create(f"{index}-000001", FIELDS, documents, base, aliases=aliases, **definition)
        return f"{index}-000001"

    return make


@pytest.fixture
def template(cluster, index):
    def put(**content):
        body = {"index_patterns": [f"{index}-0*"], "template": content}
        cluster.call("PUT", f"_index_template/{index}", body)

    return put


@pytest.fixture
def refused(cluster, index):
    """Asserts that a reindex gives this reason, and leaves all as it was."""

    def state():
        indices = cluster.call("GET", f"{index}*", flat_settings="true")
        for description in indices.values():
            description["settings"].pop("index.verified_read_only", None)
        return indices

    def refused(reason, fields=FIELDS, **options):
        before = state()
        with pytest.raises(KstemError, match=reason):
            reindex(cluster.client, index, fields, delete_old=True, **options)
        assert state() == before

    return refused


def described(cluster, name):
    return cluster.call("GET", name, flat_settings="true").popitem()[1]


@pytest.mark.servers("elasticsearch")
@pytest.mark.every_server
def test_vectors_are_kept(cluster, index, make):
    documents = {
        str(n): {
            "text": "학교",
            "dense": [0.1 * n, 0.2, 0.7],
            "sparse": {"a": 1.2345 * n, "b": 2},
            "parts": [{"dense": [n, 2]}, {}],
        }
        for n in range(1, 41)
    }
    # Vectors are quantised by the segment, so a timed refresh would move the scores.
    settings = {"refresh_interval": "-1"}
    make({**documents, "none": {"text": "바다"}}, {"properties": VECTORS}, settings=settings)
    nearest = {"knn": {"field": "parts.dense", "query_vector": [1, 2]}}
    queries = [
        {"exists": {"field": "dense"}},
        {"knn": {"field": "dense", "query_vector": [1, 0, 0]}},
        {"term": {"sparse": "a"}},
        {"nested": {"path": "parts", "query": nearest}},
    ]

    def scores():
        return [{hit["_id"]: hit["_score"] for hit in cluster.hits(index, q)} for q in queries]

    before = scores()
    assert [len(hits) for hits in before] == [40] * 4
    for _ in range(2):
        reindex(cluster.client, index, FIELDS, delete_old=True)
        assert scores() == [pytest.approx(hits, rel=0.01) for hits in before]


@pytest.mark.servers("elasticsearch-9")
@pytest.mark.parametrize(
    ("kind", "reason"), [("keyword", r"as \['1.10'\], but its _source"), ("text", "digits")]
)
def test_digits_that_the_server_drops_beside_vectors(cluster, index, make, refused, kind, reason):
    make({}, {"properties": {**VECTORS, "code": {"type": kind}}})
    cluster.raw("PUT", f"{index}/_doc/1", '{"code": 1.10, "dense": [1, 2, 3]}')
    refused(reason)


@pytest.mark.servers("elasticsearch-9")
@pytest.mark.parametrize("options", [{}, {"doc_values": False}])
def test_digits_in_a_flattened_field(cluster, index, make, refused, options):
    make({}, {"properties": {**VECTORS, "specs": {"type": "flattened", **options}}})
    cluster.raw("PUT", f"{index}/_doc/1", '{"specs": {"a": "1.10", "b": 2}, "dense": [1, 2, 3]}')
    reindex(cluster.client, index, FIELDS, delete_old=True)
    cluster.raw("PUT", f"{index}/_doc/2", '{"specs": {"size": {"w": 1.10}}, "dense": [1, 2, 3]}')
    refused("document '2'.*'specs'")


@pytest.mark.servers("elasticsearch-9")
def test_a_bfloat16_cosine_vector(cluster, index, make):
    chance = random.Random(0)
    vector = {"type": "dense_vector", "dims": 8, "element_type": "bfloat16", "similarity": "cosine"}
    documents = {str(n): {"v": [chance.uniform(-3, 3) for _ in range(8)]} for n in range(60)}
    make(documents, {"properties": {"v": vector}})
    nearest = {"knn": {"field": "v", "query_vector": [1] * 8}}
    before = {hit["_id"]: hit["_score"] for hit in cluster.hits(index, nearest)}
    reindex(cluster.client, index, FIELDS, delete_old=True)
    after = {hit["_id"]: hit["_score"] for hit in cluster.hits(index, nearest)}
    assert len(before) == 60 and after == pytest.approx(before, abs=0.01)


@pytest.mark.every_server
def test_an_alias_that_would_show_other_documents(cluster, index, make, refused):
    documents = {"1": {"text": "학교에서"}, "2": {"text": "바다에서"}}
    make(documents, aliases={f"{index}-some": {"filter": {"term": {"text__stems": "학교"}}}})
    fields = StemmedFields("text", Stemmer(stop_words=["학교"]))
    refused(f"alias '{index}-some' shows 1 documents, but would show 0", fields)


@pytest.mark.every_server
def test_a_field_that_would_lose_its_own_words(cluster, index, make, refused):
    def base(**options):
        name = {"type": "text", **options}
        return {"properties": {"notes": {"type": "nested", "properties": {"name": name}}}}

    common = {str(n): {"text": "학교", "sold": True, "on": "2024-03-05"} for n in range(600)}
    make({**common, "rare": {"notes": [{"name": "USB Cable"}]}}, base())
    mismatched = base(analyzer="standard", search_analyzer="whitespace")
    refused("'notes.name'.*no longer find their own document: 'USB'", mappings=mismatched)
    reindex(cluster.client, index, FIELDS, mappings=base(analyzer="simple"))


@pytest.mark.every_server
def test_numbers_keep_their_digits(cluster, index, make, es):
    make({}, {"properties": {"code": {"type": "keyword"}, "all": {"type": "keyword"}}})
    numbers = '"code":1.10,"all":[0.12345678901234567890123,1E3,-0,123456789012345678901234567]'
    cluster.raw("PUT", f"{index}/_doc/1", f'{{"text":2.50,{numbers}}}')
    assert es("reindex", index, "--jobs", 2, *cluster.flags).returncode == 0
    assert numbers in cluster.raw("GET", f"{index}/_source/1")
    Path("d.jsonl").write_text(f'{{"_id":"2","text":"학교",{numbers}}}', encoding="utf-8")
    assert es("ingest", index, "d.jsonl", *cluster.flags).returncode == 0
    assert numbers in cluster.raw("GET", f"{index}/_source/2")
    assert cluster.ids(index, {"term": {"code": "1.10"}}) == ["1", "2"]
    assert '"code": 1.10' in es("search", index, "학교", "--json", *cluster.flags).stdout


@pytest.mark.servers("opensearch-3")
@pytest.mark.parametrize("setting", ["index.default_pipeline", "index.final_pipeline"])
@pytest.mark.parametrize("origin", ["index", "template", "later template", "definition"])
def test_no_pipeline_runs_again(cluster, index, make, template, setting, origin):
    doubling = {"processors": [{"script": {"source": "ctx.price *= 2"}}]}
    cluster.call("PUT", f"_ingest/pipeline/{index}", doubling)
    settings = {setting: index}
    if origin == "template":
        template(settings=settings)
    make(settings=settings if origin == "index" else {})
    if origin == "later template":
        template(settings=settings)
    before = cluster.sources(index)
    reindex(cluster.client, index, FIELDS, settings=settings if origin == "definition" else None)
    assert cluster.sources(index) == before
    cluster.call("PUT", f"{index}/_doc/2", {"price": 1})
    assert cluster.sources(index)["2"]["price"] == (1 if origin == "later template" else 2)


@pytest.mark.servers("opensearch-3")
def test_a_search_pipeline_hides_nothing_from_the_copy(cluster, index, make):
    hiding = {"request_processors": [{"filter_query": {"query": {"term": {"price": 1}}}}]}
    cluster.call("PUT", f"_search/pipeline/{index}", hiding)
    make(settings={"index.search.default_pipeline": index})
    reindex(cluster.client, index, FIELDS, delete_old=True)
    assert cluster.call("GET", f"{index}/_source/1")["price"] == 100
    assert cluster.ids(index, {"match_all": {}}) == []


def test_every_alias_moves_and_a_template_adds_none(cluster, index, make, template):
    writer = {"is_write_index": True, "filter": {"term": {"price": 100}}, "routing": "r"}
    old = make(aliases={f"{index}-writer": writer, f"{index}-all": {}})
    cluster.create(f"{index}-other", FIELDS, aliases={f"{index}-all": {}})
    template(aliases={index: {}, f"{index}-extra": {}})
    hits = []

    def meanwhile(_):
        cluster.call("POST", f"{index}-000002/_refresh")
        hits.append(cluster.count(index))
        cluster.call("PUT", f"{old}/_alias/{index}-late")

    expected = {**described(cluster, old)["aliases"], f"{index}-late": {}}
    new = reindex(cluster.client, index, FIELDS, progress=meanwhile)
    assert hits == [1]
    assert (described(cluster, new)["aliases"], described(cluster, old)["aliases"]) == (
        expected,
        {},
    )
    assert cluster.indices(f"{index}-all") == [new, f"{index}-other"]
    cluster.call("PUT", f"{index}-writer/_doc/2", {"price": 100})
    assert cluster.count(index) == 2


def test_what_else_a_template_adds_is_undone_or_refused(cluster, index, make, template, refused):
    old = make(settings={"index.max_result_window": 7})
    template(mappings={"properties": {"extra": {"type": "long"}}})
    refused("would map 'extra' otherwise")
    template(settings={"index.shard.check_on_startup": "checksum"})
    refused("a template sets index.shard.check_on_startup")
    template(settings={"index.refresh_interval": "-1"})
    before, after = (
        described(cluster, old),
        described(cluster, reindex(cluster.client, index, FIELDS)),
    )
    assert after["mappings"] == before["mappings"]
    differing = {key for key, _ in before["settings"].items() ^ after["settings"].items()}
    assert differing == {"index.uuid", "index.creation_date", "index.provided_name"}


@pytest.mark.parametrize("definition", ["none", "without them", "its own"])
def test_a_user_s_settings_on_the_terms_are_kept(cluster, index, make, es, definition):
    own = {"search_analyzer": "standard", "norms": False}
    make(base={"properties": {"text__stems": own}})
    flags = list(cluster.flags)
    if definition != "none":
        own = {"search_analyzer": "simple"} if definition == "its own" else own
        properties = {"text__stems": own} if definition == "its own" else {}
        Path("d.json").write_text(json.dumps({"mappings": {"properties": properties}}))
        flags += ["--definition", "d.json"]
    assert es("reindex", index, *flags).returncode == 0
    terms = described(cluster, index)["mappings"]["properties"]["text__stems"]
    assert terms.items() >= {**own, "analyzer": "whitespace"}.items()


@pytest.mark.parametrize("dynamic", [True, False])
def test_a_field_that_can_give_no_terms(cluster, index, make, refused, dynamic):
    properties = {
        "title": {"type": "text", "copy_to": "all"},
        "all": {"type": "text"},
        "blank": {"type": "text"},
        "off": {"type": "object", "enabled": False},
    }
    document = {"title": "바다가", "note": "친구가", "off": {"text": "하늘"}}
    make({"1": document}, {"dynamic": dynamic, "properties": properties})
    refused("no field 'titel'; did you mean 'title'", StemmedFields("titel"))
    refused("filled by copy_to.*stem title", StemmedFields("all"))
    refused("not enabled", StemmedFields("off.text"))
    fields = StemmedFields(["note", "blank"])
    with pytest.warns(match="no document has text in 'blank'"):
        reindex(cluster.client, index, fields)
    assert cluster.ids(index, fields.match("친구")) == ["1"]


def test_a_copy_that_differs_is_never_used(cluster, index, make, refused):
    make({"1": {"text": "학교", "tag": "abcdef"}}, {"properties": {"tag": {"type": "keyword"}}})
    refused("has another 'tag'", mappings={"_source": {"excludes": ["tag"]}})
    new = f"{index}-000002"
    refused("0 documents, not 1", progress=lambda _: cluster.call("DELETE", f"{new}/_doc/1"))
    cluster.call(
        "PUT", f"{index}/_mapping", {"properties": {"tag": {"type": "keyword", "ignore_above": 3}}}
    )
    refused(r"indexed with 'tag' as \['abcdef'\]")


def test_what_only_the_old_index_can_find(cluster, index, make, refused):
    def base(**options):
        tag = {"type": "keyword", **options}
        return {"properties": {"notes": {"type": "nested", "properties": {"tag": tag}}}}

    make({"1": {"notes": [{"tag": "abcdef"}]}}, base())
    cluster.call("PUT", f"{index}/_mapping", base(ignore_above=3))
    refused("1 documents have 'notes.tag', but 0")


def test_a_write_that_gets_past_the_block_stops_the_swap(cluster, index, make):
    old = make()

    def write(_):
        cluster.block_writes(old, "write", None)
        cluster.call("PUT", f"{old}/_doc/1", {"text": "바다"})

    with pytest.raises(KstemError, match="nothing changed.*written to during the copy"):
        reindex(cluster.client, index, FIELDS, delete_old=True, progress=write)
    assert cluster.sources(index) == {"1": {"text": "바다"}}


def test_one_id_under_two_routings(cluster, index, make, refused):
    make({}, settings={"number_of_shards": 2})
    for routing in "abcd":
        cluster.call("PUT", f"{index}/_doc/1", {"text": routing}, routing=routing)
    refused("1 documents, not 2|document '1' failed", settings={"number_of_shards": 1})
    reindex(cluster.client, index, FIELDS)
    assert cluster.count(index) == 2


def test_blocks_are_carried_over_or_refused(cluster, index, make, refused):
    old = make()
    cluster.block_writes(old, "read_only_allow_delete", True)
    refused("read_only_allow_delete set")
    cluster.block_writes(old, "read_only_allow_delete", None)
    cluster.block_writes(old, "write", True)
    with pytest.warns(match="index.blocks.write set"):
        reindex(cluster.client, index, FIELDS)
    assert described(cluster, index)["settings"]["index.blocks.write"] == "true"


@pytest.mark.servers("elasticsearch")
def test_a_source_turned_off_by_a_setting(make, refused):
    make(settings={"index.mapping.source.mode": "disabled"})
    refused("would lose fields")


@pytest.mark.servers("opensearch-3")
def test_parents_and_children(cluster, index, make):
    make(
        {"q": {"kin": "question"}},
        {"properties": {"kin": {"type": "join", "relations": {"question": "answer"}}}},
        settings={"number_of_shards": 2},
    )
    answer = {"text": "학교에서", "kin": {"name": "answer", "parent": "q"}}
    cluster.call("PUT", f"{index}/_doc/a", answer, routing="q")
    reindex(cluster.client, index, FIELDS)
    assert cluster.ids(index, {"has_child": {"type": "answer", "query": FIELDS.match("학교")}}) == [
        "q"
    ]
