// On every page: name completion, copy buttons, keyboard shortcuts and tooltips for notes.
// Pages also work without this script.
"use strict";

function completeNames(input) {
  let pendingRequest;
  input.addEventListener("input", async () => {
    pendingRequest?.abort();
    pendingRequest = new AbortController();
    try {
      const url = `${input.dataset.complete}?q=${encodeURIComponent(input.value)}`;
      const { results } = await (await fetch(url, { signal: pendingRequest.signal })).json();
      input.list.replaceChildren(
        ...results.map(({ name, title, author }) => {
          // Browsers hide options that lack the typed text, which may be another of its names.
          const label = author ? `${title} · ${author}` : title;
          const isShown = `${name} ${label}`.toLowerCase().includes(input.value.toLowerCase());
          return new Option(isShown ? label : `${label} (${input.value}…)`, `${name} `);
        }),
      );
    } catch {
      // A newer keystroke has cancelled the request, or the server cannot be reached.
    }
  });
}

function enableCopyButton(button) {
  button.hidden = false;
  button.addEventListener("click", async () => {
    const source = document.getElementById(button.dataset.copy);
    try {
      await navigator.clipboard.writeText(source.textContent);
      button.firstChild.data = "Copied";
      setTimeout(() => {
        button.firstChild.data = "Copy";
      }, 1500);
    } catch {
      getSelection().selectAllChildren(source); // no clipboard without HTTPS
    }
  });
}

function handleKey(event) {
  const isTyping = event.target.closest("input, select, textarea, [contenteditable], [tabindex]");
  if (isTyping || event.altKey || event.ctrlKey || event.metaKey || event.defaultPrevented) return;
  const turn = event.shiftKey ? null : { ArrowLeft: "prev", ArrowRight: "next" }[event.key];
  if (turn) document.querySelector(`.turn [rel="${turn}"]`)?.click();
  if (event.key === "/") {
    event.preventDefault();
    document.getElementById("citation")?.focus();
  }
}

document.querySelectorAll("[data-complete]").forEach(completeNames);
document.querySelectorAll("[data-copy]").forEach(enableCopyButton);
document.addEventListener("keydown", handleKey);
for (const mark of document.querySelectorAll(".note-mark")) {
  const note = document.querySelector(`${mark.hash} .note-text`);
  mark.title = note.textContent.trim().replace(/\s+/g, " ").slice(0, 600);
}
