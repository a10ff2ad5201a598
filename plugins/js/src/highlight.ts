/** A start and an end in UTF-16 units, as `String.prototype.slice` takes them. */
export type Span = [start: number, end: number];

export interface Highlight {
  /** In order, and apart. */
  spans: Span[];
  /** The escaped text, with `<mark>` around each span. */
  html: string;
}

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "'": "&#x27;" };

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => ENTITIES[character] ?? character);
}

/** The tokens' spans in order, with those that touch or overlap made one. */
export function mergeSpans(tokens: readonly { start: number; end: number }[]): Span[] {
  const merged: Span[] = [];
  for (const { start, end } of [...tokens].sort((a, b) => a.start - b.start)) {
    const last = merged.at(-1);
    if (last && start <= last[1]) last[1] = Math.max(last[1], end);
    else merged.push([start, end]);
  }
  return merged;
}

export function markHtml(text: string, spans: readonly Span[]): string {
  let html = "";
  let at = 0;
  for (const [start, end] of spans) {
    html += `${escapeHtml(text.slice(at, start))}<mark>${escapeHtml(text.slice(start, end))}</mark>`;
    at = end;
  }
  return html + escapeHtml(text.slice(at));
}
