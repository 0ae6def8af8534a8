// The reader's button that bookmarks a passage.

import { ROOT } from "../../requests.js";
import { bookmarkPassage } from "./store.js";

const container = document.getElementById("bookmark"); // a layout may leave the tools out

async function bookmark({ target }) {
  const status = container.querySelector("[role=status]");
  try {
    await bookmarkPassage(target.dataset.citation, target.dataset.version);
    status.replaceChildren(
      Object.assign(document.createElement("a"), {
        href: `${ROOT}bookmarks`,
        textContent: "Saved: see all bookmarks",
      }),
    );
  } catch (error) {
    status.textContent = `The bookmark cannot be saved: ${error.message}`;
  }
}

container?.removeAttribute("hidden");
container?.querySelector("button").addEventListener("click", bookmark);
