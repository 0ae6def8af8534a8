// On the desk: line numbers in editors, a live preview of a mapping, and the progress of jobs.
// The desk also works without this script.
"use strict";

const outcome = document.getElementById("outcome");

function numberLines(area) {
  const gutter = Object.assign(document.createElement("div"), { className: "gutter" });
  gutter.setAttribute("aria-hidden", "true");
  area.before(gutter);
  const draw = () => {
    const lines = area.value.split("\n").map((_, index) => {
      const className = String(index + 1) === outcome.dataset.line ? "is-faulty" : "";
      return Object.assign(document.createElement("div"), { textContent: index + 1, className });
    });
    gutter.replaceChildren(...lines);
    gutter.scrollTop = area.scrollTop;
  };
  area.addEventListener("input", draw);
  area.addEventListener("scroll", () => {
    gutter.scrollTop = area.scrollTop;
  });
  outcome.addEventListener("refreshed", draw);
  draw();
}

function selectFaultyLine(area) {
  const line = Number(outcome.dataset.line);
  if (!line) return;
  const lines = area.value.split("\n");
  const start = lines.slice(0, line - 1).reduce((sum, text) => sum + text.length + 1, 0);
  area.focus();
  area.setSelectionRange(start, start + (lines[line - 1] ?? "").length);
  area.scrollTop = (area.scrollHeight / lines.length) * Math.max(line - 6, 0);
}

// The server draws the preview, so it is the same with and without this script.
function previewInPlace(form, area) {
  let timer;
  let queue = Promise.resolve();
  let latestRequestNumber = 0;
  const load = async (ref) => {
    const body = new FormData(form);
    body.set("ref", ref);
    const response = await fetch(form.action, { method: "POST", body });
    const page = new DOMParser().parseFromString(await response.text(), "text/html");
    const newOutcome = page.getElementById("outcome");
    if (!newOutcome) {
      throw new Error(page.querySelector("[role=alert]")?.textContent ?? response.statusText);
    }
    outcome.replaceChildren(...newOutcome.childNodes);
    outcome.dataset.line = newOutcome.dataset.line;
    form.elements.file.value = "";
    outcome.dispatchEvent(new Event("refreshed"));
  };
  const refresh = (ref) => {
    const requestNumber = ++latestRequestNumber;
    clearTimeout(timer);
    outcome.setAttribute("aria-busy", "true");
    // One at a time, and only the latest: each is a process on the server.
    queue = queue.then(async () => {
      if (requestNumber !== latestRequestNumber) return;
      await load(ref).catch(showFailure);
      outcome.setAttribute("aria-busy", String(requestNumber !== latestRequestNumber));
    });
    return queue;
  };
  form.addEventListener("submit", async (event) => {
    const { name, value } = event.submitter;
    if (name === "register") return;
    event.preventDefault();
    await refresh(name === "ref" ? value : "");
    if (name === "ref") outcome.querySelector(`button[value="${CSS.escape(value)}"]`)?.focus();
    selectFaultyLine(area);
  });
  area.addEventListener("input", () => {
    clearTimeout(timer);
    timer = setTimeout(() => refresh(outcome.querySelector("[data-ref]")?.dataset.ref ?? ""), 900);
  });
  for (const source of [outcome, form.elements.file]) {
    source.addEventListener("change", () => refresh(""));
  }
}

function showFailure(error) {
  const notice = Object.assign(document.createElement("p"), { className: "notice fault" });
  notice.setAttribute("role", "alert");
  notice.textContent = `No preview: ${error.message}`;
  outcome.querySelector(".fault")?.remove();
  outcome.prepend(notice);
}

async function pollJob(panel) {
  for (;;) {
    try {
      const response = await fetch(panel.dataset.job);
      const job = await response.json();
      if (!["waiting", "running"].includes(job.state)) return location.reload();
      if (job.total) {
        Object.assign(panel.querySelector("progress"), { max: job.total, value: job.done });
      }
      const progress = job.total ? `${job.done} of ${job.total} files.` : "Working.";
      panel.querySelector("p").textContent =
        job.state === "running" ? progress : "Waiting for its turn.";
    } catch {
      // The server may be restarting. The job goes on, so try again.
    }
    await new Promise((resume) => setTimeout(resume, 700));
  }
}

for (const area of document.querySelectorAll(".code-box textarea")) {
  numberLines(area);
  selectFaultyLine(area);
  if (area.form.id === "editor") previewInPlace(area.form, area);
}
document.querySelectorAll("[data-job]").forEach(pollJob);

for (const button of document.querySelectorAll("[data-tick-all]")) {
  button.hidden = false;
  button.addEventListener("click", () => {
    const boxes = [...button.form.querySelectorAll("[type=checkbox]")];
    const areAllTicked = boxes.every((box) => box.checked);
    for (const box of boxes) {
      box.checked = !areAllTicked;
    }
  });
}
