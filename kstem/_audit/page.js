"use strict";
// Corpus text reaches the page as text nodes only: nothing here parses a string as HTML.

const PAGE_SIZE = 50;
const CLASS_EXAMPLES = {
  P1: ["전문·가", "가 as a suffix, or as a particle"],
  P2: ["대학생·선 / 대학·생선", "two nouns either way"],
  P3: ["고양이·랑 / 고양·이랑", "a suffix, or a particle"],
  P4: ["대·학생 / 대학·생", "대 as a prefix, or 생 as a suffix"],
  "noun-particle": ["고양이 / 고양·이", "a cat, or Goyang as a subject"],
  "noun-verb": ["가면", "a mask, or a form of 가다"],
};
const ORDERS = {
  rank: (a, b) => a.rank - b.rank,
  count: (a, b) => b.count - a.count,
  doubt: (a, b) => (b.doubt ?? 0) - (a.doubt ?? 0),
  word: (a, b) => (a.word < b.word ? -1 : 1),
};
const FILTERS = {
  all: () => true,
  stays: (item) => item.stays_ambiguous,
  row: (item) => item.reason?.includes("LD row"),
  open: (item) => !choices.has(item.word),
  chosen: (item) => choiceOf(item) !== undefined,
};
const LISTS = { ambiguous: "Ambiguous words", candidates: "Unknown nouns", compounds: "Compounds" };
const FILES = {
  ld: { title: "LD file", name: "kstem-ld.tsv", option: "--ld", header: "ld_header", rows: ldRows },
  words: { title: "dictionary", name: "kstem-words.tsv", option: "--user-words", header: "words_header", rows: wordRows },
};

const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const lattices = byId("lattices").content.children;
const controls = byId("controls").elements;
const items = Object.keys(LISTS).flatMap((list) => data[list].map((item) => Object.assign(item, { list })));
const storagePrefix = `kstem audit ${document.body.dataset.report} `;
// A word has one choice, whichever lists it is in: { list, pick, cut }. `pick` is the index of a
// reading, or 0 for an accepted unknown noun. `cut` holds the places at which the reader cut it.
const choices = new Map();
const unsaved = new Set();
const downloaded = new Map(); // the text of each file, as it was downloaded
const shownRows = new Map();
let matches = [];

// Storage has a key for each word, so that two tabs never write over each other's choices.

function choiceOf(item) {
  const choice = choices.get(item.word);
  return choice?.list === item.list ? choice : undefined;
}

function loadChoices() {
  try {
    for (const { word } of items) {
      if (unsaved.has(word)) continue;
      const choice = JSON.parse(localStorage.getItem(storagePrefix + word));
      if (choice) choices.set(word, choice);
      else choices.delete(word);
    }
  } catch {
    byId("unsaved").hidden = false;
  }
  showChoices();
}

function choose(item, { pick, cut } = {}) {
  const { word, list } = item;
  if (pick === undefined && cut === undefined) choices.delete(word);
  else choices.set(word, { list, pick, cut });
  try {
    if (choices.has(word)) localStorage.setItem(storagePrefix + word, JSON.stringify(choices.get(word)));
    else localStorage.removeItem(storagePrefix + word);
    unsaved.delete(word);
  } catch {
    unsaved.add(word);
  }
  byId("unsaved").hidden = !unsaved.size;
  showChoices();
}

function showChoices() {
  shownRows.forEach((row, item) => showChoice(item, row));
  showDownloads();
}

function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children.filter(Boolean));
  return node;
}

const span = (className, ...children) => element("span", { className }, ...children);
const korean = (tag, text, className = "") => element(tag, { lang: "ko", className }, text);
const number = (value) => Math.round(value).toLocaleString("en");
const plural = (count, noun) => `${number(count)} ${noun}${count === 1 ? "" : "s"}`;
const percent = (share) => `${(100 * share).toFixed(1)}%`;
const termsOf = ({ terms = [] }) => terms.join(" ") || "no term";
const amount = (damage) => (damage && damage < 10 ? damage.toFixed(1) : number(damage));

// Charts

function bar(share) {
  const fill = span("");
  fill.style.width = percent(share);
  return span("bar", fill);
}

function drawCharts() {
  const { words, ...parts } = data.totals;
  for (const [name, count] of Object.entries(parts)) {
    const share = count / (words || 1);
    const cells = [span("", name.replace("_", " ")), bar(share), span("number", percent(share))];
    byId("totals").append(element("div", { title: plural(count, "word") }, ...cells));
  }
  const most = Math.max(...Object.values(data.classes).map(({ damage }) => damage)) || 1;
  for (const [name, { words, damage }] of Object.entries(data.classes)) {
    const title = `${plural(words, "word")}: ${data.meanings[name]}`;
    const onclick = () => {
      controls.view.value = "ambiguous";
      controls.kind.value = controls.kind.value === name ? "" : name;
      refresh();
    };
    const cells = [span("", name), bar(damage / most), span("number", amount(damage))];
    byId("classes").append(element("button", { value: name, title, onclick }, ...cells));
    const [example, gloss] = CLASS_EXAMPLES[name];
    const meaning = element("dd", {}, `: ${data.meanings[name]}`, span("", korean("span", example), ` (${gloss})`));
    byId("key").append(element("div", {}, element("dt", {}, name), meaning));
    controls.kind.append(new Option(`${name} (${number(words)})`, name));
  }
  for (const [tag, name] of Object.entries(data.tags)) {
    byId("tags").append(element("div", {}, element("dt", {}, tag), element("dd", {}, `: ${name}`)));
  }
}

// What a choice does to searches. The engine has worked it out, with that choice alone.

function outcomeLines(item, outcome) {
  if (!outcome) return [span("loss", "This cut was not tried in advance. kstem diff will show what it changes.")];
  const { gains, losses, query } = outcome;
  const list = (words) => korean("b", words.join(", "));
  const quoted = (terms) => korean("b", termsOf({ terms }));
  const lines = [
    gains && span("gain", "Will be found by ", list(gains)),
    losses && span("loss", "No longer found by ", list(losses)),
    query &&
      span("loss query", `A search for ${item.word} will look for `, quoted(query), ", not ", quoted(data.outcomes[item.word].query)),
  ].filter(Boolean);
  return lines.length ? lines : [span("", "No search changes.")];
}

// A noun's parts

const isDivisible = (item) => data.splits && item.kind !== "word";
const cutAt = (word, cut) => [0, ...cut].map((start, n) => word.slice(start, cut[n]));

// Where the word is cut until the reader cuts it. A dictionary's entry is whole.
function plainCut(item) {
  const { cut, readings } = data.outcomes[item.word];
  return item.tag ? [] : (readings[choiceOf(item)?.pick]?.cut ?? cut);
}

const cutOf = (item) => choiceOf(item)?.cut ?? plainCut(item);

function cutter(item) {
  const toggle = (place) => {
    const places = new Set(cutOf(item));
    if (!places.delete(place)) places.add(place);
    const cut = [...places].sort((a, b) => a - b);
    choose(item, { pick: choiceOf(item)?.pick, cut: String(cut) === String(plainCut(item)) ? undefined : cut });
  };
  const cells = [...item.word].flatMap((syllable, place) => [
    place && element("button", { ariaLabel: `Cut after ${item.word.slice(0, place)}`, onclick: () => toggle(place) }),
    korean("span", syllable),
  ]);
  return element(
    "div",
    {},
    element("p", { className: "note" }, "Press between two syllables to cut or join them."),
    element("div", { className: "cutter" }, ...cells),
    element("p", { className: "note" }, element("output", { className: "outcome" })),
  );
}

function showParts(item, row) {
  const output = row.querySelector("output");
  if (!output) return;
  const cut = cutOf(item);
  row.querySelectorAll(".cutter button").forEach((button, n) => button.setAttribute("aria-pressed", cut.includes(n + 1)));
  output.replaceChildren();
  if (!choiceOf(item)?.cut) return;
  const outcome = data.outcomes[item.word][item.tag ? "entries" : "cuts"][cut];
  if (outcome) output.append(span("terms", "Its terms will be: ", korean("b", termsOf(outcome))));
  output.append(...outcomeLines(item, outcome));
}

// One word

function showChoice(item, row) {
  const choice = choiceOf(item);
  const elsewhere = !choice && choices.get(item.word);
  row.classList.toggle("chosen", Boolean(choice));
  const badge = row.querySelector(".mine");
  badge.hidden = !choices.has(item.word);
  if (elsewhere) badge.textContent = `chosen in ${LISTS[elsewhere.list]}`;
  else badge.textContent = choice?.cut || choice?.pick ? "changed" : item.readings ? "confirmed" : "accepted";
  row.querySelectorAll("input").forEach((input, index) => {
    input.checked = item.tag ? Boolean(choice) : !choice?.cut && index === choice?.pick;
  });
  showParts(item, row);
  const drawn = choice?.pick ?? 0;
  for (const part of row.querySelectorAll("[data-in]")) {
    part.classList.toggle("best", part.dataset.in.split(" ").includes(String(drawn)));
  }
  if (item.readings) row.querySelector("svg")?.setAttribute("aria-label", `${item.word}: ${item.readings[drawn].reading}`);
}

const morphemesOf = ({ reading }) => reading.split("+").map((morpheme) => morpheme.split("/"));
const inPlainWords = (option) => morphemesOf(option).map(([form, tag]) => `${form} (${data.tags[tag]})`).join(" + ");

function whyItWon({ reason, readings: [winner, ...rivals] }) {
  if (reason.startsWith("LD row")) return "A built-in LD row chose the winner, whatever the costs.";
  const lead = Math.min(...rivals.map(({ cost }) => cost)) - winner.cost;
  if (lead > 0) return `The winner has the lowest cost, by ${lead}.`;
  return "The costs tie or nearly tie, so the winner is the reading that came first, or the split that the noun has alone.";
}

function readingChoices(item) {
  const labels = item.readings.map((option, pick) => {
    const input = element("input", { type: "radio", name: `reading-${item.rank}`, onchange: () => choose(item, { pick }) });
    const note = element("small", { title: option.reading }, ` ${inPlainWords(option)}, cost ${option.cost}`);
    const outcome = span("outcome", ...outcomeLines(item, data.outcomes[item.word].readings[pick]));
    const text = span("", korean("b", termsOf(option), "terms"), !pick && span("badge", "winner"), note, outcome);
    return element("label", { className: "choice" }, input, text);
  });
  const question = item.kind === "compound" ? "Where does it split?" : "Which reading is right?";
  const why = `${whyItWon(item)} Doubt, the chance that it is wrong: ${percent(item.doubt)}.`;
  return element(
    "fieldset",
    {},
    element("legend", {}, question),
    ...labels,
    isDivisible(item) && cutter(item),
    element("p", { className: "note why", title: item.reason }, `${why} Class ${item.class}: ${data.meanings[item.class]}.`),
    clearButton(item),
  );
}

const clearButton = (item) => element("button", { onclick: () => choose(item) }, "Clear my choice");

function splitChoice(item) {
  return element("fieldset", {}, element("legend", {}, "Where does it split?"), cutter(item), clearButton(item));
}

function candidateChoice(item) {
  const onchange = (event) => choose(item, event.target.checked ? { pick: 0 } : {});
  const outcome = span("outcome", ...outcomeLines(item, data.outcomes[item.word].entries[""]));
  const text = span("", "Add ", korean("b", item.word), ` to my dictionary as a ${data.tags[item.tag]}`, outcome);
  const effect = `Its terms now: ${termsOf(item)}. As an entry it is one term unless you cut it, whatever follows it.`;
  return element(
    "div",
    {},
    element("label", { className: "choice" }, element("input", { type: "checkbox", onchange }), text),
    element("p", { className: "note" }, effect),
    isDivisible(item) && cutter(item),
  );
}

function bodyOf(item) {
  const examples = item.contexts.map(({ before, word, after }) =>
    element("li", { lang: "ko" }, before, element("mark", {}, word), after),
  );
  return element(
    "div",
    { className: "body" },
    (item.readings ? readingChoices : item.tag ? candidateChoice : splitChoice)(item),
    lattices[item.rank] && element("div", { className: "lattice" }, lattices[item.rank].cloneNode(true)),
    element("div", { className: "contexts" }, element("h3", {}, "In your text"), element("ul", {}, ...examples)),
  );
}

// The winner's terms and a rival's; or where all have the same, the morphemes that differ.
function contrastOf({ readings }) {
  const [winner, ...rivals] = readings.map(termsOf);
  const rival = rivals.find((terms) => terms !== winner);
  if (rival) return [winner, rival];
  const [first, second] = readings.map((option) => inPlainWords(option).split(" + "));
  const own = (these, those) => these.find((morpheme) => !those.includes(morpheme)) ?? these.join(" + ");
  return [own(first, second), own(second, first)];
}

function gistOf(item) {
  if (item.readings) {
    const [winner, rival] = contrastOf(item);
    return span("gist", korean("span", winner), span("faint", " or ", korean("span", rival)));
  }
  if (!item.tag) return span("gist", korean("span", termsOf(item)));
  const evidence = Object.entries(item.particles).map(([tail, count]) => `${tail} ${number(count)}`);
  if (!evidence.length) return span("gist faint", "never seen with a particle");
  return span("gist", span("faint", "seen with "), korean("span", evidence.join(", ")));
}

function rowOf(item) {
  const badges = span(
    "badges",
    span("badge mine"),
    item.stays_ambiguous && span("badge warn", "stays ambiguous"),
    span("badge", item.class ?? (item.tag ? "unknown noun" : "compound")),
  );
  const summary = element(
    "summary",
    {},
    korean("b", item.word, "word"),
    gistOf(item),
    badges,
    span("number", number(item.count), span("faint", "×")),
    span("number", ...(item.readings ? [span("faint", "damage "), amount(item.damage)] : [])),
  );
  const row = element("details", { className: "row" }, summary);
  const fill = () => {
    row.append(bodyOf(item));
    showChoice(item, row);
  };
  row.addEventListener("toggle", fill, { once: true });
  shownRows.set(item, row);
  showChoice(item, row);
  return row;
}

// The list

function showMore() {
  const list = byId("list");
  const rows = matches.slice(list.children.length, list.children.length + PAGE_SIZE).map(rowOf);
  list.append(...rows);
  byId("more").hidden = list.children.length === matches.length;
  byId("shown").textContent = matches.length
    ? `Showing ${number(list.children.length)} of ${plural(matches.length, "word")}. Open one to choose.`
    : "No word matches.";
  return rows;
}

function refresh() {
  const isAmbiguous = controls.view.value === "ambiguous";
  controls.kind.disabled = !isAmbiguous;
  for (const option of document.querySelectorAll("[data-ambiguous-only]")) {
    option.disabled = !isAmbiguous;
    if (option.disabled && option.selected) option.parentElement.selectedIndex = 0;
  }
  const kind = isAmbiguous ? controls.kind.value : "";
  for (const button of byId("classes").children) {
    button.setAttribute("aria-pressed", button.value === kind);
  }
  const sought = controls.search.value.normalize("NFC").trim().toLowerCase();
  history.replaceState(Object.fromEntries(new FormData(byId("controls"))), "");
  matches = (data[controls.view.value] ?? items)
    .filter((item) => (!kind || item.class === kind) && item.searchText.includes(sought))
    .filter(FILTERS[controls.show.value])
    .sort(ORDERS[controls.sort.value]);
  shownRows.clear();
  byId("list").replaceChildren();
  showMore();
}

// A search, and the reader's choices, are looked for in every list.
function onControl({ target }) {
  const startsSearch = target === controls.search && target.value.trim() && !history.state?.search.trim();
  if (startsSearch || (target === controls.show && target.value === "chosen")) controls.view.value = "all";
  refresh();
}

// Downloads

function cutReading(word, cut) {
  const tagAt = (start) => (start >= data.outcomes[word].suffix_start ? "XSN" : "NNG");
  return cutAt(word, cut).map((part, n) => `${part}/${tagAt(cut[n - 1] ?? 0)}`).join("+");
}

function ldRows() {
  return [...data.ambiguous, ...data.compounds].filter(FILTERS.chosen).map((item) => {
    const { pick, cut } = choiceOf(item);
    const readings = (item.readings ?? []).map(({ reading }) => reading);
    const decision = cut ? cutReading(item.word, cut) : readings[pick];
    const listed = [...new Set([...readings, decision])].join(" | ");
    return [item.word, listed, decision, `audit: ${item.count} seen`, "edited"];
  });
}

function wordRows() {
  return data.candidates.filter(FILTERS.chosen).map((item) => {
    const parts = cutAt(item.word, cutOf(item));
    return [item.word, item.tag, ...(parts.length > 1 ? [parts.join(" ")] : [])];
  });
}

// The byte-order mark lets Excel open the file; kstem skips it.
const textOf = (file) => "\ufeff" + [...data[file.header], ...file.rows().map((row) => row.join("\t")), ""].join("\n");
const isStale = (file) => (downloaded.has(file) ? downloaded.get(file) !== textOf(file) : file.rows().length > 0);

function download(file) {
  loadChoices();
  downloaded.set(file, textOf(file));
  const href = URL.createObjectURL(new Blob([textOf(file)], { type: "text/tab-separated-values" }));
  element("a", { href, download: file.name }).click();
  showDownloads();
}

function showDownloads() {
  for (const [id, file] of Object.entries(FILES)) {
    const count = file.rows().length;
    Object.assign(byId(`download-${id}`), { textContent: `Download ${file.title} (${count})`, disabled: !count });
  }
  const files = Object.values(FILES);
  const options = files.filter((file) => downloaded.has(file)).map(({ option, name }) => `${option} ${name}`);
  byId("command").hidden = !options.length;
  byId("command").replaceChildren(
    "Give kstem ",
    element("code", {}, options.join(" ")),
    " (or the name under which your browser saved it).",
    files.some(isStale) ? " Some choices are not downloaded yet." : "",
  );
}

function start() {
  items.forEach((item, rank) => {
    const texts = (item.readings ?? [item]).map((option) => `${option.reading ?? item.tag ?? ""} ${termsOf(option)}`);
    Object.assign(item, { rank, searchText: [item.word, ...texts].join(" ").toLowerCase() });
  });
  byId("lead").textContent = `${plural(data.totals.words, "word")}, read by the stemmer ${data.fingerprint}`;
  byId("left-out").textContent = data.left_out_text;
  for (const [list, title] of Object.entries({ ...LISTS, all: "All lists" })) {
    byId(`${list}-title`).textContent = `${title} (${number((data[list] ?? items).length)})`;
  }
  byId("controls").oninput = onControl;
  byId("controls").onsubmit = (event) => event.preventDefault();
  byId("more").onclick = () => showMore()[0].firstChild.focus();
  for (const [id, file] of Object.entries(FILES)) byId(`download-${id}`).onclick = () => download(file);
  // Not every browser tells one file's tab of another's storage, so a tab also looks when it is shown.
  for (const name of ["storage", "focus", "pageshow"]) addEventListener(name, loadChoices);
  addEventListener("beforeunload", (event) => unsaved.size && Object.values(FILES).some(isStale) && event.preventDefault());
  document.addEventListener("keydown", (event) => {
    if (event.key === "/" && !event.ctrlKey && !event.metaKey && event.target !== controls.search) {
      event.preventDefault();
      controls.search.focus();
    }
  });
  drawCharts();
  // A browser would restore the controls after Back without telling the list, so the page does it.
  for (const [name, value] of Object.entries(history.state ?? {})) controls[name].value = value;
  loadChoices();
  refresh();
}

start();
