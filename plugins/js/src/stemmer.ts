import { Engine, type Kind, MODES, type Mode, type Option, type Token } from "./engine.js";
import { KstemError } from "./errors.js";
import { type Highlight, markHtml, mergeSpans } from "./highlight.js";

/** The text of a list, or its lines. A line may be given as its cells. It is never a path. */
export type List = string | Iterable<string | readonly string[]>;

/** What decides the tokens, beside the dictionary. */
export interface Settings {
  /** Words to keep whole, one on each line. */
  userWords?: List;
  /** Terms to leave out. */
  stopWords?: List;
  /** Rules in Solr's format, for `indexTerms`. */
  synonyms?: List;
  /** Give a compound noun as its parts (the default), whole, or both. */
  compounds?: "parts" | "whole" | "both";
  /** Give verbs, adjectives and adverbs as terms too. The default is true. */
  predicates?: boolean;
  /** Add syllable pairs, marked with a leading underscore. */
  bigrams?: boolean;
  /** Give a word's other spellings the terms of its standard one. The default is true. */
  spellings?: boolean;
  /** 1 for the terms of kstem 0.1. */
  conventions?: 1 | 2;
}

const OPTION_NAMES: Record<keyof Settings, string> = {
  userWords: "user_words",
  stopWords: "stop_words",
  synonyms: "synonyms",
  compounds: "compounds",
  predicates: "predicates",
  bigrams: "bigrams",
  spellings: "spellings",
  conventions: "conventions",
};
const STACKED: readonly Kind[] = ["compound", "bigram", "addition"];
// The tokens of a longer text could exhaust the JavaScript heap, which nothing can catch.
const LONGEST_TEXT = 10_000_000;

function libraryOptions(settings: Settings): Option[] {
  return Object.entries(settings).flatMap(([name, value]: [string, unknown]): Option[] => {
    if (!Object.hasOwn(OPTION_NAMES, name)) {
      throw new KstemError(`There is no option ${name}; there are ${Object.keys(OPTION_NAMES).join(", ")}.`);
    }
    if (value === undefined || value === null) return [];
    const lines = typeof value !== "object" ? [value] : Symbol.iterator in value ? [...(value as unknown[])] : [{}];
    const rows = lines.map((line) => [line].flat());
    if (rows.some((cells) => cells.some((cell) => typeof cell === "object")) || ArrayBuffer.isView(value)) {
      throw new KstemError(`${name} must be a text or an array of lines.`);
    }
    return [[OPTION_NAMES[name as keyof Settings], rows.map((cells) => cells.join("\t")).join("\n")]];
  });
}

/** Korean text to search terms. `load` makes one. */
export class Stemmer {
  /** Changes whenever the terms could: with the dictionary, the lists or the options. */
  readonly fingerprint: string;
  #module: WebAssembly.Module;
  #options: Option[];
  #engine: Engine;
  #hasTrapped = false;

  /** @internal */
  constructor(wasm: WebAssembly.WebAssemblyInstantiatedSource, dictionary: Uint8Array, settings: Settings) {
    this.#module = wasm.module;
    this.#options = libraryOptions(settings);
    this.#engine = new Engine(wasm.instance, dictionary, this.#options);
    this.fingerprint = this.#engine.fingerprint;
    if (this.#engine.warning) console.warn(`kstem: ${this.#engine.warning}`);
  }

  /** One reading, in words that a person would recognise: for ranking, and for phrases. */
  terms = (text: string): string[] => this.#run(text, (engine) => engine.terms(text, "terms"));

  /** For a document: its terms, and whatever else a searcher might type for them. */
  indexTerms = (text: string): string[] => this.#run(text, (engine) => engine.terms(text, "index"));

  /** For a query: what a document's `indexTerms` must hold for it to match. */
  queryTerms = (text: string): string[] => this.#run(text, (engine) => engine.terms(text, "query"));

  /** What `terms`, `indexTerms` or `queryTerms` gives, each with its place in `text`. */
  tokenize = (text: string, mode: Mode = "terms"): Token[] => {
    if (!MODES.includes(mode)) throw new KstemError(`mode is terms, index or query, not ${String(mode)}`);
    return this.#run(text, (engine) => engine.tokenize(text, mode));
  };

  /** Finds the query's words in `text`, whatever their particles and endings. */
  highlight = (text: string, query: string): Highlight => {
    const extras = this.tokenize(query).filter(({ kind }) => STACKED.includes(kind));
    const wanted = new Set([...this.queryTerms(query), ...extras.map((token) => token.text)]);
    const spans = mergeSpans(this.tokenize(text, "index").filter((token) => wanted.has(token.text)));
    return { spans, html: markHtml(text, spans) };
  };

  /** A call that throws may leave the module's memory in any state, so the next one starts afresh. */
  #run<Result>(text: string, call: (engine: Engine) => Result): Result {
    if (typeof text !== "string")
      throw new TypeError(`kstem takes a string, not ${text === null ? null : typeof text}`);
    if (text.length > LONGEST_TEXT) {
      throw new KstemError(`The text has ${text.length} characters; give it in parts of at most ${LONGEST_TEXT}.`);
    }
    try {
      if (this.#hasTrapped) {
        this.#engine = new Engine(new WebAssembly.Instance(this.#module), this.#engine.dictionary, this.#options);
        this.#hasTrapped = false;
      }
      return call(this.#engine);
    } catch (cause) {
      this.#hasTrapped = true;
      throw cause instanceof KstemError ? cause : trapError(cause);
    }
  }
}

/** @internal */
export function trapError(cause: unknown): KstemError {
  return new KstemError("kstem ran out of memory, or its dictionary is damaged.", { cause });
}
