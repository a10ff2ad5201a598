#!/usr/bin/env node
import { readFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { KstemError } from "../errors.js";
import type { Settings } from "../stemmer.js";
import { buildSite } from "./build.js";
import { decode, encodingOf } from "./decoding.js";

const USAGE = `Usage: kstem site DIR [options]

Reads the built HTML under DIR, and writes a search index and a search box to DIR/kstem.

  --inject            add the script tag to every page
  --user-words FILE   words to keep whole, one on each line
  --stop-words FILE   terms to leave out
  --synonyms FILE     rules in Solr's format
  --dictionary FILE   a file made by "kstem compile --search-only", of the Python package`;

const LISTS = { "user-words": "userWords", "stop-words": "stopWords", synonyms: "synonyms" } as const;

function readList(path: string): string {
  const bytes = readFileSync(path);
  return decode(bytes, encodingOf(bytes, path));
}

async function main(): Promise<number> {
  const file = { type: "string" } as const;
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      help: { type: "boolean", short: "h" },
      inject: { type: "boolean" },
      "user-words": file,
      "stop-words": file,
      synonyms: file,
      dictionary: file,
    },
  });
  const [command, site, ...rest] = positionals;
  if (values.help || command !== "site" || !site || rest.length > 0) {
    (values.help ? console.log : console.error)(USAGE);
    return values.help ? 0 : 2;
  }
  const settings: Settings = {};
  for (const flag of Object.keys(LISTS) as (keyof typeof LISTS)[]) {
    if (values[flag]) settings[LISTS[flag]] = readList(values[flag]);
  }
  const inject = Boolean(values.inject);
  const options = { settings, dictionary: values.dictionary, inject, warn: console.error };
  const { pages, sections } = await buildSite(site, options).catch((error: Error) => {
    // The library names a wrong line by its list, as in stop_words:2.
    const fileOf = (list: string) => values[list.replace("_", "-") as keyof typeof LISTS] ?? list;
    error.message = error.message.replace(/^(user_words|stop_words|synonyms)(?=:)/, fileOf);
    throw error;
  });
  console.log(`Indexed ${sections} sections of ${pages} pages.`);
  console.log(
    inject
      ? "Every page now has the search box."
      : 'Add this to each page, with the path of your site in front, or run again with --inject:\n  <script src="/kstem/search.js" defer></script>',
  );
  return 0;
}

process.exitCode = await main().catch((error: NodeJS.ErrnoException) => {
  if (!(error instanceof KstemError || error.code)) throw error;
  console.error(`kstem: ${error.message}`);
  return 1;
});
