// The reader's button that bookmarks a passage.

import { keepPassage } from "./store.js";
import { ROOT } from "../../requests.js";

const holder = document.getElementById("bookmark"); // a layout may leave the tools out

async function bookmark({ target }) {
  const status = holder.querySelector("[role=status]");
  try {
    await keepPassage(target.dataset.citation, target.dataset.version);
    status.replaceChildren(Object.assign(document.createElement("a"), { href: `${ROOT}bookmarks`, textContent: "Kept: see all" }));
  } catch (error) {
    status.textContent = `It cannot be kept: ${error.message}`;
  }
}

holder?.removeAttribute("hidden");
holder?.querySelector("button").addEventListener("click", bookmark);
