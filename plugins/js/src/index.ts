import { readBytes, type Source } from "./files.js";
import { loadFrom } from "./load.js";
import type { Settings, Stemmer } from "./stemmer.js";

export { withFlexSearch } from "./adapters/flexsearch.js";
export { withLunr } from "./adapters/lunr.js";
export { withMiniSearch } from "./adapters/minisearch.js";
export { type OramaTokenizer, oramaTokenizer } from "./adapters/orama.js";
export type { Kind, Mode, Token } from "./engine.js";
export { FingerprintError, KstemError } from "./errors.js";
export type { Highlight, Span } from "./highlight.js";
export type { List } from "./stemmer.js";
export type { Settings, Source, Stemmer };

export interface LoadOptions extends Settings {
  /** A file made by `kstem compile`, in place of the package's own. */
  dictionary?: Source;
  /** The package's `kstem.wasm`, where a bundler has not kept it beside the script. */
  wasm?: Source;
  /** Called with the number of bytes read so far. */
  onProgress?: (bytes: number) => void;
}

/** Reads the engine and the dictionary from beside this module, and gives a stemmer. Keep it: loading takes time. */
export async function load({ dictionary, wasm, onProgress, ...settings }: LoadOptions = {}): Promise<Stemmer> {
  let loaded = 0;
  const onChunk = (bytes: number) => {
    loaded += bytes;
    onProgress?.(loaded);
  };
  const files = await Promise.all([
    readBytes(wasm ?? new URL("./kstem.wasm", import.meta.url), { onChunk }),
    readBytes(dictionary ?? new URL("./korean.bin", import.meta.url), { onChunk }),
  ]);
  return loadFrom(...files, settings);
}
