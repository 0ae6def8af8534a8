// The lines that were found on the scan. They are in the edition only once they are accepted.

import { placeBeside } from "./transcription-box.js";
import { byId, counted, onPress } from "./dom.js";
import { endOfText, placeAmong } from "./geometry.js";

const shapeOf = ({ outline, baseline }) => ({ outline, baseline });

export class Proposals {
  #bench;
  #bar = byId("found");
  #verdict = byId("verdict");
  all = [];
  chosen = null;

  constructor(bench) {
    this.#bench = bench;
    byId("find").addEventListener("click", () => this.#find());
    onPress(this.#bar, {
      pair: () => this.#accept(this.all.filter((each) => each.text)),
      accept: () => this.#accept(this.all),
      review: () => this.choose(0),
      reject: () => this.#drop(this.all),
    });
    onPress(this.#verdict, { accept: () => this.settle(true), reject: () => this.settle(false) });
  }

  get zones() {
    return this.all.map((each, at) => ({ ...shapeOf(each), key: `found ${at}`, classes: ["is-proposal"] }));
  }

  async #find() {
    const [{ session }, button] = [this.#bench, byId("find")];
    if (button.ariaBusy) return;
    this.#bench.choose(null);
    Object.assign(button, { ariaBusy: true, textContent: "Finding lines…" });
    await session.settled();
    const { folio, lines } = session.view;
    const found = await session.proposals();
    Object.assign(button, { ariaBusy: null, textContent: "Find lines" });
    if (!found || session.view.folio !== folio) return;
    // Lines may come and go meanwhile, so a partner is known by its text.
    this.all = found.lines.map((each) => ({ ...each, text: lines[each.line]?.text }));
    this.#bench.say(this.all.length ? `${counted(this.all.length, "line")} found` : "No further lines were found");
    this.#bench.stage.fit();
    this.#bench.show();
    this.#bar.querySelector("button:not([hidden])").focus();
  }

  choose(at, mayZoom = true) {
    this.#bench.choose(null);
    this.chosen = this.all[at] ? at : null;
    this.#bench.setTool("select");
    this.#bench.show();
    this.#bench.stage.reveal(mayZoom);
    this.#bench.stage.element.focus({ preventScroll: true });
  }

  reshape(shape) {
    Object.assign(this.all[this.chosen], shape);
    this.#bench.show();
  }

  // Accept or reject the chosen one, and go on to the next.
  settle(isAccepted) {
    this.#bench.stage.rest();
    const [at, own] = [this.chosen, [this.all[this.chosen]]];
    if (isAccepted) this.#accept(own);
    else this.#drop(own);
    if (this.all.length) this.choose(Math.min(at, this.all.length - 1));
  }

  #accept(accepted) {
    const { session, stage } = this.#bench;
    stage.rest();
    const [paired, others] = [[], []];
    for (const each of accepted) {
      const isPartner = (line, at) => each.text && !line.has_zone && line.text === each.text && !paired.some((pair) => pair.line === at);
      const line = isPartner(session.lines[each.line] ?? {}, each.line) ? each.line : session.lines.findIndex(isPartner);
      if (line < 0) others.push(shapeOf(each));
      else paired.push({ line, ...shapeOf(each) });
    }
    this.#bench.choose(null);
    const edits = paired.length ? [session.edit({ action: "shape", lines: paired })] : [];
    if (session.lines.some((line) => line.has_zone)) {
      for (const shape of others) edits.push(session.edit({ action: "add", at: placeAmong(session.lines, shape), lines: [shape] }));
    } else if (others.length) {
      edits.push(session.edit({ action: "add", at: endOfText(session.lines), lines: others }));
    }
    this.#drop(accepted);
    const first = session.lines.findIndex((line) => !line.text);
    if (!this.all.length && first >= 0) this.#bench.transcribe(first);
    // What was corrected and then refused is not to be lost.
    edits[0]?.then((answer) => answer || this.#restore(accepted));
  }

  #restore(refused) {
    this.all = [...refused, ...this.all];
    this.choose(null);
  }

  #drop(dropped) {
    this.all = this.all.filter((each) => !dropped.includes(each));
    this.chosen = null;
    this.#bench.show();
    this.#bench.stage.element.focus({ preventScroll: true });
  }

  clear() {
    [this.all, this.chosen] = [[], null];
  }

  show() {
    const [paired, own] = [this.all.filter((each) => each.text).length, this.all[this.chosen]];
    this.#bar.hidden = !this.all.length;
    this.#bar.firstElementChild.textContent = `${counted(this.all.length, "line")} proposed`;
    Object.assign(this.#bar.querySelector("[name=pair]"), { hidden: !paired, textContent: `Pair ${paired} with the transcription` });
    this.#verdict.hidden = !own;
    this.#verdict.lastElementChild.textContent = own?.text ?? "";
  }

  place(zone) {
    if (!this.#verdict.hidden) placeBeside(this.#verdict, zone, false);
  }
}
