import { checkFingerprint } from "../errors.js";
import type { Stemmer } from "../stemmer.js";

interface Options {
  searchOptions?: object;
}

interface Library {
  new (options: Options): { toJSON(): object };
  loadJS(saved: object, options: Options): object;
  loadJSAsync(saved: object, options: Options): Promise<object>;
}

/**
 * MiniSearch with kstem's terms: `const Search = withMiniSearch(k, MiniSearch)`.
 * Use the result as MiniSearch itself. What it saves carries the fingerprint, and loading checks it.
 */
export function withMiniSearch<Class extends new (options: never) => object>(k: Stemmer, MiniSearch: Class): Class {
  const Base = MiniSearch as unknown as Library;
  const completed = (options: Options) => ({
    tokenize: (text: string) => k.indexTerms(text),
    processTerm: (term: string) => term,
    ...options,
    searchOptions: { tokenize: (query: string) => k.queryTerms(query), ...options.searchOptions },
  });

  // MiniSearch's loaders make an instance of MiniSearch itself, whichever class they are called on.
  class Search extends Base {
    constructor(options: Options) {
      super(completed(options));
    }

    override toJSON() {
      return { ...super.toJSON(), kstem: k.fingerprint };
    }

    static override loadJS(saved: { kstem?: string }, options: Options) {
      checkFingerprint(saved.kstem, k.fingerprint);
      return Object.setPrototypeOf(Base.loadJS(saved, completed(options)), Search.prototype);
    }

    static override async loadJSAsync(saved: { kstem?: string }, options: Options) {
      checkFingerprint(saved.kstem, k.fingerprint);
      return Object.setPrototypeOf(await Base.loadJSAsync(saved, completed(options)), Search.prototype);
    }
  }
  return Search as unknown as Class;
}
