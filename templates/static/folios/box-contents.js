// The card that shows the contents of a drawn box: its text, its citation, and its markup by hierarchy.

const MAX_ELEMENTS = 40;

function formatTag({ name, attributes }) {
  const shown = Object.entries(attributes).filter(([key]) => !/^(facs|corresp|xml:.*)$/.test(key));
  return [name, ...shown.map(([key, value]) => `${key}="${value}"`)].join(" ");
}

function definitionOf(hierarchy, elements) {
  const term = document.createElement("dt");
  const detail = document.createElement("dd");
  const tags = [...new Set(elements.map(formatTag))];
  term.textContent = hierarchy;
  for (const tag of tags.slice(0, MAX_ELEMENTS)) {
    detail.append(Object.assign(document.createElement("code"), { textContent: tag }), " ");
  }
  if (tags.length > MAX_ELEMENTS) detail.append(`and ${tags.length - MAX_ELEMENTS} more`);
  return [term, detail];
}

function setLink(element, url, text = element.textContent) {
  Object.assign(element, { hidden: !url, href: url ?? "", textContent: text });
}

// `contents` is an answer of /api/region.
export function showBoxContents(card, contents) {
  const part = (name) => card.querySelector(`.found-${name}`);
  setLink(part("citation"), contents.url && `${contents.url}#cited`, contents.citation);
  setLink(part("picture"), contents.image);
  part("text").textContent = contents.text || "There is no text in this box.";
  part("estimated").hidden = !contents.estimated;
  const names = new Set(contents.markup.map((element) => element.hierarchy));
  const describe = (name) =>
    definitionOf(
      name,
      contents.markup.filter((element) => element.hierarchy === name),
    );
  part("markup").replaceChildren(...[...names].flatMap(describe));
  card.hidden = false;
}
