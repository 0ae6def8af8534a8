// The lines that were found on the scan. They are in the edition only once they are accepted.

import { byId, onButtons, pluralise } from "./dom.js";
import { endOfText, insertionIndex } from "./geometry.js";
import { placeBeside } from "./transcription-box.js";

const shapeOf = ({ outline, baseline }) => ({ outline, baseline });

export class Proposals {
  #workbench;
  #bar = byId("found");
  #decisionBox = byId("verdict");
  all = [];
  chosen = null;

  constructor(workbench) {
    this.#workbench = workbench;
    byId("find").addEventListener("click", () => this.#find());
    onButtons(this.#bar, {
      pair: () => this.#accept(this.all.filter((proposal) => proposal.text)),
      accept: () => this.#accept(this.all),
      review: () => this.choose(0),
      reject: () => this.#drop(this.all),
    });
    onButtons(this.#decisionBox, {
      accept: () => this.decide(true),
      reject: () => this.decide(false),
    });
  }

  get zones() {
    return this.all.map((proposal, index) => ({
      ...shapeOf(proposal),
      key: `found ${index}`,
      classes: ["is-proposal"],
    }));
  }

  async #find() {
    const { session } = this.#workbench;
    const button = byId("find");
    if (button.ariaBusy) return;
    this.#workbench.choose(null);
    Object.assign(button, { ariaBusy: true, textContent: "Finding lines…" });
    await session.whenIdle();
    const { folio, lines } = session.view;
    const found = await session.proposals();
    Object.assign(button, { ariaBusy: null, textContent: "Find lines" });
    if (!found || session.view.folio !== folio) return;
    // Lines may be added or deleted meanwhile, so a paired line is remembered by its text.
    this.all = found.lines.map((proposal) => ({ ...proposal, text: lines[proposal.line]?.text }));
    this.#workbench.showStatus(
      this.all.length
        ? `${pluralise(this.all.length, "line")} found`
        : "No further lines were found",
    );
    this.#workbench.stage.fit();
    this.#workbench.show();
    this.#bar.querySelector("button:not([hidden])").focus();
  }

  choose(index, mayZoom = true) {
    this.#workbench.choose(null);
    this.chosen = this.all[index] ? index : null;
    this.#workbench.setTool("select");
    this.#workbench.show();
    this.#workbench.stage.reveal(mayZoom);
    this.#workbench.stage.element.focus({ preventScroll: true });
  }

  reshape(shape) {
    Object.assign(this.all[this.chosen], shape);
    this.#workbench.show();
  }

  // Accept or reject the chosen one, and go on to the next.
  decide(isAccepted) {
    this.#workbench.stage.flushNudge();
    const index = this.chosen;
    const decided = [this.all[index]];
    if (isAccepted) this.#accept(decided);
    else this.#drop(decided);
    if (this.all.length) this.choose(Math.min(index, this.all.length - 1));
  }

  #accept(accepted) {
    const { session, stage } = this.#workbench;
    stage.flushNudge();
    const paired = [];
    const unpaired = [];
    for (const proposal of accepted) {
      const isPartner = (line, index) =>
        proposal.text &&
        !line.has_zone &&
        line.text === proposal.text &&
        !paired.some((pair) => pair.line === index);
      const partner = isPartner(session.lines[proposal.line] ?? {}, proposal.line)
        ? proposal.line
        : session.lines.findIndex(isPartner);
      if (partner < 0) unpaired.push(shapeOf(proposal));
      else paired.push({ line: partner, ...shapeOf(proposal) });
    }
    this.#workbench.choose(null);
    const edits = paired.length ? [session.edit({ action: "shape", lines: paired })] : [];
    if (session.lines.some((line) => line.has_zone)) {
      for (const shape of unpaired) {
        edits.push(
          session.edit({
            action: "add",
            at: insertionIndex(session.lines, shape, stage.turns),
            lines: [shape],
          }),
        );
      }
    } else if (unpaired.length) {
      edits.push(session.edit({ action: "add", at: endOfText(session.lines), lines: unpaired }));
    }
    this.#drop(accepted);
    const first = session.lines.findIndex((line) => !line.text);
    if (!this.all.length && first >= 0) this.#workbench.transcribe(first);
    // If the server refuses, the proposals come back with the editor's corrections.
    edits[0]?.then((answer) => {
      if (!answer) this.#restore(accepted);
    });
  }

  #restore(refused) {
    this.all = [...refused, ...this.all];
    this.choose(null);
  }

  #drop(dropped) {
    this.all = this.all.filter((proposal) => !dropped.includes(proposal));
    this.chosen = null;
    this.#workbench.show();
    this.#workbench.stage.element.focus({ preventScroll: true });
  }

  clear() {
    this.all = [];
    this.chosen = null;
  }

  show() {
    const paired = this.all.filter((proposal) => proposal.text).length;
    const current = this.all[this.chosen];
    this.#bar.hidden = !this.all.length;
    this.#bar.firstElementChild.textContent = `${pluralise(this.all.length, "line")} proposed`;
    Object.assign(this.#bar.querySelector("[name=pair]"), {
      hidden: !paired,
      textContent: `Pair ${paired} with the transcription`,
    });
    this.#decisionBox.hidden = !current;
    this.#decisionBox.lastElementChild.textContent = current?.text ?? "";
  }

  place(zone) {
    if (!this.#decisionBox.hidden) placeBeside(this.#decisionBox, zone, false);
  }
}
