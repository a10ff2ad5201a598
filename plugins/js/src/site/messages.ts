/** What the search box and its worker say to each other. */

import type { Marked } from "./search.js";

export interface Request {
  query: string;
  limit: number;
}

export interface Hit {
  url: string;
  title: Marked;
  heading: Marked;
  snippet: Marked;
}

export interface Answer {
  type: "answer";
  request: Request;
  /** The text that gave the hits, which may be shorter than the request's. */
  query: string;
  total: number;
  hits: Hit[];
}

export type Reply =
  Answer | { type: "progress"; share: number } | { type: "ready" } | { type: "failure"; message: string };
