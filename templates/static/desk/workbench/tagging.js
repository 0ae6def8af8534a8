// The form that tags what is selected.

import { byId, createElement } from "./dom.js";

const OTHER_OPTION = "…";
const ATTRIBUTE = /([^\s=]+)\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s"']+))/g;
const MAX_ATTRIBUTE_FIELDS = 6;

// Fills a list, and keeps the editor's choice in it if that is still there.
function fillSelect(select, options) {
  const chosen = select.selectedOptions[0]?.text;
  select.replaceChildren(...options);
  select.selectedIndex = Math.max(
    options.findIndex(({ text }) => text === chosen),
    0,
  );
}

export class TagForm {
  section = byId("tag");
  form = byId("any-tag");
  expansion = byId("expand").elements.expansion;
  #fields = this.form.elements;
  #hierarchies = {};

  constructor() {
    this.#fields.hierarchy.addEventListener("change", () => this.#askForNewNames());
    this.#fields.element.addEventListener("change", () => this.#showAttributes());
    this.#fields.others.addEventListener("input", ({ target }) => {
      target.setCustomValidity(
        target.value.replace(ATTRIBUTE, "").trim() ? 'Write attributes as name="value".' : "",
      );
    });
    // The browser can only point at a faulty field that is in sight.
    const openDetails = ({ target }) => target.closest("details")?.setAttribute("open", "");
    this.form.addEventListener("invalid", openDetails, { capture: true });
  }

  show(hierarchies, text) {
    this.section.hidden = !text;
    this.section.querySelector("h2").textContent =
      `Tag “${text.length > 70 ? `${text.slice(0, 34)}…${text.slice(-34)}` : text}”`;
    if (JSON.stringify(hierarchies) === JSON.stringify(this.#hierarchies)) return;
    this.#hierarchies = hierarchies;
    const options = (names) => [...new Set(names)].map((name) => new Option(name));
    fillSelect(this.#fields.element, [
      ...options(Object.values(hierarchies).flatMap(Object.keys)),
      new Option("Another…", OTHER_OPTION),
    ]);
    fillSelect(this.#fields.hierarchy, [
      new Option("One that fits", ""),
      ...options(Object.keys(hierarchies)),
      new Option("A new one…", OTHER_OPTION),
    ]);
    this.#showAttributes();
  }

  focus() {
    this.#fields.element.focus();
  }

  get value() {
    const [hierarchy, element] = ["hierarchy", "element"].map((name) => {
      const { value } = this.#fields[name];
      return value === OTHER_OPTION ? this.#fields[`new-${name}`].value : value;
    });
    const given = [...this.form.querySelectorAll("[data-attribute]")]
      .filter(({ value }) => value)
      .map((input) => [input.dataset.attribute, input.value]);
    const others = [...this.#fields.others.value.matchAll(ATTRIBUTE)].map((match) => [
      match[1],
      match[2] ?? match[3] ?? match[4],
    ]);
    return { hierarchy, element, attributes: Object.fromEntries([...given, ...others]) };
  }

  clear() {
    const attributes = this.form.querySelectorAll("[data-attribute]");
    for (const input of [this.expansion, this.#fields.others, ...attributes]) {
      input.value = "";
    }
  }

  #askForNewNames() {
    for (const name of ["hierarchy", "element"]) {
      const input = this.#fields[`new-${name}`];
      input.required = this.#fields[name].value === OTHER_OPTION;
      input.parentElement.hidden = !input.required;
    }
  }

  #showAttributes() {
    this.#askForNewNames();
    const element = this.#fields.element.value;
    const names = new Set(Object.values(this.#hierarchies).flatMap((own) => own[element] ?? []));
    const labels = [...names].slice(0, MAX_ATTRIBUTE_FIELDS).map((name) => {
      const input = createElement("input", { type: "text" });
      input.dataset.attribute = name;
      return createElement("label", {}, name, input);
    });
    this.form.querySelector(".attributes").replaceChildren(...labels);
  }
}

// The answer of /api/region as spans: one for each run of characters in a line.
export function spansOf(regions, lines) {
  return regions.flatMap(({ start, end }) => {
    const index = lines.findIndex((line) => line.offsets.includes(start));
    if (index < 0) return [];
    const { offsets } = lines[index];
    const from = offsets.indexOf(start);
    const to = offsets.findLastIndex((offset) => offset < end) + 1;
    return [{ start: [index, from], end: [index, to] }];
  });
}
