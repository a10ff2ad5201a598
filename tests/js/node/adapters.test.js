import assert from "node:assert/strict";
import test from "node:test";
import * as orama from "@orama/orama";
import { Document, Index } from "flexsearch";
import { FingerprintError, load, oramaTokenizer, withFlexSearch, withLunr, withMiniSearch } from "kstem";
import plainLunr from "lunr";
import MiniSearch from "minisearch";

const [k, other] = await Promise.all([load(), load({ bigrams: true })]);
const TEXTS = ["학교에서 한국어를 배웠다", "음악을 들었다", "짐을 들고 왔다", "삼만 원이다", "C++를 썼다", "박물 전시", "박물관에 갔다", ""];
const DOCUMENTS = TEXTS.map((text, id) => ({ id: `${id}`, text }));

function flexSearch(Class, options, add, idsOf) {
  const create = (stemmer) => new (withFlexSearch(stemmer, Class))(options);
  return {
    build(stemmer) {
      const index = create(stemmer);
      for (const document of DOCUMENTS) add(index, document);
      return index;
    },
    find: (index, query) => idsOf(index.search(query)),
    async save(index) {
      const saved = {};
      await index.export(async (key, data) => Object.assign(saved, { [key]: data }));
      return JSON.stringify(saved);
    },
    open(stemmer, saved) {
      const index = create(stemmer);
      for (const entry of Object.entries(JSON.parse(saved))) index.import(...entry);
      return index;
    },
  };
}

const newOrama = (stemmer) => orama.create({ schema: { text: "string" }, components: { tokenizer: oramaTokenizer(stemmer) } });

const LIBRARIES = {
  MiniSearch: {
    build(stemmer) {
      const index = new (withMiniSearch(stemmer, MiniSearch))({ fields: ["text"] });
      index.addAll(DOCUMENTS);
      return index;
    },
    find: (index, query) => index.search(query).map(({ id }) => id),
    save: JSON.stringify,
    open: (stemmer, saved) => withMiniSearch(stemmer, MiniSearch).loadJSON(saved, { fields: ["text"] }),
  },
  Lunr: {
    build: (stemmer) =>
      withLunr(stemmer, plainLunr)(function () {
        this.field("text");
        for (const document of DOCUMENTS) this.add(document);
      }),
    find: (index, query) => index.search(query).map(({ ref }) => ref),
    save: JSON.stringify,
    open: (stemmer, saved) => withLunr(stemmer, plainLunr).Index.load(JSON.parse(saved)),
  },
  Orama: {
    build(stemmer) {
      const database = newOrama(stemmer);
      orama.insertMultiple(database, DOCUMENTS);
      return database;
    },
    find: (database, term) => orama.search(database, { term }).hits.map(({ id }) => id),
    save: (database) => JSON.stringify(orama.save(database)),
    open(stemmer, saved) {
      const database = newOrama(stemmer);
      orama.load(database, JSON.parse(saved));
      return database;
    },
  },
  "FlexSearch's Index": flexSearch(Index, {}, (index, { id, text }) => index.add(id, text), (ids) => ids),
  "FlexSearch's Document": flexSearch(
    Document,
    { document: { index: ["text"] } },
    (index, document) => index.add(document),
    (fields) => fields.flatMap(({ result }) => result),
  ),
};

for (const [name, { build, find, save, open }] of Object.entries(LIBRARIES)) {
  function check(index) {
    const found = (query) => find(index, query).map((id) => TEXTS[id]);
    assert.deepEqual(found("학교는 배우고"), ["학교에서 한국어를 배웠다"]);
    assert.ok(found("듣다").includes("음악을 들었다"), "documents get index terms");
    assert.deepEqual(found("박물관의"), ["박물관에 갔다"], "queries do not");
    assert.deepEqual(found("3만원"), ["삼만 원이다"]);
    assert.deepEqual([found("코끼리"), found("?!")], [[], []]);
  }

  test(`${name} finds other forms of a word`, () => check(build(k)));

  test(`${name} saves the fingerprint, time after time, and reports a mismatch`, async () => {
    const saved = await save(open(k, await save(build(k))));
    check(open(k, saved));
    assert.throws(() => open(other, saved), FingerprintError);
  });
}

test("MiniSearch removes, loads asynchronously, and refuses an index made without kstem", async () => {
  const Search = withMiniSearch(k, MiniSearch);
  const index = await Search.loadJSONAsync(JSON.stringify(LIBRARIES.MiniSearch.build(k)), { fields: ["text"] });
  index.removeAll(DOCUMENTS);
  assert.equal(index.termCount, 0);
  const plain = JSON.stringify(new MiniSearch({ fields: ["text"] }));
  assert.throws(() => Search.loadJSON(plain, { fields: ["text"] }), /made without kstem/);
});

test("Lunr keeps its query syntax, and plain Lunr is left alone", () => {
  const found = (query) => LIBRARIES.Lunr.find(LIBRARIES.Lunr.build(k), query);
  assert.deepEqual([found("+들었던 -짐은"), found("text:학교의^2"), found("한국*")], [["1"], ["0"], ["0"]]);
  assert.notEqual(plainLunr.Index.load, withLunr(k, plainLunr).Index.load);
});

test("Orama removes a document, and FlexSearch searches asynchronously", async () => {
  const database = LIBRARIES.Orama.build(k);
  orama.remove(database, "1");
  assert.ok(!LIBRARIES.Orama.find(database, "듣다").includes("1"));
  assert.deepEqual(await LIBRARIES["FlexSearch's Index"].build(k).searchAsync("박물관의"), ["6"]);
});
