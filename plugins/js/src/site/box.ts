/** The search box: the one script that a page takes in. All that is heavy waits until it is opened. */

import styles from "./box.css";
import type { Answer, Hit, Reply } from "./messages.js";
import type { Marked } from "./search.js";
import { WORDS } from "./wording.js";

const TAG = "kstem-search";
const PAGE_SIZE = 10;
const script = document.currentScript ?? document.querySelector('script[src*="kstem/search.js"]');
const folder = new URL(".", (script as HTMLScriptElement).src);

function element<Name extends keyof HTMLElementTagNameMap>(
  name: Name,
  attributes: Record<string, string> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Name] {
  const made = document.createElement(name);
  for (const [key, value] of Object.entries(attributes)) made.setAttribute(key, value);
  made.append(...children);
  return made;
}

function withMarks(pieces: Marked): (Node | string)[] {
  return pieces.map((piece, number) => (number % 2 ? element("mark", {}, piece) : piece));
}

function optionFor({ url, title, heading, snippet }: Hit, number: number): HTMLAnchorElement {
  const path = [...withMarks(title), ...(heading.some(Boolean) ? [" › ", ...withMarks(heading)] : [])];
  return element(
    "a",
    { role: "option", id: `hit-${number}`, href: new URL(`../${url}`, folder).href, tabindex: "-1" },
    element("div", { class: "title" }, ...path),
    element("div", { class: "snippet" }, ...withMarks(snippet)),
  );
}

/** Themes switch in many ways, so this looks at the result: light text means a dark page. */
function isPageDark(): boolean {
  const [red = 0, green = 0, blue = 0] =
    getComputedStyle(document.body)
      .color.match(/[\d.]+/g)
      ?.map(Number) ?? [];
  const isUnstyled = red + green + blue === 0 && getComputedStyle(document.body).backgroundColor === "rgba(0, 0, 0, 0)";
  return isUnstyled ? matchMedia("(prefers-color-scheme: dark)").matches : red + green + blue > 3 * 128;
}

class SearchBox extends HTMLElement {
  #opener = element("button", { class: "opener", "aria-haspopup": "dialog", part: "button" }, WORDS.search);
  #input = element("input", {
    role: "combobox",
    placeholder: WORDS.placeholder,
    autocomplete: "off",
    autocapitalize: "off",
    spellcheck: "false",
    enterkeyhint: "go",
    "aria-label": WORDS.search,
    "aria-autocomplete": "list",
    "aria-controls": "hits",
    "aria-expanded": "false",
  });
  #progress = element("progress", { hidden: "", "aria-label": WORDS.loading });
  #status = element("div", { role: "status" });
  #list = element("div", { role: "listbox", id: "hits", tabindex: "-1", "aria-label": WORDS.results });
  #more = element("button", { hidden: "" }, WORDS.more);
  #retry = element("button", { hidden: "" }, WORDS.retry);
  #dialog = element("dialog", { "aria-label": WORDS.search });
  #worker: Worker | undefined;
  #limit = PAGE_SIZE;
  #chosen = 0;
  #answered = "";
  #followsAnswer = false;

  constructor() {
    super();
    const close = element("button", { type: "button" }, WORDS.close);
    const form = element("form", { role: "search" }, this.#input, close);
    this.#dialog.append(form, this.#progress, this.#status, this.#list, this.#more, this.#retry);
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(styles);
    const root = this.attachShadow({ mode: "open" });
    root.adoptedStyleSheets = [sheet];
    root.append(this.#opener, this.#dialog);

    this.#opener.onclick = () => this.open();
    close.onclick = () => this.#dialog.close();
    this.#retry.onclick = () => this.open();
    this.#more.onclick = () => {
      this.#input.focus();
      this.#ask(this.#limit + PAGE_SIZE);
    };
    this.#input.oninput = () => this.#ask(PAGE_SIZE);
    this.#input.onkeydown = (event) => this.#move(event);
    form.onsubmit = (event) => {
      event.preventDefault();
      this.#follow();
    };
    this.#dialog.onclick = ({ target, ctrlKey, metaKey }) => {
      const isLink = (target as Element).closest("a") && !ctrlKey && !metaKey;
      if (isLink || target === this.#dialog) this.#dialog.close();
    };
    // The page cannot see that the focus is in a field, and would take letters for its own shortcuts.
    for (const type of ["keydown", "keypress", "keyup"]) {
      this.#dialog.addEventListener(type, (event) => event.stopPropagation());
    }
  }

  connectedCallback(): void {
    this.#opener.classList.toggle("floating", this.hasAttribute("floating"));
    this.followTheme();
  }

  followTheme(): void {
    this.toggleAttribute("data-dark", isPageDark());
  }

  open(): void {
    this.followTheme();
    if (!this.#dialog.open) this.#dialog.showModal();
    this.#input.focus();
    this.#input.select();
    if (this.#worker) return;
    this.#retry.hidden = true;
    this.#progress.hidden = false;
    this.#progress.removeAttribute("value");
    this.#status.textContent = WORDS.loading;
    try {
      this.#worker = new Worker(new URL("worker.js", folder));
      this.#worker.onmessage = ({ data }: MessageEvent<Reply>) => this.#receive(data);
      this.#worker.onerror = () => this.#fail("");
      this.#ask(PAGE_SIZE);
    } catch (error) {
      this.#fail(`${error}`); // as on a page that was opened as a file
    }
  }

  #ask(limit: number): void {
    this.#limit = limit;
    this.#worker?.postMessage({ query: this.#input.value, limit });
  }

  #receive(reply: Reply): void {
    if (reply.type === "progress") this.#progress.value = reply.share;
    else if (reply.type === "ready") this.#progress.hidden = true;
    else if (reply.type === "failure") this.#fail(reply.message);
    else if (reply.request.query === this.#input.value) this.#show(reply);
  }

  #fail(message: string): void {
    this.#worker?.terminate();
    this.#worker = undefined;
    this.#progress.hidden = this.#more.hidden = true;
    this.#retry.hidden = false;
    this.#list.replaceChildren();
    this.#choose(0);
    this.#status.textContent = `${WORDS.failed} ${message}`;
  }

  #show({ request, query, total, hits }: Answer): void {
    const shown = query.trim();
    const isMore = request.limit > PAGE_SIZE;
    this.#answered = request.query;
    this.#status.textContent = total ? WORDS.count(total, shown) : shown && WORDS.none(shown);
    this.#list.replaceChildren(...hits.map(optionFor));
    this.#more.hidden = hits.length >= total;
    this.#choose(isMore ? request.limit - PAGE_SIZE : 0);
    if (this.#followsAnswer) this.#follow();
  }

  #choose(number: number): void {
    const options = [...this.#list.children];
    const chosen = options[number];
    this.#chosen = number;
    for (const option of options) option.setAttribute("aria-selected", `${option === chosen}`);
    this.#input.setAttribute("aria-expanded", `${options.length > 0}`);
    if (chosen) this.#input.setAttribute("aria-activedescendant", chosen.id);
    else this.#input.removeAttribute("aria-activedescendant");
    chosen?.scrollIntoView({ block: "nearest" });
  }

  /** Enter may come before the answer to the last key, and must not open an older result. */
  #follow(): void {
    this.#followsAnswer = this.#answered !== this.#input.value;
    if (!this.#followsAnswer) (this.#list.children[this.#chosen] as HTMLElement | undefined)?.click();
  }

  #move(event: KeyboardEvent): void {
    // A key that ends a composition is sent once for the input method, and then again for the page.
    if (event.isComposing) return;
    this.#followsAnswer = false;
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    const count = this.#list.children.length;
    if (!step || count === 0) return;
    event.preventDefault();
    if (this.#chosen + step === count && !this.#more.hidden) this.#ask(count + PAGE_SIZE);
    else this.#choose((this.#chosen + step + count) % count);
  }
}

function start(): void {
  if (customElements.get(TAG)) return;
  customElements.define(TAG, SearchBox);
  if (!document.querySelector(TAG)) document.body.append(element(TAG as "div", { floating: "" }));
  const boxes = () => [...document.querySelectorAll<SearchBox>(TAG)];

  const followTheme = () => {
    for (const box of boxes()) box.followTheme();
  };
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", followTheme);
  const observer = new MutationObserver(followTheme);
  for (const themed of [document.documentElement, document.body]) observer.observe(themed, { attributes: true });

  addEventListener("keydown", (event) => {
    const target = event.composedPath()[0] as HTMLElement;
    const isTyping = target.isContentEditable || target.matches?.("input, textarea, select");
    const hasModifier = event.ctrlKey || event.metaKey;
    const isShortcut = hasModifier ? event.code === "KeyK" : event.key === "/" && !isTyping;
    if (!isShortcut || event.defaultPrevented) return;
    event.preventDefault();
    boxes()[0]?.open();
  });
}

if (document.readyState === "loading") document.addEventListener("DOMContentLoaded", start);
else start();
