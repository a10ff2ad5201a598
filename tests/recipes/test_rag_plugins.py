"""The plugins against the real libraries, which are imported late, as `make test` lacks them."""

import asyncio
import pickle
import unicodedata
from collections import Counter
from math import log

import pytest
from hypothesis import given
from hypothesis import strategies as st
from kstem.plugins.sparse import KstemSparseEncoder

import kstem

pytestmark = pytest.mark.recipes
TEXTS = [
    "휴대폰 요금은 회사가 낸다",
    "국립중앙도서관에서 스마트 워치를 빌렸다",
    "도서관은 월요일에 쉰다. 도서관 옆에 식당이 있다",
    "연차는 15일이다",
    "",
]
OWN = kstem.Stemmer(bigrams=True, synonyms=["휴대폰, 핸드폰, 뀨릉"], user_words=["쀼뜨롱"])


def bm25(query):
    """Over `index_terms`, with the lengths of `terms`."""
    counts = [Counter(OWN.index_terms(text)) for text in TEXTS]
    lengths = [len(OWN.terms(text)) or 1 for text in TEXTS]
    return [
        sum(
            log((len(TEXTS) + 1) / (sum(term in other for other in counts) + 0.5))
            * own[term]
            / (own[term] + 1.2 * (0.25 + 0.75 * length * len(TEXTS) / sum(lengths)))
            for term in OWN.terms(query)
        )
        for own, length in zip(counts, lengths, strict=True)
    ]


@pytest.fixture(scope="module")
def plugin():
    from kstem.plugins import langchain

    return langchain


@pytest.mark.parametrize("query", ["도서관 식당", "뀨릉", "스마트워치", "코끼리", ""])
def test_bm25s_scores_with_the_length_of_the_terms(query, tmp_path):
    import bm25s
    from kstem.plugins.bm25s import KstemTokenizer

    tokenizer, index = KstemTokenizer(OWN), bm25s.BM25(k1=1.2)
    index.index(tokenizer.documents(iter(TEXTS)), show_progress=False)
    index.save(tmp_path)
    scores = bm25s.BM25.load(tmp_path).get_scores(tokenizer.queries(query)[0])
    assert scores.tolist() == pytest.approx(bm25(query), rel=1e-5)


@pytest.mark.parametrize("idf", [True, False])
def test_qdrant_gives_bm25_scores(idf):
    from qdrant_client import QdrantClient, models

    encoder, client = KstemSparseEncoder(TEXTS, OWN, idf=idf), QdrantClient(":memory:")
    params = models.SparseVectorParams(modifier=None if idf else models.Modifier.IDF)
    client.create_collection("docs", sparse_vectors_config={"bm25": params})
    vectors = enumerate(encoder.embed_documents(TEXTS))
    client.upsert(
        "docs", [models.PointStruct(id=n, vector={"bm25": v._asdict()}) for n, v in vectors]
    )
    for query in ("도서관 식당", "뀨릉"):
        vector = models.SparseVector(**encoder.embed_query(query)._asdict())
        scores = {
            hit.id: hit.score for hit in client.query_points("docs", vector, using="bm25").points
        }
        assert scores == pytest.approx({n: s for n, s in enumerate(bm25(query)) if s}, rel=1e-4)


def test_the_retriever_is_saved_and_pickled_with_its_lists(plugin, tmp_path):
    metadatas = [{"page": number} for number in range(len(TEXTS))]
    made = plugin.KstemRetriever.from_texts(TEXTS, metadatas, "abcde", stemmer=OWN, k=1)
    made.save(tmp_path / "saved.json")
    loaded = plugin.KstemRetriever.load(tmp_path / "saved.json")
    for retriever in (made, loaded, pickle.loads(pickle.dumps(made)), made.model_copy()):
        (hit,) = retriever.invoke("뀨릉")
        assert (hit.page_content, hit.metadata, hit.id) == (TEXTS[0], {"page": 0}, "a")
        assert [hit.id for hit in retriever.invoke("도서관")] == ["c"]
        assert [hit.id for hit in asyncio.run(retriever.ainvoke("도서관", k=9))] == ["c", "b"]


def test_the_retriever_works_in_a_chain_and_with_nothing_to_find(plugin):
    chain = plugin.KstemRetriever.from_texts(TEXTS) | len
    assert chain.batch(["연차", "코끼리", ""]) == [1, 0, 0]
    for texts in ([], [""], ["?"]):
        assert plugin.KstemRetriever.from_texts(texts).invoke("연차") == []


def test_metadata_that_json_cannot_hold_is_refused_and_the_old_file_stays(plugin, tmp_path):
    (path := tmp_path / "saved.json").write_text("old")
    with pytest.raises(kstem.KstemError, match="saved.json: .*set.*use pickle"):
        plugin.KstemRetriever.from_texts(["학교"], [{"tags": {1}}]).save(path)
    assert path.read_text() == "old"


def test_chunks_and_their_overlap_are_whole_sentences(plugin):
    text = "배송 빨라요 품질도 좋네요 또 살게요\n\n대법원 2019. 3. 5. 선고 판결을 본다."
    assert plugin.KstemTextSplitter(14, 8).split_text(text[:20]) == [
        "배송 빨라요 품질도 좋네요",
        "품질도 좋네요 또 살게요",
    ]
    assert plugin.KstemTextSplitter(30).split_text(text) == text.split("\n\n")
    by_words = plugin.KstemTextSplitter(4, length_function=lambda chunk: len(chunk.split()))
    assert by_words.split_text(text[:20]) == ["배송 빨라요 품질도 좋네요", "또 살게요"]


def test_a_decomposed_syllable_is_never_cut(plugin):
    chunks = plugin.KstemTextSplitter(7).split_text(unicodedata.normalize("NFD", "한" * 6))
    assert [unicodedata.normalize("NFC", chunk) for chunk in chunks] == ["한한"] * 3


@given(
    st.lists(st.sampled_from(["좋아요", "간다.", "학교", "a" * 30, " ", " ", "\n"])).map("".join),
    st.integers(1, 40),
    st.integers(0, 40),
)
def test_chunks_fit_and_cover_the_text(plugin, text, size, overlap):
    splitter = plugin.KstemTextSplitter(size, min(overlap, size), add_start_index=True)
    covered = set()
    for chunk in splitter.create_documents([text], [{"source": "a"}]):
        start, length = chunk.metadata["start_index"], len(chunk.page_content)
        assert text[start : start + length] == chunk.page_content
        assert length <= size and chunk.metadata["source"] == "a"
        covered.update(range(start, start + length))
    assert all(at in covered or character.isspace() for at, character in enumerate(text))
