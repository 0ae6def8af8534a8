// Offers the citation and the link of whatever text is selected.
// The server spells both, from the addresses of the first and the last unit in the selection.

import { fetchPage } from "../requests.js";

const UNIT_STARTS = ".number, .unit-start";
const NOT_QUOTED = ".number, .note-mark, .rejected, .margin-mark";
const OUTSIDE_UNITS = ".aside, .heading";
const PLACE_PARAMETERS = ["scheme", "numbering"];
const SETTLE_MILLISECONDS = 250;
const MAX_SEARCHED_WORDS = 40;

const menu = document.getElementById("selection-menu");
let pendingRequest;
let copyable = {};

// Returns the text nodes that have some selected character other than white space.
function selectedTextNodes(range) {
  const walker = document.createTreeWalker(document.getElementById("main"), NodeFilter.SHOW_TEXT);
  const nodes = [];
  while (walker.nextNode()) {
    const node = walker.currentNode;
    if (!range.intersectsNode(node)) continue;
    const start = node === range.startContainer ? range.startOffset : 0;
    const end = node === range.endContainer ? range.endOffset : node.length;
    const isText = node.parentElement.closest(".text, .parallel td");
    if (isText && !node.parentElement.closest(NOT_QUOTED) && node.data.slice(start, end).trim()) {
      nodes.push(node);
    }
  }
  return nodes;
}

// Returns the address of the unit that holds a text node, or null if none is known to.
function unitAddress(node) {
  if (node.parentElement.closest(OUTSIDE_UNITS)) return null;
  const starts = [...node.parentElement.closest(".text, td").querySelectorAll(UNIT_STARTS)];
  const start = starts.findLast(
    (each) => each.compareDocumentPosition(node) & Node.DOCUMENT_POSITION_FOLLOWING,
  );
  return start ? new URL(start.getAttribute("href"), location.href) : null;
}

// A row may be a range, such as 1.8-1.11. In 5.1-2 the hyphen is part of one unit's label.
function splitAddress(url) {
  const slash = url.pathname.lastIndexOf("/");
  const text = url.pathname.slice(0, slash);
  const place = url.pathname.slice(slash + 1);
  const [first, last] = place.split("-");
  const isRange = last?.split(".").length === first.split(".").length;
  return isRange ? { text, first, last } : { text, first: place, last: place };
}

// Returns the address of the range from one unit to another, without any choice of display.
function rangeAddress(firstUrl, lastUrl) {
  const from = splitAddress(firstUrl);
  const to = splitAddress(lastUrl);
  const place = firstUrl.pathname === lastUrl.pathname ? "" : `${from.first}-${to.last}`;
  const url = new URL(place ? `${from.text}/${place}` : firstUrl.pathname, location.href);
  for (const [name, value] of firstUrl.searchParams) {
    if (PLACE_PARAMETERS.includes(name)) url.searchParams.set(name, value);
  }
  return url;
}

function citationOn(page) {
  const { citation, link } = page.getElementById("selection-menu").dataset;
  return { citation, link };
}

// Side by side, a selection over several rows takes in every column. Its first column is meant.
function inFirstColumn(nodes) {
  const column = (node) => node.parentElement.closest("td")?.cellIndex;
  return nodes.filter((node) => column(node) === column(nodes[0]));
}

function wordsOf(nodes, range) {
  let words = "";
  let previous;
  for (const node of nodes) {
    if (previous) {
      const between = new Range();
      between.setStartAfter(previous);
      between.setEndBefore(node);
      const markup = between.cloneContents();
      const isParted =
        /\s/.test(markup.textContent) || markup.querySelector("div, td, br, .number");
      words += isParted && !markup.querySelector(".joined") ? " " : "";
    }
    const start = node === range.startContainer ? range.startOffset : 0;
    words += node.data.slice(start, node === range.endContainer ? range.endOffset : node.length);
    previous = node;
  }
  return words.trim().replace(/\s+/g, " ");
}

function pointLinksAt(words) {
  const searched = words.split(" ").slice(0, MAX_SEARCHED_WORDS).join(" ");
  for (const link of menu.querySelectorAll("[data-words]")) {
    const url = new URL(link.href);
    const isPhrase = "asPhrase" in link.dataset;
    const query = isPhrase ? `"${searched.replaceAll('"', "")}"` : searched;
    url.searchParams.set(link.dataset.words, query);
    link.href = url;
  }
}

async function update() {
  pendingRequest?.abort();
  const selection = getSelection();
  const range = selection.isCollapsed ? null : selection.getRangeAt(0);
  const nodes = range ? inFirstColumn(selectedTextNodes(range)) : [];
  if (!nodes.length) {
    menu.hidden ||= !menu.contains(document.activeElement);
    return;
  }
  const words = wordsOf(nodes, range);
  const inUnits = nodes.filter((node) => !node.parentElement.closest(OUTSIDE_UNITS));
  const ends = inUnits.length ? [inUnits[0], inUnits.at(-1)].map(unitAddress) : [null];
  // Words outside every numbered unit are cited as the whole of what the page shows.
  const address = ends.includes(null) ? menu.dataset.page : rangeAddress(...ends);
  pendingRequest = new AbortController();
  const { citation, link } = citationOn(await fetchPage(address, pendingRequest.signal));
  copyable = { citation, link, quotation: `“${words}” (${citation})` };
  const anchor = menu.querySelector(".selection-citation");
  anchor.textContent = citation;
  anchor.href = `${link}#cited`;
  pointLinksAt(words);
  menu.hidden = false;
}

async function copy(button) {
  const text = copyable[button.dataset.copies];
  try {
    await navigator.clipboard.writeText(text);
  } catch {
    prompt("Copy this:", text); // there is no clipboard without HTTPS
    return;
  }
  const status = menu.querySelector("[role=status]");
  status.textContent = "Copied";
  button.classList.add("has-copied");
  setTimeout(() => {
    status.textContent = "";
    button.classList.remove("has-copied");
  }, 1500);
}

function hide() {
  menu.hidden = true;
}

export function enableSelectionMenu() {
  if (!menu) return;
  let timer;
  document.addEventListener("selectionchange", () => {
    clearTimeout(timer);
    timer = setTimeout(() => {
      update().catch((error) => error.name === "AbortError" || hide());
    }, SETTLE_MILLISECONDS);
  });
  menu.addEventListener("mousedown", (event) => event.preventDefault()); // keeps the selection
  menu.addEventListener("click", (event) => {
    if (event.target.dataset.copies) copy(event.target);
  });
  document.addEventListener("keydown", (event) => {
    if (event.key === "Escape") hide();
  });
}
