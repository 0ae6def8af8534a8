export const byId = (id) => document.getElementById(id);

// Text is only ever given as nodes, so nothing that an editor types is read as markup.
export function make(name, properties = {}, ...children) {
  const element = Object.assign(document.createElement(name), properties);
  element.append(...children);
  return element;
}

export function draw(parent, name, attributes = {}) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
  parent?.append(element);
  return element;
}

export function onPress(parent, handlers) {
  for (const [name, handler] of Object.entries(handlers)) {
    parent.querySelector(`button[name="${name}"]`).addEventListener("click", handler);
  }
}

// "Ctrl Shift z", whichever system and layout it was typed on.
export function chord(event) {
  const isLetter = event.altKey && event.code.startsWith("Key");
  const key = isLetter ? event.code.slice(3) : event.key;
  const isShifted = event.shiftKey && (key.length > 1 || /[a-z]/i.test(key));
  const held = [(event.ctrlKey || event.metaKey) && "Ctrl", event.altKey && "Alt", isShifted && "Shift"];
  return [...held, key.length === 1 ? key.toLowerCase() : key].filter(Boolean).join(" ");
}

// A handler that returns false leaves the key to the browser.
export function onKeys(target, handlers, options = {}) {
  const listen = (event) => {
    const handler = event.isComposing ? null : handlers[chord(event)];
    if (!handler || handler(event) === false) return;
    event.preventDefault();
    event.stopPropagation();
  };
  target.addEventListener("keydown", listen, options);
}

export const counted = (number, noun) => `${number} ${noun}${number === 1 ? "" : "s"}`;
export const lengthOf = (text) => [...text].length; // in code points, as the server counts
export const cleaned = (text) => text.replace(/[\s\x1c-\x1f\x85]+/g, " ").trim();
export const nameOf = (line) => (line.label ? `Line ${line.label}` : "Line");
