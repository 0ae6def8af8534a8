// Slides the wall from one of the server's pages to the next, and keeps the viewer in step with it.

import { Facsimile } from "./facsimile.js";

const OPEN_DELAY_MS = 200; // a folio that is only passed is not opened
const MIN_SWIPE_PIXELS = 40;
const part = (name, page = document) => page.querySelector(`.wall-${name}`);
const wall = document.querySelector(".wall");
const slider = part("foot").querySelector("input");
const currentTile = () => wall.querySelector("[aria-current]");
const labels = () => JSON.parse(slider.dataset.labels);
let moveQueue = Promise.resolve();
let pendingMoves = 0;
let openCount = 0;
let facsimile = null;

async function fetchPage(url) {
  const response = await fetch(url);
  const page = new DOMParser().parseFromString(await response.text(), "text/html");
  if (!response.ok) {
    throw new Error(page.querySelector("main p")?.textContent ?? response.statusText);
  }
  return page;
}

function copyAttributes(existing, fetched) {
  for (const name of existing.getAttributeNames()) {
    if (!fetched.hasAttribute(name)) existing.removeAttribute(name);
  }
  for (const { name, value } of fetched.attributes) existing.setAttribute(name, value);
}

// Rows and tiles that stay in sight stay in the document, so that CSS can slide them.
function update(existing, fetched) {
  copyAttributes(existing, fetched);
  if (!existing.matches(".wall, .wall-row")) return;
  const kept = new Map([...existing.children].map((child) => [child.dataset.key, child]));
  const wanted = new Set([...fetched.children].map((child) => child.dataset.key));
  for (const [key, child] of kept) if (!wanted.has(key)) child.remove();
  [...fetched.children].forEach((child, index) => {
    const old = kept.get(child.dataset.key);
    if (old) update(old, child);
    else existing.insertBefore(child, existing.children[index] ?? null);
  });
}

function showWall(page) {
  const hadFocus = wall.contains(document.activeElement);
  update(wall, page.querySelector(".wall"));
  for (const name of ["links", "place", "go"]) {
    part(name).replaceChildren(...part(name, page).childNodes);
  }
  const fetched = part("foot", page).querySelector("input");
  copyAttributes(slider, fetched);
  if (pendingMoves < 2) slider.value = fetched.defaultValue;
  document.title = page.title;
  history.replaceState(null, "", wall.dataset.url);
  updateControls();
  if (hadFocus) currentTile().focus({ preventScroll: true });
}

function updateControls() {
  for (const tile of wall.querySelectorAll(".tile")) {
    tile.tabIndex = tile === currentTile() ? 0 : -1;
  }
  showFolioLabel();
}

function showFolioLabel() {
  const label = labels()[slider.value - 1];
  slider.ariaValueText = label;
  part("foot").querySelector("output").value = label;
}

function showError(error) {
  part("place").textContent = error.message;
}

// Queues a move. `target` returns its URL, and is called when the earlier moves are done.
function move(target, { opens = true } = {}) {
  pendingMoves += 1;
  moveQueue = moveQueue
    .then(async () => {
      const url = target();
      if (!url) return;
      if (opens) openCount += 1; // what the viewer shows meanwhile must not pull the wall back
      showWall(await fetchPage(url));
      if (opens) openReader(wall.dataset.reader, wall.dataset.folio, OPEN_DELAY_MS);
    })
    .catch(showError)
    .finally(() => {
      pendingMoves -= 1;
    });
}

// `right` is as the reader sees it: a Hebrew book runs the other way.
function urlOfTile(right, down) {
  const across = wall.dir === "rtl" ? -right : right;
  return wall.querySelector(`[data-down="${down}"] [data-across="${across}"]`)?.href;
}

function urlOfFolio(index) {
  const url = new URL(wall.dataset.url, location);
  url.searchParams.delete("folio");
  url.searchParams.set("at", Math.min(Math.max(index, 1), slider.max));
  return url;
}

// Loads a reader's page under the wall. Of several requests, only the latest is shown.
async function openReader(url, folio, delay = 0) {
  const openNumber = ++openCount;
  await new Promise((resolve) => setTimeout(resolve, delay));
  try {
    if (openNumber !== openCount) return;
    const main = url ? (await fetchPage(url)).querySelector("main") : null;
    if (openNumber === openCount) showReader(main ? [...main.children] : [], folio);
  } catch (error) {
    showError(error);
  }
}

function showReader(elements, folio) {
  const hadFocus = part("reader").contains(document.activeElement);
  facsimile?.close();
  part("reader").replaceChildren(...elements.map(withoutNoscript));
  const root = part("reader").querySelector(".facsimile");
  facsimile = root && new Facsimile(root, folio);
  const openNumber = openCount;
  facsimile?.addEventListener("folio", ({ detail }) => {
    const isAnotherFolio = () => openNumber === openCount && detail.label !== wall.dataset.folio;
    move(() => isAnotherFolio() && detail.wall, { opens: false });
  });
  if (hadFocus) root?.querySelector(".facsimile-stage").focus({ preventScroll: true });
}

// DOMParser runs no scripts, so it makes real elements of what is in <noscript>. Remove them.
function withoutNoscript(element) {
  element.querySelector("noscript")?.remove();
  return element;
}

const currentNumber = () => Number(slider.defaultValue);
const KEYS = {
  ArrowLeft: () => urlOfTile(-1, 0),
  ArrowRight: () => urlOfTile(1, 0),
  ArrowUp: () => urlOfTile(0, -1),
  ArrowDown: () => urlOfTile(0, 1),
  PageUp: () => urlOfFolio(currentNumber() - 10),
  PageDown: () => urlOfFolio(currentNumber() + 10),
  Home: () => urlOfFolio(1),
  End: () => urlOfFolio(Infinity),
};

function handleKey(event) {
  const isOnWall = wall.contains(event.target);
  const isUnclaimed = event.target === document.body && /Left|Right/.test(event.key);
  if (
    !KEYS[event.key] ||
    !(isOnWall || isUnclaimed) ||
    event.altKey ||
    event.ctrlKey ||
    event.metaKey
  )
    return;
  event.preventDefault();
  if (!isOnWall) currentTile().focus({ preventScroll: true });
  if (!(event.repeat && pendingMoves)) move(KEYS[event.key]);
}

const hasNoModifier = (event) =>
  !(event.ctrlKey || event.metaKey || event.shiftKey || event.altKey);

function goToReader() {
  if (wall.dataset.reader) location.assign(wall.dataset.reader);
}

function handleTileClick(event) {
  const tile = event.target.closest(".tile");
  if (!tile || !hasNoModifier(event)) return;
  event.preventDefault();
  const { href } = tile;
  if (tile !== currentTile()) move(() => href);
  else moveQueue.then(goToReader);
}

function handleSwipe(press) {
  if (press.pointerType === "mouse") return;
  wall.onpointerup = (release) => {
    wall.onpointerup = null;
    if (Math.abs(release.x - press.x) > MIN_SWIPE_PIXELS) {
      move(() => urlOfTile(Math.sign(press.x - release.x), 0));
    }
  };
}

function turnPage(event) {
  const link = event.target.closest(".turn a, a.number");
  if (!link || !facsimile || !hasNoModifier(event)) return;
  event.preventDefault();
  openReader(link.href);
}

addEventListener("keydown", handleKey, true);
wall.addEventListener("click", handleTileClick);
wall.addEventListener("pointerdown", handleSwipe);
part("reader").addEventListener("click", turnPage);
slider.addEventListener("input", () => {
  showFolioLabel();
  if (pendingMoves < 2) move(() => urlOfFolio(slider.value));
});
part("foot").hidden = false;
updateControls();
openReader(wall.dataset.reader, wall.dataset.folio);
