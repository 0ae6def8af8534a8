// Beside the image: the lines with their tags, the XML, and the history.

import { byId, counted, lengthOf, make, nameOf } from "./dom.js";

const TINTS = 6;
const USUAL = ["damage", "hand", "words", "names", "sense"];

// A hierarchy keeps its colour from folio to folio.
export function tintOf({ hierarchy }) {
  const sum = [...hierarchy].reduce((total, letter) => total + letter.codePointAt(0), 0);
  return `tint-${USUAL.includes(hierarchy) ? USUAL.indexOf(hierarchy) : hierarchy === "main" ? 5 : sum % TINTS}`;
}

export function described({ element, attributes }) {
  return [element, ...Object.entries(attributes).map(([name, value]) => `${name}="${value}"`)].join(" ");
}

function* wordsOf({ text, marks }, selected) {
  const letters = [...text];
  const edges = [...marks, ...selected].flatMap(({ from, to }) => [from, to]).filter((at) => at < letters.length);
  const cuts = [...new Set([0, ...edges, letters.length])].sort((a, b) => a - b);
  for (const [at, from] of cuts.slice(0, -1).entries()) {
    const covers = (range) => range.from <= from && from < range.to;
    let piece = letters.slice(from, cuts[at + 1]).join("");
    if (selected.some(covers)) piece = make("span", { className: "is-selected" }, piece);
    for (const { tag } of marks.filter(covers)) piece = make("mark", { className: tintOf(tag), title: `${tag.hierarchy}: ${described(tag)}` }, piece);
    yield piece;
  }
}

export function rangesIn(spans, at, text) {
  const own = spans.filter(({ start, end }) => start[0] <= at && at <= end[0]);
  return own.map(({ start, end }) => ({ from: start[0] === at ? start[1] : 0, to: end[0] === at ? end[1] : lengthOf(text) }));
}

// Rows that have not changed are left alone, so that a selection or the focus in them stays.
export function showLines(lines, chosen, spans) {
  const list = byId("lines");
  lines.forEach((line, at) => {
    const selected = rangesIn(spans, at, line.text);
    const flags = [line.joined && "mid-word", line.is_aside && "beside", line.links.length && counted(line.links.length, "link"), !line.has_zone && "no zone"].filter(Boolean).join(" · ");
    const state = JSON.stringify([line.label, line.text, line.marks.map(({ tag, from, to }) => [tag.hierarchy, described(tag), from, to]), selected, flags]);
    const row = list.children[at] ?? list.appendChild(make("li"));
    if (row.state !== state) {
      const number = make("button", { ariaLabel: `${nameOf(line)}: ${line.text || "no text yet"}` }, line.label ?? "·");
      const words = make("span", { className: "words", dir: "auto" }, ...wordsOf(line, selected));
      Object.assign(row, { state }).replaceChildren(number, words, make("span", { className: "flags" }, flags));
    }
    row.dataset.line = at;
    row.ariaCurrent = at === chosen ? "true" : null;
    row.firstChild.tabIndex = at === (chosen ?? 0) ? 0 : -1;
  });
  while (list.children[lines.length]) list.lastChild.remove();
  byId("no-lines").hidden = lines.length > 0;
}

// Only the pane scrolls: on a narrow screen the page would leave the image.
export function scrollToLine(at) {
  const [pane, row] = [byId("pane-text"), byId("lines").children[at]];
  if (!row) return;
  const [outer, inner] = [pane, row].map((element) => element.getBoundingClientRect());
  pane.scrollTop += Math.min(inner.top - outer.top - 40, 0) + Math.max(inner.bottom - outer.bottom + 60, 0);
}

// What is selected in the list of lines, as a span.
export function selectedSpan() {
  const selection = getSelection();
  if (!selection.rangeCount || selection.isCollapsed) return null;
  const range = selection.getRangeAt(0);
  const touched = [...byId("lines").querySelectorAll(".words")].filter((words) => range.intersectsNode(words));
  const spot = (words, node, offset, otherwise) => {
    const before = new Range();
    before.selectNodeContents(words);
    if (words.contains(node)) before.setEnd(node, offset);
    return [Number(words.parentElement.dataset.line), words.contains(node) || otherwise ? lengthOf(before.toString()) : 0];
  };
  if (!touched.length) return null;
  return { start: spot(touched[0], range.startContainer, range.startOffset, false), end: spot(touched.at(-1), range.endContainer, range.endOffset, true) };
}

export function showXml(xml) {
  const pieces = xml.split(/(<\/?)([^\s<>/]*)([^<>]*>)/);
  const kinds = [null, "span", "b", "span"];
  const shown = new DocumentFragment();
  pieces.forEach((piece, at) => shown.append(at % 4 ? make(kinds[at % 4], {}, piece) : piece));
  byId("pane-xml").replaceChildren(shown);
}

export function showHistory({ history, step }) {
  const rows = history.map((entry) => {
    const when = new Date(entry.made).toLocaleString([], { dateStyle: "short", timeStyle: "short" });
    const title = make("span", { className: entry.step > step ? "is-undone" : "" }, entry.title);
    return make("li", {}, title, make("span", { className: "quiet" }, entry.folio ? `folio ${entry.folio} · ${when}` : when));
  });
  byId("pane-history").replaceChildren(...(rows.length ? rows : [make("li", { className: "quiet" }, "Nothing has been edited yet.")]));
}

// The text always stays, and one other pane can stand with it.
export function switchPanes() {
  const [text, ...others] = document.querySelectorAll(".tabs button");
  for (const tab of [text, ...others]) {
    tab.addEventListener("click", () => {
      const opens = tab.ariaPressed !== "true";
      for (const other of others) {
        other.ariaPressed = other === tab && opens;
        byId(other.getAttribute("aria-controls")).hidden = other.ariaPressed !== "true";
      }
    });
  }
}
