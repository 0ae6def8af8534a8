// The form that tags what is selected.

import { byId, make } from "./dom.js";

const OTHER = "";
const PAIR = /([^\s=]+)\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s"']+))/g;

function fill(select, names, other) {
  const kept = select.options.length && (select.value === OTHER || names.includes(select.value)) ? select.value : names[0];
  select.replaceChildren(...names.map((name) => new Option(name)), new Option(other, OTHER));
  select.value = kept ?? OTHER;
}

export class TagForm {
  form = byId("tag");
  #fields = this.form.elements;
  #hierarchies = {};

  constructor() {
    this.#fields.hierarchy.addEventListener("change", () => {
      this.#fields.element.replaceChildren();
      this.#follow();
    });
    this.#fields.element.addEventListener("change", () => this.#follow());
    this.#fields.others.addEventListener("input", ({ target }) => {
      target.setCustomValidity(target.value.replace(PAIR, "").trim() ? 'Write attributes as name="value".' : "");
    });
  }

  show(hierarchies, text) {
    this.form.hidden = !text;
    this.form.querySelector("h2").textContent = `Tag “${text.length > 70 ? `${text.slice(0, 34)}…${text.slice(-34)}` : text}”`;
    if (JSON.stringify(hierarchies) === JSON.stringify(this.#hierarchies)) return;
    this.#hierarchies = hierarchies;
    fill(this.#fields.hierarchy, Object.keys(hierarchies), "A new one…");
    this.#follow();
  }

  focus() {
    this.#fields.hierarchy.focus();
  }

  get value() {
    const [hierarchy, element] = ["hierarchy", "element"].map((name) => this.#fields[name].value || this.#fields[`new-${name}`].value);
    const given = [...this.form.querySelectorAll("[data-attribute]")].filter(({ value }) => value).map((input) => [input.dataset.attribute, input.value]);
    const others = [...this.#fields.others.value.matchAll(PAIR)].map((found) => [found[1], found[2] ?? found[3] ?? found[4]]);
    return { hierarchy, element, attributes: Object.fromEntries([...given, ...others]) };
  }

  clear() {
    for (const input of [this.#fields.others, ...this.form.querySelectorAll("[data-attribute]")]) input.value = "";
  }

  #follow() {
    const elements = this.#hierarchies[this.#fields.hierarchy.value] ?? {};
    fill(this.#fields.element, Object.keys(elements), "Another…");
    for (const name of ["hierarchy", "element"]) {
      const input = this.#fields[`new-${name}`];
      input.required = this.#fields[name].value === OTHER;
      input.parentElement.hidden = !input.required;
    }
    const labels = (elements[this.#fields.element.value] ?? []).slice(0, 6).map((name) => {
      const input = make("input", { type: "text" });
      input.dataset.attribute = name;
      return make("label", {}, name, input);
    });
    this.form.querySelector(".attributes").replaceChildren(...labels);
  }
}

// The answer of /api/region as spans: one for each run of characters in a line.
export function spansOf(regions, lines) {
  return regions.flatMap(({ start, end }) => {
    const at = lines.findIndex(({ offsets }) => offsets.includes(start));
    const offsets = lines[at]?.offsets;
    return offsets ? [{ start: [at, offsets.indexOf(start)], end: [at, offsets.findLastIndex((offset) => offset < end) + 1] }] : [];
  });
}
