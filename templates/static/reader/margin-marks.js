// A mark in the margin shows its verse's comments and citations beside the text, which stays put.

import { fetchPage } from "../requests.js";

let pendingRequest;

// Returns the button that opens the tools as a drawer, if the screen is narrow enough to show it.
function drawerButton() {
  const button = document.querySelector('.opens-drawer[popovertarget="tools"]');
  return button?.offsetParent ? button : null;
}

async function showReferences(mark) {
  pendingRequest?.abort();
  pendingRequest = new AbortController();
  const page = await fetchPage(mark.href, pendingRequest.signal);
  const references = page.getElementById("references");
  document.getElementById("references").replaceWith(references);
  document.querySelector(".margin-mark[aria-current]")?.removeAttribute("aria-current");
  mark.setAttribute("aria-current", "true");
  const tools = references.closest(".tools");
  if (drawerButton()) tools.showPopover();
  const top = Math.max(
    tools.getBoundingClientRect().top,
    tools.querySelector(".closes-drawer").getBoundingClientRect().bottom,
  );
  tools.scrollTop += references.getBoundingClientRect().top - top;
  references.focus({ preventScroll: true });
}

export function enableMarginMarks() {
  if (!document.querySelector("#tools #references")) return;
  document.addEventListener("click", (event) => {
    const mark = event.target.closest(".margin-mark");
    if (!mark || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    showReferences(mark).catch((error) => {
      if (error.name !== "AbortError") location.assign(mark.href);
    });
  });
}
