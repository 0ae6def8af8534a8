// Click a Greek or Latin word, and its analysis appears beside the text.
"use strict";

(() => {
  const address = document.currentScript.dataset.word;
  const LETTERS = "[\\p{L}\\p{M}\\p{N}]";
  const WORD = new RegExp(
    `${LETTERS}+(?:(?:[-\u2010]\\s*\n\\s*(?=\\p{Ll})|[¬\u00ad⸗]\\s*)${LETTERS}+)*(?:(?<=\\p{sc=Greek}|\\p{M})['’᾽᾿])?`,
    "gu",
  );
  const UNREAD = ".number, .note-mark, .rejected, .deleted, .gap";
  let pending;

  function caretAt(x, y) {
    const position = document.caretPositionFromPoint?.(x, y);
    if (position) return [position.offsetNode, position.offset];
    const range = document.caretRangeFromPoint?.(x, y);
    return [range?.startContainer, range?.startOffset];
  }

  // The text as it is read, with a line feed at each line's end, and where each node begins in it.
  function flatten(root, clicked) {
    const starts = new Map();
    let text = "";
    const visit = (node) => {
      if (node.nodeType === Node.TEXT_NODE) {
        starts.set(node, text.length);
        text += node.data.replaceAll("\n", " ");
      } else if (node.matches?.(".joined")) {
        text += "\u00ad";
      } else if (node.matches && (!node.matches(UNREAD) || node.contains(clicked))) {
        const edge = node.matches(`div, br, h2, blockquote, td, ${UNREAD}`) ? "\n" : "";
        text += edge;
        node.childNodes.forEach(visit);
        text += edge;
      }
    };
    visit(root);
    return { text, starts: [...starts] };
  }

  function wordAt(root, x, y) {
    const [node, offset] = caretAt(x, y);
    const { text, starts } = flatten(root, node);
    const at = starts.find(([each]) => each === node)?.[1] + offset;
    const found = [...text.matchAll(WORD)].find((m) => m.index <= at && at <= m.index + m[0].length);
    if (!found) return null;
    const range = new Range();
    const [first, firstStart] = starts.findLast(([, start]) => start <= found.index);
    const end = found.index + found[0].length;
    const [last, lastStart] = starts.findLast(([, start]) => start < end);
    range.setStart(first, found.index - firstStart);
    range.setEnd(last, Math.min(end - lastStart, last.length));
    const isUnder = (box) => box.left <= x && x <= box.right && box.top <= y && y <= box.bottom;
    if (![...range.getClientRects()].some(isUnder)) return null;
    const lang = node.parentElement.closest("[lang]")?.lang;
    const isAnalysed = lang === "la" || /\p{sc=Greek}/u.test(found[0]);
    return isAnalysed ? { q: found[0].replace(/[-\u2010¬\u00ad⸗\s]/g, ""), lang, range } : null;
  }

  function close() {
    pending?.abort();
    document.getElementById("word")?.remove();
    CSS.highlights?.delete("word");
  }

  function panel() {
    const section = Object.assign(document.createElement("section"), { id: "word", tabIndex: -1 });
    section.setAttribute("aria-label", "Analysis");
    const button = Object.assign(document.createElement("button"), { textContent: "×", onclick: close });
    button.setAttribute("aria-label", "Close the analysis");
    section.append(button);
    return section;
  }

  async function show(parameters, range) {
    const tools = document.querySelector(".tools");
    if (!tools) return location.assign(`${address}?${parameters}`);
    pending?.abort();
    pending = new AbortController();
    const section = panel();
    try {
      const response = await fetch(`${address}?${parameters}&panel=1`, { signal: pending.signal });
      if (!response.ok) throw new Error(response.statusText);
      section.insertAdjacentHTML("beforeend", await response.text());
    } catch (error) {
      if (error.name === "AbortError") return;
      section.append("The analysis could not be fetched.");
    }
    close();
    tools.prepend(section);
    tools.scrollTop = 0;
    section.focus({ preventScroll: true });
    CSS.highlights?.set("word", new Highlight(range));
    const hidden = range.getBoundingClientRect().bottom + 24 - section.getBoundingClientRect().top;
    if (getComputedStyle(section).position === "fixed" && hidden > 0) scrollBy(0, hidden);
  }

  document.addEventListener("click", (event) => {
    const root = event.target.closest("main .text, .note-text, .parallel td");
    if (!root || event.ctrlKey || event.metaKey || event.shiftKey) return;
    const link = event.target.closest("a");
    if (link?.matches(".to-word")) {
      event.preventDefault();
      const range = new Range();
      range.selectNodeContents(link);
      return void show(link.search.slice(1), range);
    }
    const word = !link && getSelection().isCollapsed && wordAt(root, event.clientX, event.clientY);
    if (word) show(new URLSearchParams({ q: word.q, lang: word.lang }), word.range);
  });
  document.addEventListener("keydown", (event) => event.key === "Escape" && close());
  document.getElementById("word-hint")?.removeAttribute("hidden");

  // The cited unit may be long, and its hit far down in it.
  addEventListener("load", () => {
    const hit = document.querySelector(".cited .hit") ?? document.querySelector(".hit");
    if (location.hash === "#cited" && hit?.getBoundingClientRect().bottom > innerHeight) {
      hit.scrollIntoView({ block: "center" });
    }
  });
})();
