import { KstemError } from "./errors.js";
import { type Bytes, gunzipped } from "./files.js";
import { unpacked } from "./packing.js";
import { type Settings, Stemmer, trapError } from "./stemmer.js";

async function instantiate(wasm: Bytes): Promise<WebAssembly.WebAssemblyInstantiatedSource> {
  try {
    return await WebAssembly.instantiate(await gunzipped(wasm));
  } catch (cause) {
    throw new KstemError(`kstem's WebAssembly module could not be started: ${(cause as Error).message}`, { cause });
  }
}

export async function loadFrom(wasm: Bytes, dictionary: Bytes, settings: Settings): Promise<Stemmer> {
  const [instantiated, file] = await Promise.all([instantiate(wasm), gunzipped(dictionary).then(unpacked)]);
  try {
    return new Stemmer(instantiated, file, settings);
  } catch (cause) {
    throw cause instanceof WebAssembly.RuntimeError ? trapError(cause) : cause;
  }
}
