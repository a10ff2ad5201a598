import { create } from "@orama/orama";
import { Document, Index } from "flexsearch";
import { load, oramaTokenizer, type Token, withFlexSearch, withLunr, withMiniSearch } from "kstem";
import plainLunr from "lunr";
import MiniSearch from "minisearch";

const k = await load({ userWords: ["즈믈란"], compounds: "both" });
export const tokens: Token[] = k.tokenize("학교", "index");
// @ts-expect-error: there is no such mode
k.tokenize("학교", "all");

new (withMiniSearch(k, MiniSearch))<{ text: string }>({ fields: ["text"] }).add({ text: "학교" });
withLunr(k, plainLunr)((builder) => builder.field("text")).search("학교");
create({ schema: { text: "string" }, components: { tokenizer: oramaTokenizer(k) } });
new (withFlexSearch(k, Index))().add(1, "학교");
new (withFlexSearch(k, Document))({ document: { index: ["text"] } }).search("학교");
