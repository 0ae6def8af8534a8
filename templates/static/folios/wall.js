// Slides the wall from one of the server's pages to the next, and keeps the viewer in step with it.

import { Facsimile } from "./facsimile.js";

const SETTLE = 200; // milliseconds; a folio that is only passed is not opened
const SWIPE = 40;
const part = (name, page = document) => page.querySelector(`.wall-${name}`);
const wall = document.querySelector(".wall");
const slider = part("foot").querySelector("input");
const focused = () => wall.querySelector("[aria-current]");
const labels = () => JSON.parse(slider.dataset.labels);
let moves = Promise.resolve();
let waiting = 0;
let openings = 0;
let facsimile = null;

async function fetchPage(address) {
  const response = await fetch(address);
  const page = new DOMParser().parseFromString(await response.text(), "text/html");
  if (!response.ok) throw new Error(page.querySelector("main p")?.textContent ?? response.statusText);
  return page;
}

function copyAttributes(own, fresh) {
  for (const name of own.getAttributeNames()) if (!fresh.hasAttribute(name)) own.removeAttribute(name);
  for (const { name, value } of fresh.attributes) own.setAttribute(name, value);
}

// Rows and tiles that stay in sight stay in the document, so that CSS can slide them.
function update(own, fresh) {
  copyAttributes(own, fresh);
  if (!own.matches(".wall, .wall-row")) return;
  const kept = new Map([...own.children].map((child) => [child.dataset.key, child]));
  const wanted = new Set([...fresh.children].map((child) => child.dataset.key));
  for (const [key, child] of kept) if (!wanted.has(key)) child.remove();
  [...fresh.children].forEach((child, at) => {
    const old = kept.get(child.dataset.key);
    if (old) update(old, child);
    else own.insertBefore(child, own.children[at] ?? null);
  });
}

function present(page) {
  const hadFocus = wall.contains(document.activeElement);
  update(wall, page.querySelector(".wall"));
  for (const name of ["links", "place", "go"]) part(name).replaceChildren(...part(name, page).childNodes);
  const fresh = part("foot", page).querySelector("input");
  copyAttributes(slider, fresh);
  if (waiting < 2) slider.value = fresh.defaultValue;
  document.title = page.title;
  history.replaceState(null, "", wall.dataset.url);
  prepare();
  if (hadFocus) focused().focus({ preventScroll: true });
}

function prepare() {
  for (const tile of wall.querySelectorAll(".tile")) tile.tabIndex = tile === focused() ? 0 : -1;
  nameFolio();
}

function nameFolio() {
  slider.ariaValueText = part("foot").querySelector("output").value = labels()[slider.value - 1];
}

function complain(error) {
  part("place").textContent = error.message;
}

// Moves wait their turn, and each finds its target from where the last has led.
function move(target, { opens = true } = {}) {
  waiting += 1;
  moves = moves
    .then(async () => {
      const address = target();
      if (!address) return;
      if (opens) openings += 1; // what the viewer shows meanwhile must not pull the wall back
      present(await fetchPage(address));
      if (opens) open(wall.dataset.reader, wall.dataset.folio, SETTLE);
    })
    .catch(complain)
    .finally(() => (waiting -= 1));
}

// `right` is as the reader sees it: a Hebrew book runs the other way.
function tileAt(right, down) {
  const across = wall.dir === "rtl" ? -right : right;
  return wall.querySelector(`[data-down="${down}"] [data-across="${across}"]`)?.href;
}

function numbered(at) {
  const address = new URL(wall.dataset.url, location);
  address.searchParams.delete("folio");
  address.searchParams.set("at", Math.min(Math.max(at, 1), slider.max));
  return address;
}

// Only the last page to be asked for is shown.
async function open(address, folio, delay = 0) {
  const turn = ++openings;
  await new Promise((resolve) => setTimeout(resolve, delay));
  try {
    const main = address && turn === openings && (await fetchPage(address)).querySelector("main");
    if (turn === openings) mount(main ? [...main.children] : [], folio);
  } catch (error) {
    complain(error);
  }
}

function mount(elements, folio) {
  const hadFocus = part("reader").contains(document.activeElement);
  facsimile?.close();
  part("reader").replaceChildren(...elements.map(withoutFallback));
  const root = part("reader").querySelector(".facsimile");
  facsimile = root && new Facsimile(root, folio);
  const turn = openings;
  facsimile?.addEventListener("folio", ({ detail }) => {
    const isNews = () => turn === openings && detail.label !== wall.dataset.folio;
    move(() => isNews() && detail.wall, { opens: false });
  });
  if (hadFocus) root?.querySelector(".facsimile-stage").focus({ preventScroll: true });
}

// A parsed page has no scripts, so what is meant for such a browser would come alive.
function withoutFallback(element) {
  element.querySelector("noscript")?.remove();
  return element;
}

const here = () => Number(slider.defaultValue);
const KEYS = {
  ArrowLeft: () => tileAt(-1, 0),
  ArrowRight: () => tileAt(1, 0),
  ArrowUp: () => tileAt(0, -1),
  ArrowDown: () => tileAt(0, 1),
  PageUp: () => numbered(here() - 10),
  PageDown: () => numbered(here() + 10),
  Home: () => numbered(1),
  End: () => numbered(Infinity),
};

function followKey(event) {
  const isOnWall = wall.contains(event.target);
  const isFree = event.target === document.body && /Left|Right/.test(event.key);
  if (!KEYS[event.key] || !(isOnWall || isFree) || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  if (!isOnWall) focused().focus({ preventScroll: true });
  if (!(event.repeat && waiting)) move(KEYS[event.key]);
}

const isPlain = (event) => !(event.ctrlKey || event.metaKey || event.shiftKey || event.altKey);

function choose(event) {
  const tile = event.target.closest(".tile");
  if (!tile || !isPlain(event)) return;
  event.preventDefault();
  const { href } = tile;
  if (tile !== focused()) move(() => href);
  else moves.then(() => wall.dataset.reader && location.assign(wall.dataset.reader));
}

function swipe(down) {
  if (down.pointerType === "mouse") return;
  wall.onpointerup = (up) => {
    wall.onpointerup = null;
    if (Math.abs(up.x - down.x) > SWIPE) move(() => tileAt(Math.sign(down.x - up.x), 0));
  };
}

function turnPage(event) {
  const link = event.target.closest(".turn a, a.number");
  if (!link || !facsimile || !isPlain(event)) return;
  event.preventDefault();
  open(link.href);
}

addEventListener("keydown", followKey, true);
wall.addEventListener("click", choose);
wall.addEventListener("pointerdown", swipe);
part("reader").addEventListener("click", turnPage);
slider.addEventListener("input", () => {
  nameFolio();
  if (waiting < 2) move(() => numbered(slider.value));
});
part("foot").hidden = false;
prepare();
open(wall.dataset.reader, wall.dataset.folio);
