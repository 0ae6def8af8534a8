// Shows the analysis of a Greek, Latin or tagged word beside the text when the word is clicked.
"use strict";

(() => {
  const wordUrl = document.currentScript.dataset.word;
  const LETTERS = "[\\p{L}\\p{M}\\p{N}]";
  const WORD = new RegExp(
    `${LETTERS}+(?:(?:[-\u2010]\\s*\n\\s*(?=\\p{Ll})|[¬\u00ad⸗]\\s*)${LETTERS}+)*(?:(?<=\\p{sc=Greek}|\\p{M})['’᾽᾿])?`,
    "gu",
  );
  const NOT_READING_TEXT = ".number, .note-mark, .rejected, .deleted, .gap";
  let pendingRequest;

  function caretAt(x, y) {
    const position = document.caretPositionFromPoint?.(x, y);
    if (position) return [position.offsetNode, position.offset];
    const range = document.caretRangeFromPoint?.(x, y);
    return [range?.startContainer, range?.startOffset];
  }

  // Returns the reading text, with a line feed after each line, and the offset of each text node.
  function flatten(root, clicked) {
    const starts = new Map();
    let text = "";
    const visit = (node) => {
      if (node.nodeType === Node.TEXT_NODE) {
        starts.set(node, text.length);
        text += node.data.replaceAll("\n", " ");
      } else if (node.matches?.(".joined")) {
        text += "\u00ad";
      } else if (node.matches && (!node.matches(NOT_READING_TEXT) || node.contains(clicked))) {
        const separator = node.matches(`div, br, h2, blockquote, td, ${NOT_READING_TEXT}`)
          ? "\n"
          : "";
        text += separator;
        node.childNodes.forEach(visit);
        text += separator;
      }
    };
    visit(root);
    return { text, starts: [...starts] };
  }

  function wordAt(root, x, y) {
    const [node, offset] = caretAt(x, y);
    const { text, starts } = flatten(root, node);
    const clickOffset = starts.find(([textNode]) => textNode === node)?.[1] + offset;
    const match = [...text.matchAll(WORD)].find(
      (m) => m.index <= clickOffset && clickOffset <= m.index + m[0].length,
    );
    if (!match) return null;
    const range = new Range();
    const [first, firstStart] = starts.findLast(([, start]) => start <= match.index);
    const end = match.index + match[0].length;
    const [last, lastStart] = starts.findLast(([, start]) => start < end);
    range.setStart(first, match.index - firstStart);
    range.setEnd(last, Math.min(end - lastStart, last.length));
    const isUnder = (box) => box.left <= x && x <= box.right && box.top <= y && y <= box.bottom;
    if (![...range.getClientRects()].some(isUnder)) return null;
    const lang = node.parentElement.closest("[lang]")?.lang;
    const at = first.parentElement.closest("[data-word-at]")?.dataset.wordAt ?? "";
    if (!at && lang !== "la" && !/\p{sc=Greek}/u.test(match[0])) return null;
    const q = match[0].replace(/[-\u2010¬\u00ad⸗\s]/g, "");
    const page = document.getElementById("words")?.dataset ?? {};
    const version = root.dataset.version ?? page.version ?? "";
    const parameters = new URLSearchParams({ q, lang, version, work: page.work ?? "", at });
    return { parameters, range };
  }

  function closePanel() {
    pendingRequest?.abort();
    document.getElementById("word")?.remove();
    CSS.highlights?.delete("word");
  }

  function createPanel() {
    const section = Object.assign(document.createElement("section"), { id: "word", tabIndex: -1 });
    section.setAttribute("aria-label", "Analysis");
    const button = Object.assign(document.createElement("button"), {
      textContent: "×",
      onclick: closePanel,
    });
    button.setAttribute("aria-label", "Close the analysis");
    section.append(button);
    return section;
  }

  async function fetchPanel(parameters, signal) {
    const response = await fetch(`${wordUrl}?${parameters}&panel=1`, { signal });
    if (!response.ok) throw new Error(response.statusText);
    return new Range().createContextualFragment(await response.text());
  }

  // Counting a common word in a large library takes longer than analysing it, so it comes second.
  async function addCounts(section, parameters, signal) {
    const counted = await fetchPanel(parameters, signal).catch(() => null);
    const counts = counted?.querySelectorAll("[data-counts]") ?? [];
    for (const [index, waiting] of section.querySelectorAll("[data-counts]").entries()) {
      waiting.replaceWith(counts[index] ?? "");
    }
  }

  async function showAnalysis(parameters, range) {
    const tools = document.querySelector(".tools");
    if (!tools) return location.assign(`${wordUrl}?${parameters}`);
    pendingRequest?.abort();
    pendingRequest = new AbortController();
    const section = createPanel();
    try {
      section.append(await fetchPanel(`${parameters}&later=1`, pendingRequest.signal));
    } catch (error) {
      if (error.name === "AbortError") return;
      section.append("The analysis could not be fetched.");
    }
    closePanel();
    tools.prepend(section);
    pendingRequest = new AbortController();
    addCounts(section, parameters, pendingRequest.signal);
    tools.scrollTop = 0;
    section.focus({ preventScroll: true });
    CSS.highlights?.set("word", new Highlight(range));
    const coveredPixels =
      range.getBoundingClientRect().bottom + 24 - section.getBoundingClientRect().top;
    if (getComputedStyle(section).position === "fixed" && coveredPixels > 0) {
      scrollBy(0, coveredPixels);
    }
  }

  document.addEventListener("click", (event) => {
    const root = event.target.closest("main .text, .note-text, .parallel td");
    if (!root || event.ctrlKey || event.metaKey || event.shiftKey) return;
    const link = event.target.closest("a");
    if (link?.matches(".to-word")) {
      event.preventDefault();
      const range = new Range();
      range.selectNodeContents(link);
      showAnalysis(link.search.slice(1), range);
      return;
    }
    const word = !link && getSelection().isCollapsed && wordAt(root, event.clientX, event.clientY);
    if (word) showAnalysis(word.parameters, word.range);
  });
  document.addEventListener("keydown", (event) => {
    if (event.key === "Escape") closePanel();
  });
  document.getElementById("word-hint")?.removeAttribute("hidden");

  // The list takes a lookup for each citation, so it is fetched only when it is opened.
  const citing = document.getElementById("citing-entries");
  citing?.addEventListener("toggle", showCitingEntries, { once: true });

  async function showCitingEntries() {
    const list = Object.assign(document.createElement("div"), { textContent: "Looking…" });
    citing.querySelector("summary").after(list);
    const response = await fetch(`${citing.querySelector("a").href}&panel=1`).catch(() => null);
    list.replaceChildren(); // on failure the link stays, and its page says what is wrong
    if (response?.ok) list.insertAdjacentHTML("afterbegin", await response.text());
  }

  // Scroll to the search hit, which may be far down in a long unit.
  addEventListener("load", () => {
    const hit = document.querySelector(".cited .hit") ?? document.querySelector(".hit");
    if (location.hash === "#cited" && hit?.getBoundingClientRect().bottom > innerHeight) {
      hit.scrollIntoView({ block: "center" });
    }
  });
})();
