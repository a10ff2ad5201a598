/** Writes the folder `kstem` of a built site: the index, the engine and the search box. */

import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { KstemError } from "../errors.js";
import { loadFrom } from "../load.js";
import type { Settings } from "../stemmer.js";
import { decode, encode, encodingOf } from "./decoding.js";
import { type Asset, FORMAT, MANIFEST, type Manifest, newIndex, type Passage, type SavedIndex } from "./format.js";
import { readPage } from "./pages.js";

export interface SiteOptions {
  settings: Settings;
  dictionary: string | undefined;
  /** Whether to add the script tag to the pages. */
  inject: boolean;
  warn(message: string): void;
}

const FOLDER = "kstem";
const SHARD_LENGTH = 20_000; // characters of passages in one file
const OWN_FILE = /^(search\.js|worker\.js|manifest\.json|[a-z]+-[0-9a-f]{12}\.bin)(\.part)?$/;
const packaged = (name: string) => readFileSync(new URL(name, import.meta.url));

function writeAtomically(path: string, content: Uint8Array | string): void {
  writeFileSync(`${path}.part`, content);
  renameSync(`${path}.part`, path);
}

/** Each as the parts of its path. Links to folders are not followed, as they may loop. */
function pagesIn(site: string, parts: string[] = []): string[][] {
  const entries = readdirSync(join(site, ...parts), { withFileTypes: true });
  return entries
    .filter(({ name }) => !name.startsWith(".") && name !== "node_modules")
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .flatMap((entry) => {
      if (entry.isDirectory()) return pagesIn(site, [...parts, entry.name]);
      return /\.html?$/i.test(entry.name) && entry.name !== "404.html" ? [[...parts, entry.name]] : [];
    });
}

function passagesOf(html: string, parts: string[]): Passage[] {
  const page = readPage(html);
  if (!page) return [];
  const path = parts
    .map(encodeURIComponent)
    .join("/")
    .replace(/(^|\/)index\.html$/, "$1");
  return page.sections.map(({ anchor, heading, text }) => ({
    url: anchor ? `${path}#${encodeURIComponent(anchor)}` : path,
    title: page.title || parts.join("/"),
    heading,
    text,
  }));
}

function withScript(html: string, depth: number): string {
  if (/<script[^>]*kstem\/search\.js/.test(html)) return html;
  const tag = `<script src="${"../".repeat(depth)}${FOLDER}/search.js" defer></script>`;
  const end = [...html.matchAll(/<\/body\s*>/gi)].at(-1)?.index ?? html.length;
  return html.slice(0, end) + tag + html.slice(end);
}

function inShards(passages: Passage[]): Passage[][] {
  const shards: Passage[][] = [];
  let length = Infinity;
  for (const passage of passages) {
    length += passage.text.length + passage.url.length;
    if (length > SHARD_LENGTH) {
      shards.push([]);
      length = passage.text.length;
    }
    shards.at(-1)?.push(passage);
  }
  return shards;
}

/** The manifest is replaced last, and only then do the files of the one before it go. */
function publish(folder: string, files: Map<string, Uint8Array>, manifest: Manifest): void {
  mkdirSync(folder, { recursive: true });
  for (const [name, content] of files) writeAtomically(join(folder, name), content);
  writeAtomically(join(folder, MANIFEST), JSON.stringify(manifest));
  for (const name of readdirSync(folder)) {
    if (OWN_FILE.test(name) && !files.has(name) && name !== MANIFEST) rmSync(join(folder, name));
  }
}

export async function buildSite(site: string, options: SiteOptions): Promise<{ pages: number; sections: number }> {
  if (!statSync(site, { throwIfNoEntry: false })?.isDirectory()) throw new KstemError(`${site}: not a folder`);
  const folder = join(site, FOLDER);
  if (
    !existsSync(join(folder, "worker.js")) &&
    [MANIFEST, "search.js"].some((name) => existsSync(join(folder, name)))
  ) {
    throw new KstemError(`${folder}: holds a ${MANIFEST} or a search.js that is not kstem's; move it`);
  }
  const engine = packaged("kstem.wasm");
  const dictionary = options.dictionary ? readFileSync(options.dictionary) : packaged("korean.bin");
  const k = await loadFrom(engine, dictionary, options.settings);

  const index = newIndex(k);
  const passages: Passage[] = [];
  const read: { path: string; encoding: string; depth: number }[] = [];
  let pages = 0;
  for (const parts of pagesIn(site)) {
    const path = join(site, ...parts);
    try {
      const bytes = readFileSync(path);
      const encoding = encodingOf(bytes, path);
      const found = passagesOf(decode(bytes, encoding), parts);
      found.forEach((passage, number) => {
        const { title, heading, text } = passage;
        index.add({ id: passages.length, [number === 0 ? "title" : "page"]: title, heading, text });
        passages.push(passage);
      });
      pages += Number(found.length > 0);
      read.push({ path, encoding, depth: parts.length - 1 });
    } catch (error) {
      if (index.documentCount !== passages.length) throw new KstemError(`${path}: ${(error as Error).message}`);
      options.warn(`Left out ${(error as Error).message}`);
    }
  }
  if (pages === 0) throw new KstemError(`${site}: no HTML page with text; give the folder of the built site`);

  const files = new Map<string, Uint8Array>(["worker.js", "search.js"].map((name) => [name, packaged(`site/${name}`)]));
  const asset = (kind: string, content: Uint8Array): Asset => {
    const name = `${kind}-${createHash("sha256").update(content).digest("hex").slice(0, 12)}.bin`;
    files.set(name, content);
    return { name, bytes: content.length };
  };
  const json = (value: unknown) => gzipSync(JSON.stringify(value));
  let count = 0;
  const shards = inShards(passages).map((shard) => {
    count += shard.length;
    return { name: asset("passages", json(shard)).name, first: count - shard.length };
  });
  const saved: SavedIndex = { settings: options.settings, shards, index: index.toJSON() };
  publish(folder, files, {
    format: FORMAT,
    engine: asset("engine", gzipSync(engine)),
    dictionary: asset("dictionary", options.dictionary ? gzipSync(dictionary) : dictionary),
    index: asset("index", json(saved)),
  });

  for (const { path, encoding, depth } of options.inject ? read : []) {
    writeAtomically(path, encode(withScript(decode(readFileSync(path), encoding), depth), encoding));
  }
  return { pages, sections: passages.length };
}
