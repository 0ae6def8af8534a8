// The bookmarks, in this browser's localStorage. Each change starts from what is stored now, so
// that two tabs lose nothing of each other's.
//
// A bookmark has a title, a source, a url, a text with its lang, and perhaps a picture. Once it
// is placed it has a frame: x, y, width and height, in thousandths of the workspace's width.

import { ROOT, address, fetchJson } from "../../requests.js";

export const KEY = `dl-bookmarks:${ROOT}`;
const MOST_CHARACTERS = 1500;
const PICTURE = 1000; // its longer side, at most

export const nameOf = ({ url, picture }) => `${url} ${picture ?? ""}`;

function isOfThisSite(url) {
  return typeof url === "string" && URL.canParse(url, location) && new URL(url, location).origin === location.origin;
}

export function stored() {
  try {
    return JSON.parse(localStorage.getItem(KEY)).filter((each) => isOfThisSite(each?.url));
  } catch {
    return [];
  }
}

export function change(edit) {
  try {
    localStorage.setItem(KEY, JSON.stringify(edit(stored())));
  } catch (error) {
    throw new Error("this browser’s storage is full or switched off", { cause: error });
  }
}

export function others(all, bookmark) {
  return all.filter((each) => nameOf(each) !== nameOf(bookmark));
}

// One that is kept again stays where it was put.
export function keep(bookmark) {
  const text = bookmark.text.length > MOST_CHARACTERS ? `${[...bookmark.text].slice(0, MOST_CHARACTERS).join("")}…` : bookmark.text;
  change((all) => {
    const earlier = all.find((each) => nameOf(each) === nameOf(bookmark));
    return [...others(all, bookmark), { ...earlier, ...bookmark, text }];
  });
}

// Of an answer of /api/region, whose own picture is at full size.
export function pictureOf({ image }) {
  if (!image) return "";
  const [, width, height] = image.match(/,(\d+),(\d+)\/max\//);
  const scale = Math.min(PICTURE / Math.max(width, height), 1);
  const size = [width, height].map((side) => Math.max(Math.round(side * scale), 1));
  return new URL(image).pathname.replace(/\/max(?=\/0\/default)/, `/${size}`);
}

// A folio is shown whole, and any other passage is cut out.
async function pictureOfPassage({ citation, version }) {
  const label = citation.split(" ").at(-1);
  const folio = await fetchJson(address("api/folio", { version, folio: label })).catch(() => null);
  if (folio?.citation === citation) {
    return pictureOf(await fetchJson(address("api/region", { version, folio: label, xywh: [0, 0, folio.width, folio.height] })));
  }
  const cutting = address("api/crop", { q: citation, version, width: PICTURE });
  return (await fetch(cutting, { method: "HEAD" })).ok ? cutting : "";
}

export async function keepPassage(q, version = "") {
  const passage = await fetchJson(address("api/passage", { q, version }));
  const picture = passage.schemes.includes("folio") ? await pictureOfPassage(passage) : "";
  const { citation: title, title: source, text, lang } = passage;
  keep({ title, source, url: `${passage.url}#cited`, picture, text, lang });
  return title;
}
