// The workbench's header: the list of folios, undo and redo, and the Edition menu.

import { byId, on, onButtons, onKeys } from "./dom.js";

export function showHeader(view) {
  const index = view.folios.indexOf(view.folio);
  byId("folio").replaceChildren(
    ...view.folios.map((label) => new Option(`Folio ${label}`, label, false, label === view.folio)),
  );
  const places = view.folios.map((label, other) =>
    other === index
      ? new Option("Where it is", "", false, true)
      : new Option(`${other < index ? "Before" : "After"} ${label}`, label),
  );
  byId("order").elements.to.replaceChildren(...places);
  byId("order").hidden = places.length < 2;
  byId("previous-folio").disabled = index === 0;
  byId("next-folio").disabled = index === view.folios.length - 1;
  for (const [name, step] of [
    ["undo", view.step],
    ["redo", view.step + 1],
  ]) {
    const entry = view.history.find((each) => each.step === step);
    Object.assign(byId(name), { disabled: !entry, title: entry?.title ?? "" });
  }
  if (view.url) byId("read").href = view.url;
}

export function bindHeader(workbench) {
  const { session, stage } = workbench;
  for (const direction of ["undo", "redo"]) {
    on(byId(direction), "click", () => workbench.undoOrRedo(direction));
  }
  on(byId("previous-folio"), "click", () => workbench.stepFolio(-1));
  on(byId("next-folio"), "click", () => workbench.stepFolio(1));
  on(byId("folio"), "change", ({ target }) => workbench.openFolio(target.value));
  on(byId("image"), "change", ({ target }) =>
    stage.showImage(session.view.images[target.selectedIndex]),
  );
  const menu = document.querySelector(".menu");
  on(document, "pointerdown", ({ target }) => {
    if (!menu.contains(target)) menu.open = false;
  });
  onKeys(menu, { Escape: () => menu.firstElementChild.click() });
  const editFolio = async (edit) => {
    workbench.choose(null);
    if (await session.edit(edit)) menu.open = false;
  };
  on(byId("label"), "submit", (event) => {
    event.preventDefault();
    editFolio({ action: "label", label: event.target.elements.label.value });
  });
  on(byId("order"), "submit", (event) => {
    event.preventDefault();
    editFolio({ action: "move_folio", to: event.target.elements.to.value });
  });
  onButtons(byId("order"), { remove: () => editFolio({ action: "remove_folio" }) });
  // An export must have the last line that was typed.
  for (const link of document.querySelectorAll(".workbench-head a[download], #read")) {
    on(link, "click", async (event) => {
      if (!session.pending) return;
      event.preventDefault();
      await session.whenIdle();
      link.click();
    });
  }
}
