/** One instance of the WebAssembly module. glue.c is the other half. */

import { KstemError } from "./errors.js";

export const MODES = ["terms", "index", "query"] as const;
const KINDS = ["noun", "predicate", "adverb", "foreign", "number", "other", "compound", "bigram", "addition"] as const;

export type Mode = (typeof MODES)[number];
export type Kind = (typeof KINDS)[number];

/** A term, and where it came from: `text.slice(start, end)`. */
export interface Token {
  text: string;
  start: number;
  end: number;
  /** Counts from 0. A compound, a bigram or an addition shares the position of the token before it. */
  position: number;
  kind: Kind;
}

/** An option of the C library, by its name there. */
export type Option = [name: string, value: string];

interface Exports {
  memory: WebAssembly.Memory;
  _initialize(): void;
  reallocate(address: number, size: number): number;
  error_message(): number;
  fingerprint(): number;
  warning(): number;
  add_option(name: number, value: number, length: number): void;
  open_dictionary_bytes(address: number, size: number): number;
  start_text(address: number, length: number, mode: number): void;
  has_stretch(): number;
  next_stretch(wantsPlaces: boolean): number;
}

const MOST_BYTES_PER_UNIT = 3;
const encoder = new TextEncoder(); // which writes a lone surrogate as U+FFFD, so that offsets stay true
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

export class Engine {
  readonly fingerprint: string;
  /** Which rows of the lists were skipped, if any. */
  readonly warning: string;
  #wasm: Exports;
  #dictionary: [address: number, size: number];
  #input = 0;
  #inputSize = 0;

  constructor(instance: WebAssembly.Instance, dictionary: Uint8Array, options: readonly Option[]) {
    this.#wasm = instance.exports as unknown as Exports;
    if (!this.#wasm.open_dictionary_bytes) throw new KstemError("This WebAssembly module is not kstem's.");
    this.#wasm._initialize();
    for (const [name, value] of options) {
      this.#wasm.add_option(this.#copy(encoder.encode(`${name}\0`))[0], ...this.#copy(encoder.encode(value)));
    }
    this.#dictionary = this.#copy(dictionary);
    if (!this.#wasm.open_dictionary_bytes(...this.#dictionary)) throw this.#error();
    this.fingerprint = this.#string(this.#wasm.fingerprint());
    this.warning = this.#string(this.#wasm.warning());
  }

  /** The bytes outlast a trap, so another instance can be made from them. */
  get dictionary(): Uint8Array {
    return this.#bytes(...this.#dictionary);
  }

  terms(text: string, mode: Mode): string[] {
    let terms: string[] = [];
    for (this.#start(text, mode); this.#wasm.has_stretch(); ) {
      const more = this.#termsOf(this.#next(false));
      if (terms.length === 0) terms = more;
      else for (const term of more) terms.push(term);
    }
    return terms;
  }

  tokenize(text: string, mode: Mode): Token[] {
    const tokens: Token[] = [];
    for (this.#start(text, mode); this.#wasm.has_stretch(); ) {
      const stretch = this.#next(true);
      const places = new DataView(this.#wasm.memory.buffer, stretch.getUint32(8, true));
      this.#termsOf(stretch).forEach((term, number) => {
        const field = (at: number) => places.getUint32(16 * number + 4 * at, true);
        tokens.push({ text: term, start: field(0), end: field(1), position: field(2), kind: KINDS[field(3)] as Kind });
      });
    }
    return tokens;
  }

  #start(text: string, mode: Mode): void {
    if (text.length * MOST_BYTES_PER_UNIT > this.#inputSize) {
      this.#inputSize = Math.max(text.length * MOST_BYTES_PER_UNIT, 2 * this.#inputSize);
      this.#input = this.#wasm.reallocate(this.#input, this.#inputSize) >>> 0;
    }
    const { written } = encoder.encodeInto(text, this.#bytes(this.#input, this.#inputSize));
    this.#wasm.start_text(this.#input, written, MODES.indexOf(mode));
  }

  #next(wantsPlaces: boolean): DataView {
    const address = this.#wasm.next_stretch(wantsPlaces);
    if (!address) throw this.#error();
    return new DataView(this.#wasm.memory.buffer, address);
  }

  #termsOf(stretch: DataView): string[] {
    const length = stretch.getUint32(4, true);
    return length ? decoder.decode(this.#bytes(stretch.getUint32(0, true), length - 1)).split("\0") : [];
  }

  /** A view lasts only until the memory next grows. */
  #bytes(address: number, size?: number): Uint8Array {
    return new Uint8Array(this.#wasm.memory.buffer, address, size);
  }

  #copy(bytes: Uint8Array): [address: number, size: number] {
    const address = this.#wasm.reallocate(0, bytes.length) >>> 0;
    this.#bytes(address, bytes.length).set(bytes);
    return [address, bytes.length];
  }

  #string(address: number): string {
    const bytes = this.#bytes(address >>> 0);
    return decoder.decode(bytes.subarray(0, bytes.indexOf(0)));
  }

  #error(): KstemError {
    return new KstemError(this.#string(this.#wasm.error_message()));
  }
}
