import { checkFingerprint } from "../errors.js";
import type { Stemmer } from "../stemmer.js";

interface Query {
  clauses: Clause[];
}

interface Clause {
  term: string;
  usePipeline: boolean;
  editDistance?: number;
}

interface Index {
  query(build: (query: Query) => void): unknown;
  toJSON(): object;
}

interface Builder {
  tokenizer: unknown;
  pipeline: { reset(): void };
  searchPipeline: { reset(): void };
}

interface Library {
  (configure: (builder: Builder) => void): Index;
  Index: { load(saved: object): Index; prototype: Index };
  Token: new (text: string, metadata: object) => object;
}

/**
 * Lunr with kstem's terms: `const lunr = withLunr(k, plainLunr)`.
 * Use the result as Lunr itself. What it saves carries the fingerprint, and `Index.load` checks it.
 */
export function withLunr<Lunr extends (configure: never) => object>(k: Stemmer, plainLunr: Lunr): Lunr {
  const lunr = plainLunr as unknown as Library;

  const tokenizer = (field: unknown, metadata: object): object[] =>
    [field ?? []].flat().flatMap((value) =>
      k.tokenize(String(value), "index").map(({ text, start, end, position }) => {
        return new lunr.Token(text, { ...metadata, position: [start, end - start], index: position });
      }),
    );

  // Each term of a word keeps the word's field, boost and presence. Wildcards and fuzzy words stay as typed.
  const stemmed = (clause: Clause): Clause[] =>
    clause.usePipeline && !clause.editDistance
      ? k.queryTerms(clause.term).map((term) => ({ ...clause, term, usePipeline: false }))
      : [clause];

  const adapted = (index: Index): Index =>
    Object.assign(index, {
      toJSON: () => ({ ...lunr.Index.prototype.toJSON.call(index), kstem: k.fingerprint }),
      query(build: (query: Query) => void) {
        let isEmpty = false;
        const results = lunr.Index.prototype.query.call(index, (query) => {
          build.call(query, query);
          const given = query.clauses;
          query.clauses = given.flatMap(stemmed);
          isEmpty = given.length > 0 && query.clauses.length === 0;
        });
        return isEmpty ? [] : results; // Lunr would answer a query without terms with every document
      },
    });

  const build = (configure: (builder: Builder) => void) =>
    adapted(
      lunr((builder) => {
        builder.pipeline.reset();
        builder.searchPipeline.reset();
        builder.tokenizer = tokenizer;
        configure.call(builder, builder);
      }),
    );

  class LoadingIndex extends (lunr.Index as unknown as new () => object) {
    static load(saved: { kstem?: string }) {
      checkFingerprint(saved.kstem, k.fingerprint);
      return adapted(lunr.Index.load(saved));
    }
  }
  return Object.assign(build, lunr, { Index: LoadingIndex }) as unknown as Lunr;
}
