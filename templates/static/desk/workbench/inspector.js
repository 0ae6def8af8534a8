// What can be done to the chosen line, and its tags and links.

import { byId, make, nameOf, onPress } from "./dom.js";
import { described, tintOf } from "./panes.js";

const EXAMPLES = { note: "", passage: "Matt 5:7", url: "https://" };

export class Inspector {
  #bench;
  #section = byId("line");
  #form = this.#section.querySelector("form");
  #shown = "";

  constructor(bench) {
    this.#bench = bench;
    onPress(this.#section, {
      up: () => bench.moveLine(-1),
      down: () => bench.moveLine(1),
      below: () => bench.addBelow(),
      redraw: () => bench.toggleRedraw(),
      delete: () => bench.deleteLine(),
      link: () => this.#showForm(this.#form.hidden),
    });
    this.#named("joined").addEventListener("change", ({ target }) => bench.editLine({ action: "join", joined: target.checked }));
    this.#named("aside").addEventListener("change", ({ target }) => bench.editLine({ action: "aside", aside: target.checked }));
    const { kind, value } = this.#form.elements;
    kind.addEventListener("change", () => (value.placeholder = EXAMPLES[kind.value]));
    this.#form.addEventListener("submit", async (event) => {
      event.preventDefault();
      if (!(await bench.editLine({ action: "link", kind: kind.value, value: value.value }))) return;
      value.value = "";
      this.#showForm(false);
      this.#named("link").focus();
    });
  }

  show() {
    const { line, chosen, session, isRedrawing } = this.#bench;
    this.#section.hidden = !line;
    if (!line) return;
    this.#section.querySelector("h2").textContent = nameOf(line);
    this.#named("up").disabled = chosen === 0;
    this.#named("down").disabled = chosen === session.lines.length - 1;
    this.#named("below").disabled = !line.outline.length;
    Object.assign(this.#named("redraw"), { ariaPressed: isRedrawing, textContent: line.has_zone ? "Redraw" : "Draw its zone" });
    Object.assign(this.#named("joined"), { checked: !!line.joined }).parentElement.hidden = line.joined === null;
    this.#named("aside").checked = !!line.is_aside;
    const state = JSON.stringify([line.text, line.marks, line.links, session.pending > 0]);
    if (state !== this.#shown) this.#section.querySelector(".chips").replaceChildren(...this.#chips(line));
    this.#shown = state;
  }

  *#chips(line) {
    for (const { tag, number, from, to } of line.marks) {
      const text = [...line.text].slice(from, to).join("");
      const name = `${described(tag)} “${text.length > 24 ? `${text.slice(0, 22)}…` : text}”`;
      yield this.#chip(name, tintOf(tag), { action: "untag", tag: number, element: tag.element });
    }
    for (const [link, { kind, value }] of line.links.entries()) yield this.#chip(`${kind}: ${value}`, "", { action: "unlink", link });
  }

  // An edit on its way may renumber the tags, so none is removed meanwhile.
  #chip(name, className, removal) {
    const button = make("button", { ariaLabel: `Remove ${name}`, title: "Remove", disabled: this.#bench.session.pending > 0 }, "×");
    button.addEventListener("click", () => {
      this.#bench.editLine(removal);
      this.#bench.box.focus();
    });
    return make("li", { className }, make("span", {}, name), button);
  }

  #showForm(isOpen) {
    this.#form.hidden = !isOpen;
    this.#named("link").ariaExpanded = isOpen;
    if (isOpen) this.#form.elements.value.focus();
  }

  #named(name) {
    return this.#section.querySelector(`[name="${name}"]`);
  }
}
