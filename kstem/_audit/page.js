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
  doubt: (a, b) => b.doubt - a.doubt,
  word: (a, b) => (a.word < b.word ? -1 : 1),
};
const FILTERS = {
  all: () => true,
  stays: (item) => item.stays_ambiguous,
  row: (item) => item.reason.includes("LD row"),
  open: (item) => !choices.has(item.rank),
  chosen: (item) => choices.has(item.rank),
};

const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const lattices = byId("lattices").content.children;
const controls = byId("controls").elements;
const storageKey = `kstem audit ${document.body.dataset.report}`;
// By an item's rank: the index of the chosen reading, 0 for an accepted candidate, or the parts
// that the reader has cut a noun into.
const choices = loadChoices();
let matches = [];

function loadChoices() {
  try {
    return new Map(JSON.parse(localStorage.getItem(storageKey)));
  } catch {
    return new Map();
  }
}

function saveChoices() {
  try {
    localStorage.setItem(storageKey, JSON.stringify([...choices]));
  } catch {
    // Storage is off, so the choices last until the page closes.
  }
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
const termsOf = ({ terms }) => terms.join(" ") || "no term";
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
}

// A noun's parts

const isSplit = Array.isArray;
const isDivisible = (item) => data.splits && item.kind !== "word";

function cutsOf(parts) {
  let end = 0;
  return parts.slice(0, -1).map((part) => (end += part.length));
}

// The reader's own parts; or else those that the chosen terms spell, or the whole noun.
function partsOf(item) {
  const choice = choices.get(item.rank);
  if (isSplit(choice)) return choice;
  if (item.tag && choice === 0) return [item.word];
  const { terms } = item.readings?.[choice ?? 0] ?? item;
  const parts = terms.filter((term) => !term.startsWith("_") && (term !== item.word || terms.length < 2));
  const cuts = cutsOf(parts).filter((cut) => cut < item.word.length);
  return cutAt(item.word, cuts);
}

const cutAt = (word, cuts) => [0, ...cuts].map((start, n) => word.slice(start, cuts[n]));

function termsOfParts(item, parts) {
  const terms = parts.map((part) => data.terms_of_parts[part] ?? part);
  if (data.adds_whole && parts.length > 1 && terms[0]) terms.splice(1, 0, item.word);
  return termsOf({ terms: terms.filter(Boolean) });
}

function cutter(item, row) {
  const toggle = (place) => {
    const cuts = new Set(cutsOf(partsOf(item)));
    if (!cuts.delete(place)) cuts.add(place);
    choose(item, row, cutAt(item.word, [...cuts].sort((a, b) => a - b)));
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
    element("p", { className: "note" }, element("output", { lang: "ko" })),
  );
}

function showParts(item, row) {
  const output = row.querySelector("output");
  if (!output) return;
  const parts = partsOf(item);
  const cuts = cutsOf(parts);
  row.querySelectorAll(".cutter button").forEach((button, n) => (button.ariaPressed = cuts.includes(n + 1)));
  output.textContent = isSplit(choices.get(item.rank)) ? `Its terms will be: ${termsOfParts(item, parts)}` : "";
}

// One word

function choose(item, row, choice) {
  if (choice === null) choices.delete(item.rank);
  else choices.set(item.rank, choice);
  saveChoices();
  showChoice(item, row);
  showDownloads();
}

function showChoice(item, row) {
  const choice = choices.get(item.rank);
  const isChosen = choice !== undefined;
  row.classList.toggle("chosen", isChosen);
  const badge = row.querySelector(".mine");
  badge.hidden = !isChosen;
  badge.textContent = choice ? "changed" : item.readings ? "confirmed" : "accepted";
  row.querySelectorAll("input").forEach((input, index) => (input.checked = item.tag ? isChosen : index === choice));
  showParts(item, row);
  for (const part of row.querySelectorAll("[data-in]")) {
    part.classList.toggle("best", part.dataset.in.split(" ").includes(String(choice ?? 0)));
  }
  const drawing = row.querySelector("svg");
  if (drawing && item.readings && !isSplit(choice)) {
    drawing.setAttribute("aria-label", `${item.word}: ${item.readings[choice ?? 0].reading}`);
  }
}

function readingChoices(item, row) {
  const labels = item.readings.map((option, index) => {
    const onchange = () => choose(item, row, index);
    const input = element("input", { type: "radio", name: `reading-${item.rank}`, onchange });
    const note = element("small", {}, ` ${option.reading}, cost ${option.cost}`);
    const text = span("", korean("b", termsOf(option)), note, !index && span("badge", "winner"));
    return element("label", { className: "choice" }, input, text);
  });
  const question = item.kind === "compound" ? "Where does it split?" : "Which reading is right?";
  const why = `Why it won: ${item.reason}. Doubt: ${percent(item.doubt)}.`;
  const harms = [
    item.missed.length && `a search for ${item.missed.join(" or ")} misses this word`,
    item.wrongly_found.length && `a search for ${item.wrongly_found.join(" or ")} finds it wrongly`,
  ].filter(Boolean);
  const harm = harms.length ? `If the second is right, ${harms.join(", and ")}.` : "The index already holds the second.";
  return element(
    "fieldset",
    {},
    element("legend", {}, question),
    ...labels,
    isDivisible(item) && cutter(item, row),
    element("p", { className: "note" }, `${harm} The index will hold your choice alone.`),
    element("p", { className: "note" }, `${why} ${item.class}: ${data.meanings[item.class]}.`),
    clearButton(item, row),
  );
}

const clearButton = (item, row) => element("button", { onclick: () => choose(item, row, null) }, "Clear my choice");

function splitChoice(item, row) {
  return element("fieldset", {}, element("legend", {}, "Where does it split?"), cutter(item, row), clearButton(item, row));
}

function candidateChoice(item, row) {
  const onchange = (event) => choose(item, row, event.target.checked ? 0 : null);
  const text = span("", "Add ", korean("b", item.word), ` to my dictionary as ${item.tag}`);
  const effect = `Its terms now: ${termsOf(item)}. As an entry it is one term unless you cut it, whatever follows it.`;
  return element(
    "div",
    {},
    element("label", { className: "choice" }, element("input", { type: "checkbox", onchange }), text),
    element("p", { className: "note" }, effect),
    isDivisible(item) && cutter(item, row),
  );
}

function bodyOf(item, row) {
  const examples = item.contexts.map(({ before, word, after }) =>
    element("li", { lang: "ko" }, before, element("mark", {}, word), after),
  );
  return element(
    "div",
    { className: "body" },
    (item.readings ? readingChoices : item.tag ? candidateChoice : splitChoice)(item, row),
    lattices[item.rank] && element("div", { className: "lattice" }, lattices[item.rank].cloneNode(true)),
    element("div", { className: "contexts" }, element("h3", {}, "In your text"), element("ul", {}, ...examples)),
  );
}

function gistOf(item) {
  if (item.readings) {
    const [winner, rival] = item.readings.map(termsOf);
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
    span("badge", item.class ?? item.tag ?? "compound"),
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
  const row = element("details", {}, summary);
  const fill = () => {
    row.append(bodyOf(item, row));
    showChoice(item, row);
  };
  row.addEventListener("toggle", fill, { once: true });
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
  matches = data[controls.view.value]
    .filter((item) => (!kind || item.class === kind) && item.searchText.includes(sought))
    .filter(FILTERS[controls.show.value])
    .sort(ORDERS[controls.sort.value]);
  byId("list").replaceChildren();
  showMore();
}

// Downloads

function ldRows() {
  return [...data.ambiguous, ...data.compounds].filter(FILTERS.chosen).map((item) => {
    const choice = choices.get(item.rank);
    const readings = (item.readings ?? []).map(({ reading }) => reading);
    const decision = isSplit(choice) ? choice.map((part) => `${part}/NNG`).join("+") : readings[choice];
    const listed = [...new Set([...readings, decision])].join(" | ");
    return [item.word, listed, decision, `audit: ${item.count} seen`, "edited"];
  });
}

function wordRows() {
  return data.candidates.filter(FILTERS.chosen).map((item) => {
    const parts = partsOf(item);
    return [item.word, item.tag, ...(parts.length > 1 ? [parts.join(" ")] : [])];
  });
}

function download(name, header, rows) {
  // The byte-order mark lets Excel open the file; kstem skips it.
  const text = "\ufeff" + [...header, ...rows.map((row) => row.join("\t")), ""].join("\n");
  const href = URL.createObjectURL(new Blob([text], { type: "text/tab-separated-values" }));
  element("a", { href, download: name }).click();
}

function showDownloads() {
  for (const [id, name, count] of [
    ["download-ld", "LD file", ldRows().length],
    ["download-words", "dictionary", wordRows().length],
  ]) {
    Object.assign(byId(id), { textContent: `Download ${name} (${count})`, disabled: !count });
  }
}

function start() {
  [...data.ambiguous, ...data.candidates, ...data.compounds].forEach((item, rank) => {
    const texts = (item.readings ?? [item]).map((option) => `${option.reading ?? item.tag ?? ""} ${termsOf(option)}`);
    Object.assign(item, { rank, searchText: [item.word, ...texts].join(" ").toLowerCase() });
  });
  byId("lead").textContent = `${plural(data.totals.words, "word")}, read by the stemmer ${data.fingerprint}`;
  byId("left-out").textContent = data.left_out_text;
  byId("ambiguous-title").textContent = `Ambiguous words (${number(data.ambiguous.length)})`;
  byId("candidates-title").textContent = `Unknown nouns (${number(data.candidates.length)})`;
  byId("compounds-title").textContent = `Compounds (${number(data.compounds.length)})`;
  byId("controls").oninput = refresh;
  byId("controls").onsubmit = (event) => event.preventDefault();
  byId("more").onclick = () => showMore()[0].firstChild.focus();
  byId("download-ld").onclick = () => download("kstem-ld.tsv", data.ld_header, ldRows());
  byId("download-words").onclick = () => download("kstem-words.tsv", data.words_header, wordRows());
  document.addEventListener("keydown", (event) => {
    if (event.key === "/" && !event.ctrlKey && !event.metaKey && event.target !== controls.search) {
      event.preventDefault();
      controls.search.focus();
    }
  });
  drawCharts();
  refresh();
  showDownloads();
}

start();
