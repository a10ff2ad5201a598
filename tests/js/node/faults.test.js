import assert from "node:assert/strict";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import test from "node:test";
import { gunzipSync } from "node:zlib";
import { KstemError, load } from "kstem";

const k = await load();
const packed = readFileSync("../node_modules/kstem/dist/korean.bin");
const refusal = (pattern) => (error) => error instanceof KstemError && pattern.test(error.message);
const flipped = (bytes, at) => Buffer.from(bytes).fill(bytes[at] ^ 0x55, at, at + 1);

test("a failed download is an error that names the file", async (t) => {
  const server = createServer(({ url }, response) => {
    if (url === "/whole") response.end(packed);
    else if (url === "/page") response.end(`<!doctype html>${" ".repeat(99)}`);
    else if (url === "/cut") response.setHeader("content-length", packed.length).write("x", () => response.destroy());
    else response.writeHead(404).end();
  }).listen(0, "127.0.0.1");
  t.after(() => server.close().closeAllConnections());
  await once(server, "listening");
  const at = (path) => `http://127.0.0.1:${server.address().port}/${path}`;
  await assert.rejects(load({ dictionary: at("gone") }), refusal(/gone could not be read.*404/));
  await assert.rejects(load({ dictionary: at("cut") }), refusal(/cut could not be read/));
  await assert.rejects(load({ dictionary: at("page") }), refusal(/not a compiled/));
  await assert.rejects(load({ wasm: at("page") }), refusal(/WebAssembly/));
  await assert.rejects(load({ dictionary: "gone.kstem" }), refusal(/gone.kstem could not be read/));
  const progress = [];
  await load({ dictionary: new URL(at("whole")), onProgress: (bytes) => progress.push(bytes) });
  assert.ok(progress.length > 2 && progress.at(-1) > packed.length);
});

test("a damaged file is an error", async () => {
  const [plain, whole] = [gunzipSync(packed), readFileSync("whole.kstem")];
  const damaged = [new Uint8Array(), packed.subarray(0, 9999), plain.subarray(0, 9999), flipped(whole, 5e6)];
  for (const at of [7, 9, 11, 12, 15, 16, 18, 3e6]) damaged.push(flipped(plain, at));
  for (const dictionary of damaged) await assert.rejects(load({ dictionary }), KstemError);
});

test("wrong options and arguments are named", async () => {
  await assert.rejects(load({ userwords: [] }), refusal(/no option userwords/));
  await assert.rejects(load({ compounds: "all" }), refusal(/parts, whole or both/));
  await assert.rejects(load({ userWords: { 학교: 1 } }), refusal(/a text or an array/));
  await assert.rejects(load({ userWords: Buffer.from("학교") }), refusal(/a text or an array/));
  await assert.rejects(load({ synonyms: ["노트북, 랩탑", "가방 =>"] }), refusal(/synonyms.*2/));
  assert.throws(() => k.tokenize("학교", "all"), refusal(/terms, index or query/));
  assert.throws(() => k.terms(null), TypeError);
});

test("a huge string gives a result or an error, and the stemmer lives on", () => {
  assert.ok(k.terms("가".repeat(1e6)).length > 0);
  assert.throws(() => k.terms("a ".repeat(1e8)), refusal(/in parts/));
  assert.deepEqual(k.terms("학교에"), ["학교"]);
});

/** Loads a stemmer whose module's exports pass through `change`. */
async function loadWatched(t, change) {
  const instantiate = WebAssembly.instantiate;
  t.mock.method(WebAssembly, "instantiate", async (bytes) => {
    const { module, instance } = await instantiate(bytes);
    return { module, instance: { exports: change(instance.exports) } };
  });
  return load({ compounds: "whole" });
}

test("after running out of memory, the next call works, with the same settings", async (t) => {
  const own = await loadWatched(t, (wasm) => ({ ...wasm, next_stretch: () => wasm.reallocate(0, 2 ** 32 - 99) }));
  assert.throws(() => own.terms("학교"), refusal(/out of memory/));
  assert.deepEqual(own.terms("정보검색을"), ["정보검색"]);
});

test("memory stays flat over a million calls", async (t) => {
  let memory;
  const own = await loadWatched(t, (wasm) => {
    memory = wasm.memory;
    return wasm;
  });
  const syllable = (number) => String.fromCharCode(0xac00 + (number % 11172));
  function sizesAfter(first, end) {
    for (let n = first; n < end; n++) (n % 2 ? own.terms : own.tokenize)(`${syllable(n)}${syllable(n >> 12)}을`);
    globalThis.gc();
    return [memory.buffer.byteLength, process.memoryUsage().heapUsed];
  }
  const [before, after] = [sizesAfter(0, 3e5), sizesAfter(3e5, 1e6)];
  assert.ok(after[0] - before[0] < 1e6 && after[1] - before[1] < 2e6, `${before} became ${after}`);
});
