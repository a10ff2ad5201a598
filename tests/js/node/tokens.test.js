import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import test from "node:test";
import { load } from "kstem";

const k = await load();
const read = (name) => JSON.parse(readFileSync(name, "utf8"));

test("the tokens and the marks are Python's", async () => {
  const stemmers = { "{}": k };
  for (const { text, options, typed, html, ...expected } of read("answers.json")) {
    stemmers[JSON.stringify(options)] ??= await load(options);
    const own = stemmers[JSON.stringify(options)];
    for (const [mode, terms] of Object.entries({ terms: own.terms, index: own.indexTerms, query: own.queryTerms })) {
      assert.deepEqual([text, mode, own.tokenize(text, mode)], [text, mode, expected[mode]]);
      assert.deepEqual(terms(text), expected[mode].map((token) => token.text));
    }
    if (html !== undefined) assert.equal(own.highlight(text, typed).html, html);
  }
});

test("a text of several stretches keeps its terms and offsets", () => {
  const [text, terms] = read("long.json");
  assert.deepEqual(k.indexTerms(text), terms);
  const last = k.tokenize(text).at(-1);
  assert.deepEqual([text.slice(last.start), last.position], ["주웠다. ", k.terms(text).length - 1]);
});

test("the whole compiled file serves too, with the same fingerprint", async () => {
  for (const dictionary of ["whole.kstem", new Uint8Array(readFileSync("whole.kstem")).buffer]) {
    assert.equal((await load({ dictionary })).fingerprint, k.fingerprint);
  }
});

test("a list is its text or its lines, and changes the fingerprint", async () => {
  const lines = await load({ stopWords: new Set(["학교", "김치"]) });
  const text = await load({ stopWords: "\ufeff학교\r\n\r\n김치\r\n".normalize("NFD") });
  assert.deepEqual([lines.terms("학교에서 김치와 밥"), text.terms("학교에서 김치와 밥")], [["밥"], ["밥"]]);
  assert.notEqual(lines.fingerprint, k.fingerprint);
});
