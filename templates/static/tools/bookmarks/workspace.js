// The workspace, where a reader places and resizes bookmarks.

import { WHOLE, isFrame, moved, resized, vacancy } from "./frames.js";
import { KEY, change, keepPassage, nameOf, others, stored } from "./store.js";
import { address, fetchJson } from "../../requests.js";

const STEP = 20;
const SLIP = 4; // pixels; a pointer that moves less has clicked
const ARROWS = { ArrowLeft: [-STEP, 0], ArrowRight: [STEP, 0], ArrowUp: [0, -STEP], ArrowDown: [0, STEP] };
const workspace = document.querySelector(".workspace");
const board = workspace.querySelector(".board ul");
const form = workspace.querySelector("form");
const cards = new Map();
const undoing = [];

function say(text) {
  workspace.querySelector("[role=status]").textContent = text;
}

async function attempt(action) {
  try {
    await action();
  } catch (error) {
    say(`That cannot be kept: ${error.message}`);
  }
  draw();
}

// `undo` is the change that takes this one back.
function edit(action, undo) {
  return attempt(() => {
    change(action);
    if (undo) undoing.push(undo);
  });
}

function firstSize({ picture }) {
  const width = board.clientWidth < 600 ? 482 : 235;
  return { width, height: Math.round(width * (picture ? 1.1 : 0.7)) };
}

function placed(bookmarks) {
  const taken = bookmarks.map((each) => each.frame).filter(isFrame);
  return bookmarks.map((each) => {
    if (isFrame(each.frame)) return each;
    taken.push(vacancy(taken, firstSize(each)));
    return { ...each, frame: taken.at(-1) };
  });
}

function draw() {
  const bookmarks = placed(stored());
  const names = new Set(bookmarks.map(nameOf));
  for (const [name, card] of cards) if (!names.has(name) && cards.delete(name)) card.remove();
  bookmarks.forEach((bookmark, at) => {
    const card = cards.get(nameOf(bookmark)) ?? newCard(bookmark);
    card.style.zIndex = at;
    lay(card, bookmark.frame);
  });
  board.style.setProperty("--depth", Math.max(0, ...bookmarks.map(({ frame }) => frame.y + frame.height)));
  workspace.querySelector(".board-empty").hidden = bookmarks.length > 0;
  form.elements.undo.disabled = !undoing.length;
}

function lay(card, frame) {
  for (const name of ["x", "y", "width", "height"]) card.style.setProperty(`--${name}`, frame[name]);
}

function current(bookmark) {
  return placed(stored()).find((each) => nameOf(each) === nameOf(bookmark)) ?? bookmark;
}

function newCard(bookmark) {
  const card = workspace.querySelector("template").content.firstElementChild.cloneNode(true);
  const [link, button] = [card.querySelector("a"), card.querySelector("button")];
  const [title, source] = card.querySelectorAll("bdi");
  [link.href, title.textContent, source.textContent] = [bookmark.url, bookmark.title, bookmark.source];
  link.ariaLabel = link.title = `${bookmark.title}, ${bookmark.source}`;
  button.ariaLabel = `Remove ${bookmark.title}`;
  showFace(card, bookmark);
  button.addEventListener("click", () => remove(card, bookmark));
  link.addEventListener("keydown", (event) => followKey(event, card, bookmark));
  card.addEventListener("pointerdown", (event) => drag(event, card, bookmark));
  cards.set(nameOf(bookmark), board.appendChild(card));
  return card;
}

// The words stand in for a picture that the library no longer has.
function showFace(card, { picture, text, lang }) {
  const image = card.querySelector("img");
  const words = Object.assign(card.querySelector(".card-text"), { textContent: text, lang, hidden: Boolean(picture) });
  if (!picture) return image.remove();
  image.addEventListener("error", () => {
    image.remove();
    words.hidden = false;
  });
  image.src = picture;
}

// What was touched last lies on top.
function put(bookmark, frame) {
  const before = current(bookmark);
  const laid = (each) => (all) => [...others(placed(all), each), each];
  return edit(laid({ ...before, frame }), laid(before));
}

async function remove(card, bookmark) {
  const [before, next] = [current(bookmark), card.nextElementSibling ?? card.previousElementSibling];
  say(`${bookmark.title} is removed. Undo brings it back.`);
  await edit((all) => others(placed(all), before), (all) => [...others(all, before), before]);
  (next?.querySelector("a") ?? form.elements.undo).focus();
}

function followKey(event, card, bookmark) {
  if (event.altKey || event.ctrlKey || event.metaKey) return;
  if (ARROWS[event.key]) {
    put(bookmark, (event.shiftKey ? resized : moved)(current(bookmark).frame, ...ARROWS[event.key]));
    card.scrollIntoView({ block: "nearest" });
  } else if (event.key === "Delete" || event.key === "Backspace") {
    remove(card, bookmark);
  } else {
    return;
  }
  event.preventDefault();
}

function drag(down, card, bookmark) {
  if (down.button || down.target.closest("button")) return;
  const [start, dragging] = [current(bookmark).frame, new AbortController()];
  const [reshape, scale] = [down.target.matches(".card-corner") ? resized : moved, WHOLE / board.clientWidth];
  const on = (type, action) => addEventListener(type, action, { signal: dragging.signal });
  let frame = null;
  on("pointermove", ({ pageX, pageY }) => {
    const [across, deep] = [pageX - down.pageX, pageY - down.pageY];
    if (!frame && Math.hypot(across, deep) < SLIP) return;
    card.setPointerCapture(down.pointerId); // the click then goes to the card, and not to its link
    card.classList.add("is-held");
    card.style.zIndex = cards.size;
    lay(card, (frame = reshape(start, across * scale, deep * scale)));
  });
  for (const type of ["pointerup", "pointercancel"]) {
    on(type, () => {
      dragging.abort();
      card.classList.remove("is-held");
      if (frame) put(bookmark, frame);
    });
  }
}

function tidy() {
  const before = new Map(placed(stored()).map((each) => [nameOf(each), each.frame]));
  const [frames, taken] = [new Map(), []];
  for (const [name, frame] of [...before].sort(([, a], [, b]) => a.y - b.y || a.x - b.x)) {
    taken.push(vacancy(taken, frame));
    frames.set(name, taken.at(-1));
  }
  const framed = (by) => (all) => all.map((each) => ({ ...each, frame: by.get(nameOf(each)) ?? each.frame }));
  edit(framed(frames), framed(before));
}

async function addExamples({ passages, manuscripts }) {
  for (const version of JSON.parse(manuscripts)) {
    const [{ folio }] = (await fetchJson(address("api/folios", { version }))).folios;
    const { citation } = await fetchJson(address("api/folio", { version, folio }));
    if (citation) await keepPassage(citation, version);
  }
  for (const citation of JSON.parse(passages)) await keepPassage(citation);
}

form.addEventListener("submit", (event) => {
  event.preventDefault();
  attempt(async () => {
    say(`${await keepPassage(form.elements.q.value)} is added.`);
    form.reset();
  });
});
form.elements.tidy.addEventListener("click", tidy);
form.elements.undo.addEventListener("click", () => {
  say("");
  edit(undoing.pop());
});
workspace.querySelector("[name=examples]")?.addEventListener("click", ({ target }) => attempt(() => addExamples(target.dataset)));
addEventListener("storage", ({ key }) => [KEY, null].includes(key) && draw());
addEventListener("pageshow", draw); // also when the browser comes back to a page that it has kept
form.hidden = false;
draw();
