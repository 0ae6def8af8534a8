// The form that tags what is selected.

import { byId, createElement } from "./dom.js";

const OTHER_OPTION = "";
const ATTRIBUTE = /([^\s=]+)\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s"']+))/g;

function fillSelect(select, names, other) {
  const selected =
    select.options.length && (select.value === OTHER_OPTION || names.includes(select.value))
      ? select.value
      : names[0];
  select.replaceChildren(...names.map((name) => new Option(name)), new Option(other, OTHER_OPTION));
  select.value = selected ?? OTHER_OPTION;
}

export class TagForm {
  form = byId("tag");
  #fields = this.form.elements;
  #hierarchies = {};

  constructor() {
    this.#fields.hierarchy.addEventListener("change", () => {
      this.#fields.element.replaceChildren();
      this.#updateFields();
    });
    this.#fields.element.addEventListener("change", () => this.#updateFields());
    this.#fields.others.addEventListener("input", ({ target }) => {
      target.setCustomValidity(
        target.value.replace(ATTRIBUTE, "").trim() ? 'Write attributes as name="value".' : "",
      );
    });
  }

  show(hierarchies, text) {
    this.form.hidden = !text;
    this.form.querySelector("h2").textContent =
      `Tag “${text.length > 70 ? `${text.slice(0, 34)}…${text.slice(-34)}` : text}”`;
    if (JSON.stringify(hierarchies) === JSON.stringify(this.#hierarchies)) return;
    this.#hierarchies = hierarchies;
    fillSelect(this.#fields.hierarchy, Object.keys(hierarchies), "A new one…");
    this.#updateFields();
  }

  focus() {
    this.#fields.hierarchy.focus();
  }

  get value() {
    const [hierarchy, element] = ["hierarchy", "element"].map(
      (name) => this.#fields[name].value || this.#fields[`new-${name}`].value,
    );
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
    for (const input of [this.#fields.others, ...this.form.querySelectorAll("[data-attribute]")]) {
      input.value = "";
    }
  }

  #updateFields() {
    const elements = this.#hierarchies[this.#fields.hierarchy.value] ?? {};
    fillSelect(this.#fields.element, Object.keys(elements), "Another…");
    for (const name of ["hierarchy", "element"]) {
      const input = this.#fields[`new-${name}`];
      input.required = this.#fields[name].value === OTHER_OPTION;
      input.parentElement.hidden = !input.required;
    }
    const labels = (elements[this.#fields.element.value] ?? []).slice(0, 6).map((name) => {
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
