import { checkFingerprint } from "../errors.js";
import type { Stemmer } from "../stemmer.js";

export interface OramaTokenizer {
  language: string;
  normalizationCache: Map<string, string>;
  tokenize(text: string, language?: string, property?: string): string[];
}

const LANGUAGE = "kstem ";

/**
 * A tokenizer for Orama: `create({ schema, components: { tokenizer: oramaTokenizer(k) } })`.
 * Orama saves the tokenizer's language and sets it again on loading, so that carries the fingerprint.
 */
export function oramaTokenizer(k: Stemmer): OramaTokenizer {
  return {
    get language() {
      return LANGUAGE + k.fingerprint;
    },
    set language(saved: string) {
      checkFingerprint(saved.startsWith(LANGUAGE) ? saved.slice(LANGUAGE.length) : undefined, k.fingerprint);
    },
    normalizationCache: new Map(),
    tokenize(text, _language, property) {
      // A search names no property. Orama counts a repeated term as two documents, so each is given once.
      return [...new Set(property === undefined ? k.queryTerms(text) : k.indexTerms(text))];
    },
  };
}
