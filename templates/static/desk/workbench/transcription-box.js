// The transcription box, which stands under the zone that is being transcribed.

import { byId, codePointLength, collapseSpaces, lineName } from "./dom.js";

const MARGIN = 8;
const GAP = 18;
const CONTROLS_HEIGHT = 48; // the buttons at the top of the image
const MIN_WIDTH = 380;

// Positions a box under a zone, or over it if there is no room, or else at the foot of the image.
export function placeBeside(box, zone, isWide) {
  const { clientWidth: width, clientHeight: height } = box.parentElement;
  const clamp = (value, max) => Math.max(Math.min(value, max - MARGIN), MARGIN);
  if (isWide) box.style.width = `${Math.max((zone?.width ?? width) + 50, MIN_WIDTH)}px`;
  let top = height - 7 * MARGIN - box.offsetHeight;
  if (zone) {
    const fitsBelow = zone.bottom + GAP + box.offsetHeight < height;
    top = fitsBelow ? zone.bottom + GAP : zone.top - GAP - box.offsetHeight;
  }
  box.style.top = `${clamp(Math.max(top, CONTROLS_HEIGHT), height - box.offsetHeight)}px`;
  box.style.left = `${clamp((zone?.left ?? 0) - (isWide ? 50 : 0), width - box.offsetWidth)}px`;
}

export class TranscriptionBox {
  element = byId("box");
  input = byId("transcription");
  #savedText = "";

  constructor() {
    const solid = byId("solid");
    const applyStyle = () => this.element.classList.toggle("is-solid", solid.checked);
    solid.checked = localStorage.getItem("dl-solid-box") === "true";
    solid.addEventListener("change", () => {
      localStorage.setItem("dl-solid-box", solid.checked);
      applyStyle();
    });
    applyStyle();
    this.input.addEventListener("input", () => this.#fitHeight());
  }

  get text() {
    return collapseSpaces(this.input.value);
  }

  get isDirty() {
    return !this.element.hidden && this.text !== collapseSpaces(this.#savedText);
  }

  // Where the selection begins and ends in `text`.
  get selection() {
    const { value, selectionStart, selectionEnd } = this.input;
    // The added "." keeps a trailing space from being trimmed.
    const before = (end) =>
      Math.min(
        codePointLength(collapseSpaces(`${value.slice(0, end)}.`)) - 1,
        codePointLength(this.text),
      );
    return [before(selectionStart), before(selectionEnd)];
  }

  // Whether the cursor touches no word.
  get isBetweenWords() {
    const { value, selectionStart: cursor } = this.input;
    return !value.slice(Math.max(cursor - 1, 0), cursor + 1).trim();
  }

  // Shows a line. Unsaved typing is kept unless this is another line.
  show(line, isAnotherLine) {
    if (line && this.text !== line.text && (isAnotherLine || !this.isDirty)) {
      this.input.value = line.text;
    }
    if (line && (isAnotherLine || this.text === line.text)) this.#savedText = line.text;
    this.element.hidden = !line;
    this.input.labels[0].textContent = line ? lineName(line) : "";
  }

  // Returns the text and counts it as saved, or returns null if it has not changed.
  takeUnsavedText() {
    if (!this.isDirty) return null;
    this.#savedText = this.text;
    return this.#savedText;
  }

  focus() {
    this.input.focus({ preventScroll: true });
  }

  // Types text at the cursor. Unlike setRangeText, this command can be undone with Ctrl Z.
  insert(text) {
    this.focus();
    document.execCommand("insertText", false, text);
  }

  place(zone) {
    if (this.element.hidden) return;
    placeBeside(this.element, zone, true);
    this.#fitHeight();
  }

  #fitHeight() {
    this.input.style.height = "0";
    this.input.style.height = `${this.input.scrollHeight}px`;
  }
}
