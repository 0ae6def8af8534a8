// Beside the image: the lines with their tags, the XML, and the history.

import { byId, codePointLength, createElement, lineName, pluralise } from "./dom.js";

const TINT_COUNT = 6;
const COMMON_HIERARCHIES = ["damage", "hand", "words", "names", "sense", "main"];

// A hierarchy keeps its colour from folio to folio.
export function tintOf({ hierarchy }) {
  if (COMMON_HIERARCHIES.includes(hierarchy)) {
    return `tint-${COMMON_HIERARCHIES.indexOf(hierarchy)}`;
  }
  const sum = [...hierarchy].reduce((total, letter) => total + letter.codePointAt(0), 0);
  return `tint-${sum % TINT_COUNT}`;
}

export function formatTag({ element, attributes }) {
  return [element, ...Object.entries(attributes).map(([name, value]) => `${name}="${value}"`)].join(
    " ",
  );
}

// A gap's sign is drawn by CSS, so that it is no part of the text in which selections are counted.
function gapSigns(gaps) {
  return gaps.map(({ attributes }) =>
    createElement("span", { className: "gap", title: formatTag({ element: "gap", attributes }) }),
  );
}

function* markedText({ text, marks, gaps, abbreviations }, selected) {
  const letters = [...text];
  const expansions = abbreviations.map(({ start, end, written }) => ({
    from: start,
    to: end,
    written,
  }));
  const edges = [...marks, ...selected, ...expansions]
    .flatMap(({ from, to }) => [from, to])
    .concat(gaps.map(({ at }) => at))
    .filter((index) => index < letters.length);
  const cuts = [...new Set([0, ...edges, letters.length])].sort((a, b) => a - b);
  for (const [index, from] of cuts.slice(0, -1).entries()) {
    const covers = (range) => range.from <= from && from < range.to;
    let piece = letters.slice(from, cuts[index + 1]).join("");
    if (selected.some(covers)) piece = createElement("span", { className: "is-selected" }, piece);
    for (const { written } of expansions.filter(covers)) {
      piece = createElement("i", { title: `Written ${written}` }, piece);
    }
    for (const { tag } of marks.filter(covers)) {
      piece = createElement(
        "mark",
        { className: tintOf(tag), title: `${tag.hierarchy}: ${formatTag(tag)}` },
        piece,
      );
    }
    yield* gapSigns(gaps.filter(({ at }) => at === from));
    yield piece;
  }
  yield* gapSigns(gaps.filter(({ at }) => at >= letters.length));
}

export function rangesIn(spans, index, text) {
  const touching = spans.filter(({ start, end }) => start[0] <= index && index <= end[0]);
  return touching.map(({ start, end }) => ({
    from: start[0] === index ? start[1] : 0,
    to: end[0] === index ? end[1] : codePointLength(text),
  }));
}

// Rows that have not changed are left alone, so that a selection or the focus in them stays.
export function showLines(lines, chosen, spans) {
  const list = byId("lines");
  lines.forEach((line, index) => {
    const selected = rangesIn(spans, index, line.text);
    const flags = [
      line.joined && "mid-word",
      line.is_aside && "beside",
      line.links.length && pluralise(line.links.length, "link"),
      !line.has_zone && "no zone",
    ]
      .filter(Boolean)
      .join(" · ");
    const state = JSON.stringify([
      line.label,
      line.text,
      line.marks.map(({ tag, from, to }) => [tag.hierarchy, formatTag(tag), from, to]),
      line.gaps,
      line.abbreviations,
      selected,
      flags,
    ]);
    const row = list.children[index] ?? list.appendChild(createElement("li"));
    if (row.state !== state) {
      const number = createElement(
        "button",
        { ariaLabel: `${lineName(line)}: ${line.text || "no text yet"}` },
        line.label ?? "·",
      );
      const words = createElement(
        "span",
        { className: "words", dir: "auto" },
        ...markedText(line, selected),
      );
      row.state = state;
      row.replaceChildren(number, words, createElement("span", { className: "flags" }, flags));
    }
    row.dataset.line = index;
    row.ariaCurrent = index === chosen ? "true" : null;
    row.firstChild.tabIndex = index === (chosen ?? 0) ? 0 : -1;
  });
  while (list.children[lines.length]) list.lastChild.remove();
  byId("no-lines").hidden = lines.length > 0;
}

// Only the pane scrolls: on a narrow screen the page would leave the image.
export function scrollToLine(index) {
  const pane = byId("pane-text");
  const row = byId("lines").children[index];
  if (!row) return;
  const [outer, inner] = [pane, row].map((element) => element.getBoundingClientRect());
  pane.scrollTop +=
    Math.min(inner.top - outer.top - 40, 0) + Math.max(inner.bottom - outer.bottom + 60, 0);
}

// Returns the selection in the list of lines as a span, or null. Each end is [line, character].
export function selectedSpan() {
  const selection = getSelection();
  if (!selection.rangeCount || selection.isCollapsed) return null;
  const range = selection.getRangeAt(0);
  const touched = [...byId("lines").querySelectorAll(".words")].filter((words) =>
    range.intersectsNode(words),
  );
  const positionIn = (words, node, offset, isEnd) => {
    const line = Number(words.parentElement.dataset.line);
    if (!words.contains(node)) return [line, isEnd ? codePointLength(words.textContent) : 0];
    const before = new Range();
    before.selectNodeContents(words);
    before.setEnd(node, offset);
    return [line, codePointLength(before.toString())];
  };
  if (!touched.length) return null;
  return {
    start: positionIn(touched[0], range.startContainer, range.startOffset, false),
    end: positionIn(touched.at(-1), range.endContainer, range.endOffset, true),
  };
}

export function showXml(xml) {
  const pieces = xml.split(/(<\/?)([^\s<>/]*)([^<>]*>)/);
  // The split yields four pieces in turn: text, "<" or "</", a name, and the rest of the tag.
  const kinds = [null, "span", "b", "span"];
  const shown = new DocumentFragment();
  for (const [index, piece] of pieces.entries()) {
    const kind = kinds[index % 4];
    shown.append(kind ? createElement(kind, {}, piece) : piece);
  }
  byId("pane-xml").replaceChildren(shown);
}

export function showHistory({ history, step }) {
  const rows = history.map((entry) => {
    const when = new Date(entry.made).toLocaleString([], {
      dateStyle: "short",
      timeStyle: "short",
    });
    const title = createElement(
      "span",
      { className: entry.step > step ? "is-undone" : "" },
      entry.title,
    );
    return createElement(
      "li",
      {},
      title,
      createElement(
        "span",
        { className: "quiet" },
        [entry.folio && `folio ${entry.folio}`, entry.by, when].filter(Boolean).join(" · "),
      ),
    );
  });
  byId("pane-history").replaceChildren(
    ...(rows.length
      ? rows
      : [createElement("li", { className: "quiet" }, "Nothing has been edited yet.")]),
  );
}

// The text pane is always open. The tabs open at most one other pane with it.
export function bindPaneTabs() {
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
