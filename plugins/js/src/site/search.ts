/** Answers what has been typed so far. */

import type MiniSearch from "minisearch";
import type { Query, SearchResult } from "minisearch";
import { mergeSpans, type Span } from "../highlight.js";
import type { Stemmer } from "../stemmer.js";
import { beforeLastSyllable, keystrokes } from "./keystrokes.js";

export interface Found {
  /** The text that gave the results: what was typed, or that less a half-typed particle or ending. */
  query: string;
  results: SearchResult[];
}

/** A text in pieces, of which every second one is marked. */
export type Marked = string[];

const LONGEST_QUERY = 200;
const LONGEST_PREFIX = 12;
const SNIPPET_LENGTH = 110;
const SNIPPET_LEAD = 25;
const RANKING = {
  boost: { title: 2, page: 0.5, heading: 3 },
  tokenize: (term: string) => [term],
  // A word of the page's title narrows a search, but does not alone find each of its sections.
  filter: ({ match }: SearchResult) => Object.values(match).some((fields) => fields.some((field) => field !== "page")),
};

/** The last word may be unfinished from any place on: 정보검새 is 정보 and the start of 검색. */
function completions(k: Stemmer, query: string): Query[] {
  const lastWord = /\S*$/.exec(query)?.[0] ?? "";
  const start = query.length - lastWord.length;
  const found: Query[] = [];
  for (let at = Math.max(start, query.length - LONGEST_PREFIX); at < query.length; at++) {
    const head = k.tokenize(query.slice(0, at), "query");
    const endsInWholeTerm = head.some(({ end, kind }) => end === at && kind !== "predicate");
    const followsSign = /[\p{P}\p{S}]/u.test(query.charAt(at - 1));
    const splitsLatin = /^[a-z\d]{2}/i.test(query.slice(at - 1));
    if (at === start || ((endsInWholeTerm || followsSign) && !splitsLatin)) {
      const prefix = { queries: [query.slice(at).toLowerCase()], prefix: true };
      found.push({ combineWith: "AND", queries: [...head.map(({ text }) => text), prefix] });
    }
  }
  return found;
}

/** Sections that hold every term come first, and then those that an unfinished word may yet find. */
export function search(k: Stemmer, index: MiniSearch, typed: string): Found {
  const query = typed.normalize("NFC").slice(0, LONGEST_QUERY);
  const whole = (text: string) => index.search({ combineWith: "AND", queries: k.queryTerms(text) }, RANKING);
  const results = whole(query);
  const seen = new Set(results.map(({ id }) => id));
  const unfinished = index.search({ combineWith: "OR", queries: completions(k, query) }, RANKING);
  const all = results.concat(unfinished.filter(({ id }) => !seen.has(id)));
  if (all.length > 0) return { query, results: all };
  for (const shorter of beforeLastSyllable(query)) {
    const earlier = shorter.endsWith(" ") ? [] : whole(shorter);
    if (earlier.length > 0) return { query: shorter, results: earlier };
  }
  return { query, results: [] };
}

function spansOf(k: Stemmer, text: string, { terms }: SearchResult): Span[] {
  const wanted = new Set(terms);
  return mergeSpans(k.tokenize(text, "index").filter((token) => wanted.has(keystrokes(token.text))));
}

function pieces(text: string, spans: Span[], start: number, end: number): Marked {
  const inside = spans.filter((span) => span[1] > start && span[0] < end);
  const cuts = [start, ...inside.flat().map((at) => Math.min(Math.max(at, start), end)), end];
  return cuts.slice(1).map((cut, number) => text.slice(cuts[number], cut));
}

export function marked(k: Stemmer, text: string, result: SearchResult): Marked {
  return pieces(text, spansOf(k, text, result), 0, text.length);
}

/** The stretch with the most different matches, cut at spaces where there are any. */
export function snippet(k: Stemmer, text: string, result: SearchResult): Marked {
  const spans = spansOf(k, text, result);
  let [first, most] = [0, 0];
  spans.forEach(([from], number) => {
    const near = spans.slice(number, number + 8).filter((span) => span[1] <= from + SNIPPET_LENGTH - SNIPPET_LEAD);
    const different = new Set(near.map((span) => text.slice(...span))).size;
    if (different > most) [first, most] = [from, different];
  });
  const lead = text.indexOf(" ", first - SNIPPET_LEAD) + 1;
  const start = first <= SNIPPET_LEAD ? 0 : lead > 0 && lead <= first ? lead : first;
  const limit = start + SNIPPET_LENGTH;
  const space = text.lastIndexOf(" ", limit);
  const splitsPair = /[\udc00-\udfff]/.test(text.charAt(limit));
  const end = limit >= text.length ? text.length : space > limit - SNIPPET_LEAD ? space : limit + Number(splitsPair);
  const parts = pieces(text, spans, start, end);
  if (start > 0) parts[0] = `… ${parts[0]}`;
  if (end < text.length) parts[parts.length - 1] += " …";
  return parts;
}
