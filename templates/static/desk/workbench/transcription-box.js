// The transcription box, which stands under the zone that is being transcribed.

import { byId, cleaned, lengthOf, nameOf } from "./dom.js";

const EDGE = 8;
const GAP = 18;
const NARROWEST = 380;

// Under a zone, or over it if there is no room; with no zone, at the foot of the image.
export function placeBeside(box, zone, isWide) {
  const { clientWidth: width, clientHeight: height } = box.parentElement;
  const within = (value, most) => Math.max(Math.min(value, most - EDGE), EDGE);
  if (isWide) box.style.width = `${Math.max((zone?.width ?? width) + 50, NARROWEST)}px`;
  const fits = zone && zone.bottom + GAP + box.offsetHeight < height;
  const top = zone ? (fits ? zone.bottom + GAP : zone.top - GAP - box.offsetHeight) : height - 7 * EDGE - box.offsetHeight;
  box.style.top = `${within(top, height - box.offsetHeight)}px`;
  box.style.left = `${within((zone?.left ?? 0) - (isWide ? 50 : 0), width - box.offsetWidth)}px`;
}

export class Box {
  element = byId("box");
  input = byId("transcription");
  #shown = "";

  constructor() {
    const solid = byId("solid");
    const follow = () => this.element.classList.toggle("is-solid", solid.checked);
    solid.checked = localStorage.getItem("dl-solid-box") === "true";
    solid.addEventListener("change", () => {
      localStorage.setItem("dl-solid-box", solid.checked);
      follow();
    });
    follow();
    this.input.addEventListener("input", () => this.#fit());
  }

  get text() {
    return cleaned(this.input.value);
  }

  get isDirty() {
    return !this.element.hidden && this.text !== cleaned(this.#shown);
  }

  // Where the selection begins and ends in `text`.
  get selection() {
    const { value, selectionStart, selectionEnd } = this.input;
    const before = (end) => Math.min(lengthOf(cleaned(`${value.slice(0, end)}.`)) - 1, lengthOf(this.text));
    return [before(selectionStart), before(selectionEnd)];
  }

  // What is being typed stays, unless this is another line.
  show(line, isAnother) {
    if (line && (isAnother || (!this.isDirty && this.text !== line.text))) this.input.value = line.text;
    if (line && (isAnother || this.text === line.text)) this.#shown = line.text;
    this.element.hidden = !line;
    this.input.labels[0].textContent = line ? nameOf(line) : "";
  }

  // The text, if it has to be saved.
  take() {
    if (!this.isDirty) return null;
    return (this.#shown = this.text);
  }

  focus() {
    this.input.focus({ preventScroll: true });
  }

  place(zone) {
    if (this.element.hidden) return;
    placeBeside(this.element, zone, true);
    this.#fit();
  }

  #fit() {
    this.input.style.height = "0";
    this.input.style.height = `${this.input.scrollHeight}px`;
  }
}
