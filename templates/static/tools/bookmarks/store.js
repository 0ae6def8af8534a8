// The bookmarks, in this browser's localStorage. Each change starts from what is stored now, so
// that two tabs lose nothing of each other's.
//
// A bookmark has a title, a source, a url, a text with its lang, and perhaps a picture. Once it
// is placed it has a frame: x, y, width and height, in thousandths of the workspace's width.

import { fetchJson, ROOT, siteUrl } from "../../requests.js";

export const STORAGE_KEY = `dl-bookmarks:${ROOT}`;
const MAX_TEXT_LENGTH = 1500;
const MAX_PICTURE_PIXELS = 1000; // of the longer side

export const keyOf = ({ url, picture }) => `${url} ${picture ?? ""}`;

function isOfThisSite(url) {
  return (
    typeof url === "string" &&
    URL.canParse(url, location) &&
    new URL(url, location).origin === location.origin
  );
}

export function loadBookmarks() {
  try {
    return JSON.parse(localStorage.getItem(STORAGE_KEY)).filter((entry) =>
      isOfThisSite(entry?.url),
    );
  } catch {
    return [];
  }
}

export function updateBookmarks(edit) {
  try {
    localStorage.setItem(STORAGE_KEY, JSON.stringify(edit(loadBookmarks())));
  } catch (error) {
    throw new Error("this browser’s storage is full or switched off", { cause: error });
  }
}

export function without(bookmarks, bookmark) {
  return bookmarks.filter((entry) => keyOf(entry) !== keyOf(bookmark));
}

// Saves a bookmark. One that was saved before keeps its frame.
export function saveBookmark(bookmark) {
  let { text } = bookmark;
  if (text.length > MAX_TEXT_LENGTH) text = `${[...text].slice(0, MAX_TEXT_LENGTH).join("")}…`;
  updateBookmarks((bookmarks) => {
    const earlier = bookmarks.find((entry) => keyOf(entry) === keyOf(bookmark));
    return [...without(bookmarks, bookmark), { ...earlier, ...bookmark, text }];
  });
}

// Returns the path of a scaled-down picture for an answer of /api/region, or "" if it has none.
export function pictureOf({ image }) {
  if (!image) return "";
  const [, width, height] = image.match(/,(\d+),(\d+)\/max\//);
  const scale = Math.min(MAX_PICTURE_PIXELS / Math.max(width, height), 1);
  const size = [width, height].map((side) => Math.max(Math.round(side * scale), 1));
  return new URL(image).pathname.replace(/\/max(?=\/0\/default)/, `/${size}`);
}

// Returns the path of a picture: the whole folio if that is what is cited, or else a crop.
async function pictureOfPassage({ citation, version }) {
  const label = citation.split(" ").at(-1);
  const folio = await fetchJson(siteUrl("api/folio", { version, folio: label })).catch(() => null);
  if (folio?.citation === citation) {
    return pictureOf(
      await fetchJson(
        siteUrl("api/region", { version, folio: label, xywh: [0, 0, folio.width, folio.height] }),
      ),
    );
  }
  const cropUrl = siteUrl("api/crop", { q: citation, version, width: MAX_PICTURE_PIXELS });
  return (await fetch(cropUrl, { method: "HEAD" })).ok ? cropUrl : "";
}

export async function bookmarkPassage(q, version = "") {
  const passage = await fetchJson(siteUrl("api/passage", { q, version }));
  const picture = passage.schemes.includes("folio") ? await pictureOfPassage(passage) : "";
  const { citation: title, title: source, text, lang } = passage;
  saveBookmark({ title, source, url: `${passage.url}#cited`, picture, text, lang });
  return title;
}
