// The folio as the server has it, and the edits that are on their way there.
//
// Edits are sent one by one, each on the revision that the last gave. `lines` already shows them, so
// that nobody waits. It sends "change", "done" (an answer) and "fault" ({message, unsaved, mayRetry}).

import { cleaned, lengthOf } from "./dom.js";

const NEW_LINE = { label: null, text: "", outline: [], baseline: [], joined: null, links: [], marks: [], offsets: [] };

const FORESEEN = {
  add: (lines, edit) => lines.splice(edit.at, 0, ...edit.lines.map((own) => ({ ...NEW_LINE, ...own, has_zone: !!own.outline }))),
  text: (lines, { line, text }) => (lines[line].text = text),
  shape: (lines, edit) => edit.lines.forEach(({ line, ...shape }) => Object.assign(lines[line], shape, { has_zone: true })),
  move: (lines, { line, to }) => lines.splice(to, 0, ...lines.splice(line, 1)),
  join: (lines, { line, joined }) => (lines[line].joined = joined),
  aside: (lines, { line, aside }) => (lines[line].is_aside = aside),
  delete: (lines, { line }) => lines.splice(line, 1),
  split(lines, { line, at }) {
    const letters = [...lines[line].text];
    lines[line].text = cleaned(letters.slice(0, at).join(""));
    lines.splice(line + 1, 0, { ...NEW_LINE, text: cleaned(letters.slice(at).join("")) });
  },
};

// Each line gets its share of each tag, which then moves with it.
function withMarks({ lines, tags }) {
  const marked = lines.map((line) => ({ ...line, marks: [] }));
  tags.forEach((tag, number) => {
    const [[first, from], [last, to]] = [tag.start, tag.end];
    for (let at = first; at <= last; at += 1) {
      marked[at].marks.push({ tag, number, from: at === first ? from : 0, to: at === last ? to : lengthOf(lines[at].text) });
    }
  });
  return marked;
}

function typedIn({ body }) {
  return [body.text, body.value, ...(body.lines ?? []).map((line) => line.text)].filter(Boolean);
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

  // While a folio, an undo or a redo is awaited, nobody knows which line is which.
  get isBlind() {
    return !this.view || this.#queue.some(({ route }) => route !== "edits");
  }

  // Each resolves to the server's answer, or to nothing if that was a refusal.
  edit(body) {
    return this.isBlind ? Promise.resolve() : this.#enqueue("edits", body);
  }

  travel(direction) {
    return this.#enqueue(direction, {});
  }

  open(folio) {
    return this.#enqueue("", { folio });
  }

  async settled() {
    await this.#queue.at(-1)?.promise;
  }

  async get(url) {
    try {
      const response = await fetch(url);
      const answer = await response.json();
      if (response.ok) return answer;
      this.#tell("fault", { message: answer.message });
    } catch {
      this.#tell("fault", { message: "The server does not answer." });
    }
  }

  proposals() {
    return this.get(`${this.#api}/proposals?${new URLSearchParams({ folio: this.view.folio })}`);
  }

  #enqueue(route, body) {
    const request = { route, body };
    request.promise = new Promise((resolve) => (request.resolve = resolve));
    this.#queue.push(request);
    this.#show();
    this.send();
    return request.promise;
  }

  async send() {
    if (this.#isSending) return;
    this.#isSending = true;
    while (this.#queue.length && (await this.#sendFirst()));
    this.#isSending = false;
  }

  #fetch({ route, body }) {
    if (!route) return fetch(`${this.#api}?${new URLSearchParams(body)}`);
    const { folio, revision } = this.view;
    const headers = { "Content-Type": "application/json", "X-Form-Token": this.#token };
    return fetch(`${this.#api}/${route}`, { method: "POST", headers, body: JSON.stringify({ ...body, folio, revision }) });
  }

  async #sendFirst() {
    const [request] = this.#queue;
    const response = await this.#fetch(request).catch(() => null);
    const answer = await response?.json().catch(() => null);
    if (answer && response.ok) {
      this.#queue.shift();
      this.view = answer;
      this.#show();
      this.#tell("done", answer);
      request.resolve(answer);
    } else if (answer && [400, 404, 409, 413].includes(response.status)) {
      this.#refuse(answer.message, response.status === 409);
    } else {
      const message = answer?.message ?? "The server does not answer.";
      this.#tell("fault", { message, unsaved: this.#queue.flatMap(typedIn), mayRetry: true });
      return false;
    }
    return true;
  }

  // What was to follow a refused edit was built on it, so it goes too, and its text is shown.
  #refuse(message, isStale) {
    const dropped = this.#queue.splice(0);
    const advice = isStale ? ". This is how it now stands." : "";
    this.#tell("fault", { message: message + advice, unsaved: dropped.flatMap(typedIn), isRefusal: true });
    if (isStale) this.open(this.view.folio);
    this.#show();
    for (const request of dropped) request.resolve();
  }

  #show() {
    if (!this.view) return;
    this.lines = withMarks(this.view);
    for (const { body } of this.#queue) FORESEEN[body.action]?.(this.lines, body);
    this.#tell("change");
  }

  #tell(type, detail) {
    this.dispatchEvent(new CustomEvent(type, { detail }));
  }
}
