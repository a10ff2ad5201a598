/** Reads a built HTML page into its sections: what stands under each heading that can be linked to. */

import { Parser } from "htmlparser2";

export interface Section {
  /** The id to link to, or "" for the top of the page. */
  anchor: string;
  heading: string;
  text: string;
}

export interface Page {
  title: string;
  sections: Section[];
}

type Attributes = Record<string, string | undefined>;

interface Element {
  name: string;
  attributes: Attributes;
  children: Node[];
}

type Node = Element | string;

const names = (list: string) => new Set(list.split(" "));
const NOT_CONTENT = names("head script style template noscript svg nav footer button select textarea dialog iframe rt");
const AROUND_CONTENT = names("header aside");
const NOT_CONTENT_ROLES = names("navigation search banner contentinfo");
const NOT_CONTENT_CLASSES = names("headerlink header-anchor hash-link linenos line-numbers-wrapper");
const INLINE = names(
  "a abbr b bdi cite code del dfn em font i ins kbd mark q rb ruby s samp small span strong sub sup time u var wbr",
);
const DEEPEST = 500; // a browser also stops nesting, and this bounds the recursion

function parse(html: string): Element {
  const root: Element = { name: "", attributes: {}, children: [] };
  const open = [root];
  const parent = () => open[Math.min(open.length - 1, DEEPEST)] ?? root;
  new Parser({
    onopentag(name, attributes) {
      const element = { name, attributes, children: [] };
      parent().children.push(element);
      open.push(element);
    },
    ontext: (text) => parent().children.push(text),
    onclosetag: () => open.pop(),
  }).end(html);
  return root;
}

/** The outermost elements that pass the test. */
function find(node: Node, test: (element: Element) => boolean): Element[] {
  if (typeof node === "string") return [];
  return test(node) ? [node] : node.children.flatMap((child) => find(child, test));
}

function isIgnored({ name, attributes }: Element): boolean {
  return (
    NOT_CONTENT.has(name) ||
    NOT_CONTENT_ROLES.has(attributes.role ?? "") ||
    (attributes.class ?? "").split(/\s+/).some((each) => NOT_CONTENT_CLASSES.has(each)) ||
    attributes["aria-hidden"] === "true" ||
    (attributes.hidden !== undefined && attributes.role !== "tabpanel") ||
    attributes["data-kstem-ignore"] !== undefined
  );
}

function textOf(node: Node): string {
  if (typeof node === "string") return node;
  if (isIgnored(node)) return " ";
  const text = node.children.map(textOf).join("");
  return INLINE.has(node.name) ? text : ` ${text} `;
}

function tidy(text: string): string {
  return text.replaceAll("\u200b", "").replace(/\s+/g, " ").trim().normalize("NFC");
}

function isUnlisted({ name, attributes }: Element): boolean {
  const { content = "", "http-equiv": header = "" } = attributes;
  if (name !== "meta") return false;
  const isRedirect = header.toLowerCase() === "refresh" && /url\s*=/i.test(content);
  return isRedirect || (attributes.name?.toLowerCase() === "robots" && /noindex/i.test(content));
}

function markedContent(root: Element): Element[] {
  const tests: ((element: Element) => boolean)[] = [
    ({ attributes }) => attributes["data-kstem-body"] !== undefined,
    ({ name, attributes }) => name === "main" || attributes.role === "main",
    ({ name }) => name === "article",
  ];
  return tests.map((test) => find(root, test)).find((found) => found.length > 0) ?? [];
}

function anchorIn(heading: Element): string | undefined {
  const [named] = find(heading, ({ name, attributes }) => Boolean(attributes.id ?? (name === "a" && attributes.name)));
  return named?.attributes.id ?? named?.attributes.name;
}

function sectionsOf(root: Element): Section[] {
  const marked = markedContent(root);
  let section: Section = { anchor: "", heading: "", text: "" };
  const sections = [section];
  let nearestId: string | undefined; // of an element that no text has followed yet, as in <section id><h2>

  function visit(node: Node): void {
    if (typeof node === "string") {
      section.text += node;
      if (node.trim()) nearestId = undefined;
      return;
    }
    if (isIgnored(node) || node.name === "title" || (marked.length === 0 && AROUND_CONTENT.has(node.name))) return;
    const isHeading = /^h[1-6]$/.test(node.name);
    const anchor = isHeading ? (anchorIn(node) ?? nearestId) : undefined;
    if (anchor || (isHeading && !section.heading && !section.text.trim())) {
      section = { anchor: anchor ?? "", heading: tidy(textOf(node)), text: "" };
      sections.push(section);
      nearestId = undefined;
      return;
    }
    nearestId = node.attributes.id ?? (node.name === "a" ? node.attributes.name : undefined) ?? nearestId;
    const gap = INLINE.has(node.name) ? "" : " ";
    section.text += gap;
    node.children.forEach(visit);
    section.text += gap;
  }

  (marked.length > 0 ? marked : [root]).forEach(visit);
  return sections.map((each) => ({ ...each, text: tidy(each.text) })).filter((each) => each.heading || each.text);
}

/** Undefined for a redirect, and for a page that asks not to be indexed. */
export function readPage(html: string): Page | undefined {
  const root = parse(html);
  if (find(root, isUnlisted).length > 0) return undefined;
  const sections = sectionsOf(root);
  const marked = markedContent(root);
  const [title] = [
    ...marked.flatMap((element) => find(element, ({ name }) => name === "h1")),
    ...find(root, ({ name }) => name === "title" || name === "svg").filter(({ name }) => name === "title"),
  ];
  return { title: tidy(title ? textOf(title) : "") || sections[0]?.heading || "", sections };
}
