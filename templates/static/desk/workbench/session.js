// The folio as the server has it, and the edits that are on their way there.
//
// Edits are sent one by one, each on the revision that the last gave. `lines` already shows them, so
// that nobody waits. It sends "change", "done" (an answer) and "failure" ({message, unsaved, mayRetry}).

import { codePointLength, collapseSpaces } from "./dom.js";

const NEW_LINE = {
  label: null,
  text: "",
  outline: [],
  baseline: [],
  joined: null,
  links: [],
  gaps: [],
  abbreviations: [],
  marks: [],
  offsets: [],
};

function replaceText(line, start, end, text) {
  line.text = [...line.text].toSpliced(start, end - start, text).join("");
}

// How each edit changes the lines, so that it can be shown before the server has answered.
const OPTIMISTIC_UPDATES = {
  add: (lines, edit) =>
    lines.splice(
      edit.at,
      0,
      ...edit.lines.map((added) => ({ ...NEW_LINE, ...added, has_zone: !!added.outline })),
    ),
  text: (lines, { line, text }) => {
    lines[line].text = text;
  },
  shape(lines, edit) {
    for (const { line, ...shape } of edit.lines) {
      Object.assign(lines[line], shape, { has_zone: true });
    }
  },
  move: (lines, { line, to }) => lines.splice(to, 0, ...lines.splice(line, 1)),
  join: (lines, { line, joined }) => {
    lines[line].joined = joined;
  },
  aside: (lines, { line, aside }) => {
    lines[line].is_aside = aside;
  },
  expand: (lines, { line, start, end, expansion }) =>
    replaceText(lines[line], start, end, expansion),
  unexpand(lines, { line, abbreviation }) {
    const { start, end, written } = lines[line].abbreviations[abbreviation];
    replaceText(lines[line], start, end, written);
  },
  delete: (lines, { line }) => lines.splice(line, 1),
  split(lines, { line, at }) {
    const letters = [...lines[line].text];
    lines[line].text = collapseSpaces(letters.slice(0, at).join(""));
    lines.splice(line + 1, 0, { ...NEW_LINE, text: collapseSpaces(letters.slice(at).join("")) });
  },
};

// Returns the lines, each with `marks`: the parts of tags that lie in it, and move with it.
function withMarks({ lines, tags }) {
  const withTheirMarks = lines.map((line) => ({ ...line, marks: [] }));
  tags.forEach((tag, number) => {
    const [first, from] = tag.start;
    const [last, to] = tag.end;
    for (let at = first; at <= last; at += 1) {
      withTheirMarks[at].marks.push({
        tag,
        number,
        from: at === first ? from : 0,
        to: at === last ? to : codePointLength(lines[at].text),
      });
    }
  });
  return withTheirMarks;
}

function typedTexts({ body }) {
  return [
    body.text,
    body.value,
    body.expansion,
    ...(body.lines ?? []).map((line) => line.text),
  ].filter(Boolean);
}

export class Session extends EventTarget {
  #api;
  #token;
  #queue = [];
  #isSending = false;
  view = null;
  lines = [];

  constructor(api, token) {
    super();
    this.#api = api;
    this.#token = token;
  }

  get pending() {
    return this.#queue.length;
  }

  // True while an undo, a redo or another folio is awaited. The lines may change, so none is edited.
  get isLoading() {
    const replacesLines = ({ route, body }) => route !== "edits" || body.action === "remove_folio";
    return !this.view || this.#queue.some(replacesLines);
  }

  // These three resolve to the server's answer, or to undefined if it refused.
  edit(body) {
    return this.isLoading ? Promise.resolve() : this.#enqueue("edits", body);
  }

  undoOrRedo(direction) {
    return this.#enqueue(direction, {});
  }

  open(folio) {
    return this.#enqueue("", { folio });
  }

  async whenIdle() {
    await this.#queue.at(-1)?.promise;
  }

  async get(url) {
    try {
      const response = await fetch(url);
      const answer = await response.json();
      if (response.ok) return answer;
      this.#emit("failure", { message: answer.message });
    } catch {
      this.#emit("failure", { message: "The server does not answer." });
    }
  }

  proposals() {
    return this.get(`${this.#api}/proposals?${new URLSearchParams({ folio: this.view.folio })}`);
  }

  #enqueue(route, body) {
    const request = { route, body };
    request.promise = new Promise((resolve) => {
      request.resolve = resolve;
    });
    this.#queue.push(request);
    this.#updateLines();
    this.send();
    return request.promise;
  }

  async send() {
    if (this.#isSending) return;
    this.#isSending = true;
    while (this.#queue.length) {
      const wasAnswered = await this.#sendFirst();
      if (!wasAnswered) break;
    }
    this.#isSending = false;
  }

  #fetch({ route, body }) {
    if (!route) return fetch(`${this.#api}?${new URLSearchParams(body)}`);
    const { folio, revision } = this.view;
    const headers = { "Content-Type": "application/json", "X-Form-Token": this.#token };
    return fetch(`${this.#api}/${route}`, {
      method: "POST",
      headers,
      body: JSON.stringify({ ...body, folio, revision }),
    });
  }

  async #sendFirst() {
    const [request] = this.#queue;
    const response = await this.#fetch(request).catch(() => null);
    const answer = await response?.json().catch(() => null);
    if (answer && response.ok) {
      this.#queue.shift();
      this.view = answer;
      this.#updateLines();
      this.#emit("done", answer);
      request.resolve(answer);
    } else if (answer && [400, 404, 409, 413].includes(response.status)) {
      this.#handleRefusal(answer.message, response.status === 409);
    } else {
      const message = answer?.message ?? "The server does not answer.";
      this.#emit("failure", { message, unsaved: this.#queue.flatMap(typedTexts), mayRetry: true });
      return false;
    }
    return true;
  }

  // Drops a refused edit and all later ones, which were built on it, and reports their text.
  #handleRefusal(message, isStale) {
    const dropped = this.#queue.splice(0);
    const advice = isStale ? ". This is how it now stands." : "";
    this.#emit("failure", {
      message: message + advice,
      unsaved: dropped.flatMap(typedTexts),
      isRefusal: true,
    });
    if (isStale) this.open(this.view.folio);
    this.#updateLines();
    for (const request of dropped) request.resolve();
  }

  #updateLines() {
    if (!this.view) return;
    this.lines = withMarks(this.view);
    for (const { body } of this.#queue) OPTIMISTIC_UPDATES[body.action]?.(this.lines, body);
    this.#emit("change");
  }

  #emit(type, detail) {
    this.dispatchEvent(new CustomEvent(type, { detail }));
  }
}
