/** Loads and searches off the page's thread, so that typing stays smooth. */

import { readBytes, readJson } from "../files.js";
import { loadFrom } from "../load.js";
import {
  type Asset,
  checkFormat,
  MANIFEST,
  type Manifest,
  openIndex,
  type Passage,
  type SavedIndex,
} from "./format.js";
import type { Hit, Reply, Request } from "./messages.js";
import { marked, search, snippet } from "./search.js";

const beside = (name: string) => new URL(name, location.href);
const reply = (message: Reply) => postMessage(message);
const fail = (error: unknown) =>
  reply({ type: "failure", message: error instanceof Error ? error.message : `${error}` });

async function open() {
  const manifest = await readJson<Manifest>(await readBytes(beside(MANIFEST), { cache: "no-cache" }));
  checkFormat(manifest);
  const total = manifest.engine.bytes + manifest.dictionary.bytes + manifest.index.bytes;
  let loaded = 0;
  const read = ({ name }: Asset) =>
    readBytes(beside(name), {
      onChunk(bytes) {
        loaded += bytes;
        reply({ type: "progress", share: Math.min(1, loaded / total) });
      },
    });
  const [engine, dictionary, saved] = await Promise.all([
    read(manifest.engine),
    read(manifest.dictionary),
    read(manifest.index).then(readJson<SavedIndex>),
  ]);
  const k = await loadFrom(engine, dictionary, saved.settings);
  return { k, index: openIndex(k, saved), shards: saved.shards };
}

const opened = open();
opened.then(() => reply({ type: "ready" }), fail);
const fetched = new Map<string, Promise<Passage[]>>();

async function passage(id: number): Promise<Passage> {
  const shard = (await opened).shards.findLast(({ first }) => first <= id);
  if (!shard) throw new Error(`The index has no passage ${id}.`);
  const passages = fetched.get(shard.name) ?? readBytes(beside(shard.name)).then(readJson<Passage[]>);
  fetched.set(shard.name, passages);
  return (await passages)[id - shard.first] as Passage;
}

let latest: Request | undefined;

async function answer(request: Request): Promise<void> {
  const { k, index } = await opened;
  if (request !== latest) return;
  const { query, results } = search(k, index, request.query);
  const hits = results.slice(0, request.limit).map(async (result): Promise<Hit> => {
    const { url, title, heading, text } = await passage(result.id);
    return {
      url,
      title: marked(k, title, result),
      heading: heading === title ? [] : marked(k, heading, result),
      snippet: snippet(k, text, result),
    };
  });
  reply({ type: "answer", request, query, total: results.length, hits: await Promise.all(hits) });
}

addEventListener("message", ({ data }: MessageEvent<Request>) => {
  latest = data;
  answer(data).catch(fail);
});
