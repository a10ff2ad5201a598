import { load, type Stemmer, type Token } from "../src/index.js";

const MOST_SHOWN = 500;
const PAUSE = 250; // milliseconds after the last key, before a list is loaded
const byId = (id: string) => document.getElementById(id) as HTMLInputElement;

function item(text: string, className: string, title = ""): HTMLLIElement {
  return Object.assign(document.createElement("li"), { textContent: text, className, title });
}

function showTokens(id: string, tokens: Token[], stateOf: (token: Token) => string): void {
  const items = tokens
    .slice(0, MOST_SHOWN)
    .map((token) => item(token.text, `${token.kind} ${stateOf(token)}`, token.kind));
  if (tokens.length > MOST_SHOWN) items.push(item(`and ${tokens.length - MOST_SHOWN} more`, ""));
  byId(id).replaceChildren(...items);
}

function reason(needed: Token, query: string, indexed: Token[], text: string): HTMLLIElement {
  const typed = query.slice(needed.start, needed.end);
  const subject = typed === needed.text ? `“${typed}”` : `“${typed}” asks for ${needed.text}, which`;
  const found = indexed.find((token) => token.text === needed.text);
  if (found) {
    const role = found.kind === "addition" ? "an addition for" : "a term of";
    return item(`${subject} is ${role} “${text.slice(found.start, found.end)}”.`, "");
  }
  const at = text.indexOf(typed);
  const over = indexed.filter(({ start, end }) => at >= 0 && start < at + typed.length && end > at);
  const hint =
    over.length > 0
      ? ` The text has those letters, but gives ${over.map((token) => token.text).join(", ")} there.`
      : "";
  return item(`${subject} is not among the index terms.${hint}`, "missing");
}

function show(k: Stemmer): void {
  const [text, query] = [byId("text").value, byId("query").value];
  const [indexed, required] = [k.tokenize(text, "index"), k.tokenize(query, "query")];
  const [held, wanted] = [indexed, required].map((tokens) => new Set(tokens.map((token) => token.text)));
  const matches = required.length > 0 && required.every((token) => held?.has(token.text));

  const failure = required.length > 0 ? "The query does not match" : "The query has no terms, so it matches nothing";
  byId("verdict").textContent = matches ? "The query matches" : failure;
  byId("verdict").className = matches ? "found" : "missing";
  byId("marked").innerHTML = k.highlight(text, query).html; // which escapes the text
  byId("reasons").replaceChildren(...required.slice(0, MOST_SHOWN).map((token) => reason(token, query, indexed, text)));
  showTokens("terms", k.tokenize(text), () => "");
  showTokens("index", indexed, (token) => (wanted?.has(token.text) ? "found" : ""));
  showTokens("required", required, (token) => (held?.has(token.text) ? "found" : "missing"));
  byId("results").hidden = false;
}

let current: Stemmer | undefined;

/** A list with a wrong line leaves the last good one in use. */
async function reload(): Promise<void> {
  const userWords = byId("words").value;
  const onProgress = (bytes: number) => {
    if (!current) byId("state").textContent = `Loading the dictionary… ${(bytes / 1e6).toFixed(1)} MB`;
  };
  const loaded = await load({ userWords, onProgress }).catch((error: Error) => error);
  if (userWords !== byId("words").value) return;
  byId("progress").hidden = true;
  byId("state").textContent = loaded instanceof Error ? loaded.message : "";
  byId("state").className = loaded instanceof Error ? "missing" : "";
  if (loaded instanceof Error) return;
  current = loaded;
  show(current);
}

let timer: ReturnType<typeof setTimeout> | undefined;
byId("text").oninput = byId("query").oninput = () => current && show(current);
byId("words").oninput = () => {
  clearTimeout(timer);
  timer = setTimeout(reload, PAUSE);
};
document.forms[0]?.addEventListener("submit", (event) => event.preventDefault());
await reload();
