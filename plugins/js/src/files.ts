import { KstemError } from "./errors.js";

export type Bytes = Uint8Array<ArrayBuffer>;

/** A URL, in Node also a path, or the file's bytes. */
export type Source = string | URL | ArrayBuffer | ArrayBufferView;

interface Reading {
  cache?: RequestCache;
  onChunk?: (bytes: number) => void;
}

const IS_NODE = Boolean(globalThis.process?.versions?.node);

/** The name is no literal, so that bundlers for the browser leave the import alone. */
function nodeModule(name: string) {
  const specifier = ["node", name].join(":");
  return import(/* @vite-ignore */ /* webpackIgnore: true */ specifier);
}

function isLocal(source: string | URL): boolean {
  return IS_NODE && !/^(https?|blob|data):/i.test(`${source}`);
}

async function download(source: string | URL, { cache = "default", onChunk }: Reading): Promise<Bytes> {
  const response = await fetch(source, { cache });
  if (!response.ok || !response.body) throw new Error(`the server answered ${response.status}`);
  const counter = new TransformStream<Bytes, Bytes>({
    transform(chunk, output) {
      onChunk?.(chunk.length);
      output.enqueue(chunk);
    },
  });
  return new Uint8Array(await new Response(response.body.pipeThrough(counter)).arrayBuffer());
}

export async function readBytes(source: Source, reading: Reading = {}): Promise<Bytes> {
  if (source instanceof ArrayBuffer) return new Uint8Array(source);
  if (ArrayBuffer.isView(source)) {
    return new Uint8Array(source.buffer as ArrayBuffer, source.byteOffset, source.byteLength);
  }
  try {
    if (!isLocal(source)) return await download(source, reading);
    const { readFile } = await nodeModule("fs/promises");
    const bytes: Bytes = await readFile(`${source}`.startsWith("file:") ? new URL(source) : source);
    reading.onChunk?.(bytes.length);
    return bytes;
  } catch (cause) {
    throw new KstemError(`${source} could not be read: ${(cause as Error).message}`, { cause });
  }
}

/** Our files come gzipped, since static hosts compress only the types that they know. */
export async function gunzipped(bytes: Bytes): Promise<Bytes> {
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;
  try {
    // Node takes longer to start its web streams than to inflate the dictionary.
    if (IS_NODE) return (await nodeModule("zlib")).gunzipSync(bytes, { chunkSize: 1 << 23 });
    const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
    return new Uint8Array(await new Response(stream).arrayBuffer());
  } catch (cause) {
    throw new KstemError("A file is truncated or damaged: it cannot be decompressed.", { cause });
  }
}

export async function readJson<Value>(bytes: Bytes): Promise<Value> {
  return JSON.parse(new TextDecoder().decode(await gunzipped(bytes)));
}
