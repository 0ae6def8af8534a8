// Highlights all the pieces of a split element when the pointer is over one of them.
"use strict";

document.addEventListener("pointerover", (event) => {
  const name = event.target.closest("[data-element]")?.dataset.element;
  for (const piece of document.querySelectorAll(".layer.is-lit")) piece.classList.remove("is-lit");
  if (name === undefined) return;
  for (const piece of document.querySelectorAll(`[data-element="${CSS.escape(name)}"]`)) {
    piece.classList.add("is-lit");
  }
});
