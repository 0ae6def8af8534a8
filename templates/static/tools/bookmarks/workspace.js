// The workspace, where a reader places and resizes bookmarks.

import { fetchJson, siteUrl } from "../../requests.js";
import { BOARD_WIDTH, findFreeFrame, isFrame, moved, resized } from "./frames.js";
import {
  bookmarkPassage,
  keyOf,
  loadBookmarks,
  STORAGE_KEY,
  updateBookmarks,
  without,
} from "./store.js";

const STEP = 20;
const DRAG_THRESHOLD = 4; // pixels; a pointer that moves less has clicked
const ARROWS = {
  ArrowLeft: [-STEP, 0],
  ArrowRight: [STEP, 0],
  ArrowUp: [0, -STEP],
  ArrowDown: [0, STEP],
};
const workspace = document.querySelector(".workspace");
const board = workspace.querySelector(".board ul");
const form = workspace.querySelector("form");
const cards = new Map();
const undoStack = [];

function showStatus(text) {
  workspace.querySelector("[role=status]").textContent = text;
}

async function attempt(action) {
  try {
    await action();
  } catch (error) {
    showStatus(`That cannot be saved: ${error.message}`);
  }
  draw();
}

// `undo` is the change that takes this one back.
function edit(action, undo) {
  return attempt(() => {
    updateBookmarks(action);
    if (undo) undoStack.push(undo);
  });
}

function defaultSize({ picture }) {
  const width = board.clientWidth < 600 ? 482 : 235;
  return { width, height: Math.round(width * (picture ? 1.1 : 0.7)) };
}

// Returns the bookmarks, with a free frame given to each that has none.
function withFrames(bookmarks) {
  const taken = bookmarks.map((entry) => entry.frame).filter(isFrame);
  return bookmarks.map((entry) => {
    if (isFrame(entry.frame)) return entry;
    taken.push(findFreeFrame(taken, defaultSize(entry)));
    return { ...entry, frame: taken.at(-1) };
  });
}

function draw() {
  const bookmarks = withFrames(loadBookmarks());
  const names = new Set(bookmarks.map(keyOf));
  for (const [name, card] of cards) {
    if (names.has(name)) continue;
    cards.delete(name);
    card.remove();
  }
  bookmarks.forEach((bookmark, index) => {
    const card = cards.get(keyOf(bookmark)) ?? newCard(bookmark);
    card.style.zIndex = index;
    positionCard(card, bookmark.frame);
  });
  board.style.setProperty(
    "--depth",
    Math.max(0, ...bookmarks.map(({ frame }) => frame.y + frame.height)),
  );
  workspace.querySelector(".board-empty").hidden = bookmarks.length > 0;
  form.elements.undo.disabled = !undoStack.length;
}

function positionCard(card, frame) {
  for (const name of ["x", "y", "width", "height"]) {
    card.style.setProperty(`--${name}`, frame[name]);
  }
}

function storedCopy(bookmark) {
  return withFrames(loadBookmarks()).find((entry) => keyOf(entry) === keyOf(bookmark)) ?? bookmark;
}

function newCard(bookmark) {
  const card = workspace.querySelector("template").content.firstElementChild.cloneNode(true);
  const link = card.querySelector("a");
  const button = card.querySelector("button");
  const [title, source] = card.querySelectorAll("bdi");
  link.href = bookmark.url;
  title.textContent = bookmark.title;
  source.textContent = bookmark.source;
  link.title = `${bookmark.title}, ${bookmark.source}`;
  button.ariaLabel = `Remove ${bookmark.title}`;
  showContent(card, bookmark);
  button.addEventListener("click", () => remove(card, bookmark));
  link.addEventListener("keydown", (event) => handleKey(event, card, bookmark));
  card.addEventListener("pointerdown", (event) => drag(event, card, bookmark));
  cards.set(keyOf(bookmark), board.appendChild(card));
  return card;
}

// Shows the picture, or the text if there is no picture or it cannot be loaded.
function showContent(card, { picture, text, lang }) {
  const image = card.querySelector("img");
  const words = Object.assign(card.querySelector(".card-text"), {
    textContent: text,
    lang,
    hidden: Boolean(picture),
  });
  if (!picture) return image.remove();
  image.addEventListener("error", () => {
    image.remove();
    words.hidden = false;
  });
  image.src = picture;
}

// Gives a bookmark a new frame, and brings it to the front.
function setFrame(bookmark, frame) {
  const before = storedCopy(bookmark);
  const toFront = (changed) => (all) => [...without(withFrames(all), changed), changed];
  return edit(toFront({ ...before, frame }), toFront(before));
}

async function remove(card, bookmark) {
  const before = storedCopy(bookmark);
  const next = card.nextElementSibling ?? card.previousElementSibling;
  showStatus(`${bookmark.title} is removed. Undo brings it back.`);
  await edit(
    (all) => without(withFrames(all), before),
    (all) => [...without(all, before), before],
  );
  (next?.querySelector("a") ?? form.elements.undo).focus();
}

function handleKey(event, card, bookmark) {
  if (event.altKey || event.ctrlKey || event.metaKey) return;
  if (ARROWS[event.key]) {
    const reshape = event.shiftKey ? resized : moved;
    setFrame(bookmark, reshape(storedCopy(bookmark).frame, ...ARROWS[event.key]));
    card.scrollIntoView({ block: "nearest" });
  } else if (event.key === "Delete" || event.key === "Backspace") {
    remove(card, bookmark);
  } else {
    return;
  }
  event.preventDefault();
}

function drag(press, card, bookmark) {
  if (press.button || press.target.closest("button")) return;
  const start = storedCopy(bookmark).frame;
  const dragging = new AbortController();
  const reshape = press.target.matches(".card-corner") ? resized : moved;
  const scale = BOARD_WIDTH / board.clientWidth;
  const on = (type, action) => addEventListener(type, action, { signal: dragging.signal });
  let frame = null;
  on("pointermove", ({ pageX, pageY }) => {
    const dx = pageX - press.pageX;
    const dy = pageY - press.pageY;
    if (!frame && Math.hypot(dx, dy) < DRAG_THRESHOLD) return;
    card.setPointerCapture(press.pointerId); // the click then goes to the card, and not to its link
    card.classList.add("is-held");
    card.style.zIndex = cards.size;
    frame = reshape(start, dx * scale, dy * scale);
    positionCard(card, frame);
  });
  for (const type of ["pointerup", "pointercancel"]) {
    on(type, () => {
      dragging.abort();
      card.classList.remove("is-held");
      if (frame) setFrame(bookmark, frame);
    });
  }
}

function tidy() {
  const before = new Map(withFrames(loadBookmarks()).map((entry) => [keyOf(entry), entry.frame]));
  const frames = new Map();
  const taken = [];
  for (const [name, frame] of [...before].sort(([, a], [, b]) => a.y - b.y || a.x - b.x)) {
    taken.push(findFreeFrame(taken, frame));
    frames.set(name, taken.at(-1));
  }
  const applyFrames = (framesByKey) => (all) =>
    all.map((entry) => ({ ...entry, frame: framesByKey.get(keyOf(entry)) ?? entry.frame }));
  edit(applyFrames(frames), applyFrames(before));
}

async function addExamples({ passages, manuscripts }) {
  for (const version of JSON.parse(manuscripts)) {
    const [{ folio }] = (await fetchJson(siteUrl("api/folios", { version }))).folios;
    const { citation } = await fetchJson(siteUrl("api/folio", { version, folio }));
    if (citation) await bookmarkPassage(citation, version);
  }
  for (const citation of JSON.parse(passages)) await bookmarkPassage(citation);
}

form.addEventListener("submit", (event) => {
  event.preventDefault();
  attempt(async () => {
    showStatus(`${await bookmarkPassage(form.elements.q.value)} is added.`);
    form.reset();
  });
});
form.elements.tidy.addEventListener("click", tidy);
form.elements.undo.addEventListener("click", () => {
  showStatus("");
  edit(undoStack.pop());
});
workspace
  .querySelector("[name=examples]")
  ?.addEventListener("click", ({ target }) => attempt(() => addExamples(target.dataset)));
addEventListener("storage", ({ key }) => {
  if (key === STORAGE_KEY || key === null) draw(); // null when the storage was cleared
});
addEventListener("pageshow", draw); // also when the page comes from the back-forward cache
form.hidden = false;
draw();
