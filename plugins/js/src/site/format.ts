/** What `kstem site` writes, and the search box reads. */

import MiniSearch, { type AsPlainObject, type Options } from "minisearch";
import { withMiniSearch } from "../adapters/minisearch.js";
import { KstemError } from "../errors.js";
import type { Settings, Stemmer } from "../stemmer.js";
import { keystrokes } from "./keystrokes.js";

export const FORMAT = 1;
export const MANIFEST = "manifest.json";

/** A file whose name holds a hash of its content, so that no cache serves an old one. */
export interface Asset {
  name: string;
  bytes: number;
}

export interface Manifest {
  format: number;
  engine: Asset;
  dictionary: Asset;
  index: Asset;
}

/** A section, as a result shows it. `url` is relative to the site's root. */
export interface Passage {
  url: string;
  title: string;
  heading: string;
  text: string;
}

export interface SavedIndex {
  settings: Settings;
  /** Files of passages, each with the number of its first. Only those of shown results are fetched. */
  shards: { name: string; first: number }[];
  index: AsPlainObject;
}

export function checkFormat({ format }: Manifest): void {
  if (format !== FORMAT) throw new KstemError(`The site's index has format ${format}, not ${FORMAT}. Reload the page.`);
}

// A page's title is the `title` of its first section, and the `page` of the others.
const OPTIONS: Options = { fields: ["title", "page", "heading", "text"], processTerm: keystrokes };

export function newIndex(k: Stemmer): MiniSearch {
  return new (withMiniSearch(k, MiniSearch))(OPTIONS);
}

export function openIndex(k: Stemmer, saved: SavedIndex): MiniSearch {
  return withMiniSearch(k, MiniSearch).loadJS(saved.index, OPTIONS);
}
