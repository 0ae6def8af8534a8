// The palette of signs that a keyboard lacks. An editor's own list is kept in the browser.

import { byId, createElement, onButtons, onKeys } from "./dom.js";

const STORAGE_KEY = "dl-signs";
const USUAL_SIGNS = "ꝑ ꝓ ꝗ ꝙ ⁊ ꝯ ꝰ ꝝ ſ ā ē ī õ ū ę æ þ ð ¶ · U+0304 U+0303 U+0323";
const KEYED_SIGNS = 9;
const CODE_POINT = /U\+(10[\da-f]{4}|[\da-f]{4,5})/gi;

// "ꝑ qU+0304" gives ["ꝑ", "q̄"].
function parseSigns(list) {
  const decode = (_, digits) => String.fromCodePoint(Number.parseInt(digits, 16));
  return list.replace(CODE_POINT, decode).split(/\s+/).filter(Boolean);
}

export class Palette {
  #box;
  #row = byId("signs");
  #form = byId("own-signs");
  #toggle = byId("edit-signs");
  #signs = [];

  constructor(box) {
    this.#box = box;
    this.#show(localStorage.getItem(STORAGE_KEY) ?? USUAL_SIGNS);
    this.#row.addEventListener("mousedown", (event) => event.preventDefault()); // keeps the cursor
    this.#toggle.addEventListener("click", () => this.#showForm(this.#form.hidden));
    this.#form.addEventListener("submit", (event) => {
      event.preventDefault();
      localStorage.setItem(STORAGE_KEY, this.#form.elements.signs.value);
      this.#show(this.#form.elements.signs.value);
      this.#showForm(false);
    });
    onButtons(this.#form, {
      usual: () => {
        this.#form.elements.signs.value = USUAL_SIGNS;
      },
    });
    for (let index = 0; index < KEYED_SIGNS; index += 1) {
      onKeys(box.input, {
        [`Ctrl ${index + 1}`]: () => index < this.#signs.length && box.insert(this.#signs[index]),
      });
    }
  }

  #show(list) {
    this.#form.elements.signs.value = list;
    this.#signs = parseSigns(list);
    const buttons = this.#signs.map((sign, index) => {
      const shown = sign.replace(/^\p{M}/u, "◌$&"); // a combining mark needs something to sit on
      const title = index < KEYED_SIGNS ? `Ctrl ${index + 1}` : "";
      const button = createElement("button", { title }, shown);
      button.addEventListener("click", () => this.#box.insert(sign));
      return button;
    });
    this.#row.replaceChildren(...buttons);
  }

  #showForm(isOpen) {
    this.#form.hidden = !isOpen;
    this.#toggle.ariaExpanded = isOpen;
    if (isOpen) this.#form.elements.signs.focus();
    else this.#box.focus();
  }
}
