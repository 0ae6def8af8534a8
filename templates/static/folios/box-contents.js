// The card that says what a box holds: its text, its citation, and its markup by hierarchy.

const MOST_ELEMENTS = 40;

function tagOf({ name, attributes }) {
  const own = Object.entries(attributes).filter(([key]) => !/^(facs|corresp|xml:.*)$/.test(key));
  return [name, ...own.map(([key, value]) => `${key}="${value}"`)].join(" ");
}

function entries(hierarchy, elements) {
  const [term, detail] = [document.createElement("dt"), document.createElement("dd")];
  const tags = [...new Set(elements.map(tagOf))];
  term.textContent = hierarchy;
  for (const tag of tags.slice(0, MOST_ELEMENTS)) {
    detail.append(Object.assign(document.createElement("code"), { textContent: tag }), " ");
  }
  if (tags.length > MOST_ELEMENTS) detail.append(`and ${tags.length - MOST_ELEMENTS} more`);
  return [term, detail];
}

function link(element, address, text = element.textContent) {
  Object.assign(element, { hidden: !address, href: address ?? "", textContent: text });
}

// `found` is an answer of /api/region.
export function showFound(card, found) {
  const part = (name) => card.querySelector(`.found-${name}`);
  link(part("citation"), found.url && `${found.url}#cited`, found.citation);
  link(part("picture"), found.image);
  part("text").textContent = found.text || "There is no text in this box.";
  part("estimated").hidden = !found.estimated;
  const names = new Set(found.markup.map((element) => element.hierarchy));
  const of = (name) => entries(name, found.markup.filter((element) => element.hierarchy === name));
  part("markup").replaceChildren(...[...names].flatMap(of));
  card.hidden = false;
}
