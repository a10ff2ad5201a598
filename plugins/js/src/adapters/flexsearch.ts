import { checkFingerprint } from "../errors.js";
import type { Stemmer } from "../stemmer.js";

type Save = (key: string, data: string) => unknown;

interface Index {
  search(...given: unknown[]): unknown;
  export(save: Save, ...progress: unknown[]): unknown;
  import(key: string, data: string): unknown;
}

const KEY = "kstem";

/**
 * FlexSearch's `Index` or `Document` with kstem's terms: `const Search = withFlexSearch(k, Index)`.
 * `export` gives one more key, which carries the fingerprint, and `import` checks it.
 */
export function withFlexSearch<Class extends new (options: never) => object>(k: Stemmer, FlexSearch: Class): Class {
  // FlexSearch's constructors refuse subclasses, so this one wraps the methods of an instance.
  function Search(options: object = {}): Index {
    let isSearching = false; // documents and queries go through the one encoder
    let hasImported = false;
    let fingerprint: string | undefined;
    const encode = (text: unknown) => [...new Set(isSearching ? k.queryTerms(`${text}`) : k.indexTerms(`${text}`))];
    const index = new (FlexSearch as unknown as new (options: object) => Index)({ ...options, encode });
    const plain: Index = Object.getPrototypeOf(index);

    index.search = (...given) => {
      if (hasImported) checkFingerprint(fingerprint, k.fingerprint);
      const wasSearching = isSearching;
      isSearching = true;
      try {
        return plain.search.apply(index, given);
      } finally {
        isSearching = wasSearching;
      }
    };
    index.export = (save, ...progress) => {
      const rest = () => plain.export.call(index, save, ...progress);
      if (progress.length > 0) return rest(); // FlexSearch calls itself for each further key
      const saving = save(KEY, JSON.stringify(k.fingerprint));
      return saving instanceof Promise ? saving.then(rest) : rest();
    };
    index.import = (key, data) => {
      hasImported = true;
      if (key !== KEY) return plain.import.call(index, key, data);
      fingerprint = JSON.parse(data);
      return checkFingerprint(fingerprint, k.fingerprint);
    };
    return index;
  }
  return Search as unknown as Class;
}
