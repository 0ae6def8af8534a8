// The panel of the chosen line: its buttons, its gaps, its tags and its links.

import { byId, createElement, lineName, onButtons } from "./dom.js";
import { formatTag, tintOf } from "./panes.js";

const PLACEHOLDERS = { note: "", passage: "Matt 5:7", url: "https://" };

export class Inspector {
  #workbench;
  #section = byId("line");
  #form = byId("link");
  #shownState = "";

  constructor(workbench) {
    this.#workbench = workbench;
    onButtons(this.#section, {
      up: () => workbench.moveLine(-1),
      down: () => workbench.moveLine(1),
      below: () => workbench.addBelow(),
      redraw: () => workbench.toggleRedraw(),
      delete: () => workbench.deleteLine(),
      link: () => this.#showForm(this.#form.hidden),
    });
    this.#control("joined").addEventListener("change", ({ target }) =>
      workbench.editLine({ action: "join", joined: target.checked }),
    );
    this.#control("aside").addEventListener("change", ({ target }) =>
      workbench.editLine({ action: "aside", aside: target.checked }),
    );
    byId("gap").addEventListener("submit", (event) => {
      event.preventDefault();
      const { reason, quantity } = event.target.elements;
      const extent = quantity.value ? { quantity: quantity.value, unit: "character" } : {};
      workbench.insertGap({ reason: reason.value, ...extent });
      quantity.value = "";
    });
    const { kind, value } = this.#form.elements;
    kind.addEventListener("change", () => {
      value.placeholder = PLACEHOLDERS[kind.value];
    });
    this.#form.addEventListener("submit", async (event) => {
      event.preventDefault();
      if (!(await workbench.editLine({ action: "link", kind: kind.value, value: value.value }))) {
        return;
      }
      value.value = "";
      this.#showForm(false);
      this.#control("link").focus();
    });
  }

  show() {
    const { line, chosen, session, isRedrawing } = this.#workbench;
    this.#section.hidden = !line;
    if (!line) return;
    this.#section.querySelector("h2").textContent = lineName(line);
    this.#control("up").disabled = chosen === 0;
    this.#control("down").disabled = chosen === session.lines.length - 1;
    this.#control("below").disabled = !line.outline.length;
    Object.assign(this.#control("redraw"), {
      ariaPressed: isRedrawing,
      textContent: line.has_zone ? "Redraw" : "Draw its zone",
    });
    this.#control("joined").checked = !!line.joined;
    this.#control("joined").parentElement.hidden = line.joined === null;
    this.#control("aside").checked = !!line.is_aside;
    const state = JSON.stringify([line, session.pending > 0]);
    if (state !== this.#shownState) {
      this.#section.querySelector(".chips").replaceChildren(...this.#chips(line));
    }
    this.#shownState = state;
  }

  *#chips(line) {
    for (const { tag, number, from, to } of line.marks) {
      const text = [...line.text].slice(from, to).join("");
      const name = `${formatTag(tag)} “${text.length > 24 ? `${text.slice(0, 22)}…` : text}”`;
      yield this.#chip(name, tintOf(tag), { action: "untag", tag: number, element: tag.element });
    }
    for (const [abbreviation, { start, end, written }] of line.abbreviations.entries()) {
      const expansion = [...line.text].slice(start, end).join("");
      yield this.#chip(`“${written}” for “${expansion}”`, "", { action: "unexpand", abbreviation });
    }
    for (const [gap, { attributes }] of line.gaps.entries()) {
      yield this.#chip(formatTag({ element: "gap", attributes }), "", { action: "ungap", gap });
    }
    for (const [link, { kind, value }] of line.links.entries()) {
      yield this.#chip(`${kind}: ${value}`, "", { action: "unlink", link });
    }
  }

  // An edit on its way may renumber the tags, so none is removed meanwhile.
  #chip(name, className, removal) {
    const button = createElement(
      "button",
      {
        ariaLabel: `Remove ${name}`,
        title: "Remove",
        disabled: this.#workbench.session.pending > 0,
      },
      "×",
    );
    button.addEventListener("click", () => {
      this.#workbench.editLine(removal);
      this.#workbench.box.focus();
    });
    return createElement("li", { className }, createElement("span", {}, name), button);
  }

  #showForm(isOpen) {
    this.#form.hidden = !isOpen;
    this.#control("link").ariaExpanded = isOpen;
    if (isOpen) this.#form.elements.value.focus();
  }

  #control(name) {
    return this.#section.querySelector(`[name="${name}"]`);
  }
}
