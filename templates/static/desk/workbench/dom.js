// Small helpers for the DOM, keys and text.

const SIGN_KEYS = { Equal: "+", Minus: "-" };

export const byId = (id) => document.getElementById(id);
export const on = (target, type, listener) => target.addEventListener(type, listener);

// Creates an element. Text is appended as nodes, so nothing that an editor types is read as markup.
export function createElement(name, properties = {}, ...children) {
  const element = Object.assign(document.createElement(name), properties);
  element.append(...children);
  return element;
}

export function onButtons(parent, handlers) {
  for (const [name, handler] of Object.entries(handlers)) {
    parent.querySelector(`button[name="${name}"]`).addEventListener("click", handler);
  }
}

// Returns the name of a key combination, such as "Ctrl Shift z", on any system and layout.
export function keyCombination(event) {
  // With Alt, a Mac reports the character that would be typed, so the key's place is used.
  const keyAtPlace = /^(?:Key|Digit)(.)$/.exec(event.code)?.[1] ?? SIGN_KEYS[event.code];
  const key = (event.altKey && keyAtPlace) || event.key;
  const isShifted = event.shiftKey && (key.length > 1 || /[a-z]/i.test(key));
  const modifiers = [
    (event.ctrlKey || event.metaKey) && "Ctrl",
    event.altKey && "Alt",
    isShifted && "Shift",
  ];
  return [...modifiers, key.length === 1 ? key.toLowerCase() : key].filter(Boolean).join(" ");
}

// A handler that returns false leaves the key to the browser.
export function onKeys(target, handlers, options = {}) {
  const listen = (event) => {
    const handler = event.isComposing ? null : handlers[keyCombination(event)];
    if (!handler || handler(event) === false) return;
    event.preventDefault();
    event.stopPropagation();
  };
  target.addEventListener("keydown", listen, options);
}

export const pluralise = (number, noun) => `${number} ${noun}${number === 1 ? "" : "s"}`;
export const codePointLength = (text) => [...text].length; // in code points, as the server counts
// Collapses white space as Python's str.split() does on the server.
// biome-ignore lint/suspicious/noControlCharactersInRegex: Python counts these as white space.
export const collapseSpaces = (text) => text.replace(/[\s\x1c-\x1f\x85]+/g, " ").trim();
export const lineName = (line) => (line.label ? `Line ${line.label}` : "Line");
