/* global element, byId, forgetFigures, paceFigures, estimatesPart, curvePart, calibrationPart, iterationsPart, chainsPart */

// A frame is the whole page as data. A report holds one; the live page gets a new one whenever the run has moved.
const partMakers = {
  coefficients: (id) => estimatesPart(id, "Coefficients"),
  curve: curvePart,
  doses: (id) => estimatesPart(id, "Effective doses"),
  margins: (id) => estimatesPart(id, "Predictive margins"),
  effects: (id) => estimatesPart(id, "Average marginal effects"),
  iterations: iterationsPart,
  chains: chainsPart,
  calibration: calibrationPart,
};
const parts = new Map();
const address = location.pathname.replace(/\/$/, "");
let run = null;

function gaugeOf({ label, value, target, isMet, progress }) {
  const mark = isMet === null ? "" : (isMet ? "met" : "missed");
  const bar = progress === null ? [] : [element("progress", { value: progress, ariaLabel: label })];
  const goal = element("p", { className: `note ${mark}` }, target);
  return element("div", { className: "gauge" }, element("p", { className: "note" }, label), element("strong", {}, value), goal, ...bar);
}

function setText(id, text) {
  // A screen reader announces every change to the verdict.
  if (byId(id).textContent !== text) {
    byId(id).textContent = text;
  }
}

/** Replaces a node's children only if they differ, which keeps a reader's selection, focus and scrolling. */
function setChildren(id, children) {
  if (byId(id).textContent !== children.map((child) => child.textContent).join("")) {
    byId(id).replaceChildren(...children);
  }
}

function showParts(frame) {
  Object.entries(partMakers).forEach(([id, make], place) => {
    if (frame[id] && !parts.has(id)) {
      parts.set(id, make(id));
    }
    if (parts.has(id)) {
      byId(id).hidden = !frame[id];
      // During a run, the page leads with what moves.
      const leads = frame.verdict.status === "running" && (id === "iterations" || id === "chains");
      byId(id).style.order = leads ? -1 : place;
    }
    if (frame[id]) {
      parts.get(id)(frame[id]);
    }
  });
}

function show(frame) {
  const running = frame.verdict.status === "running";
  document.title = `${frame.verdict.headline} · ${frame.title}`;
  setText("title", frame.title);
  setText("formula", frame.formula ?? "");
  setText("headline", frame.verdict.headline);
  setText("message", frame.verdict.message);
  byId("verdict").hidden = false;
  byId("verdict").dataset.status = frame.verdict.status;
  byId("stop").hidden = !running;
  setChildren("warnings", frame.warnings.map((text) => element("p", { className: "warning" }, text)));
  byId("gauges").replaceChildren(...frame.gauges.map(gaugeOf));
  setChildren("facts", frame.facts.map(({ label, value }) => element("div", {}, element("dt", {}, label), element("dd", {}, value))));
  showParts(frame);
  const isLong = !running && frame.coefficients?.rows.length > 12;
  const listed = isLong ? Object.keys(partMakers).filter((id) => frame[id]) : [];
  setChildren("contents", listed.map((id) => element("a", { href: `#${id}` }, byId(id).querySelector("h2").textContent)));
  paceFigures(running);
}

function tell(trouble) {
  byId("connection").hidden = trouble === null;
  byId("connection").textContent = trouble;
}

function receive(event) {
  if (event.lastEventId !== run) {
    run = event.lastEventId;
    forgetFigures();
    parts.clear();
    byId("sections").replaceChildren();
    Object.assign(byId("stop"), { disabled: false, textContent: "Stop" });
  }
  show(JSON.parse(event.data));
}

async function askToStop() {
  Object.assign(byId("stop"), { disabled: true, textContent: "Stopping…" });
  const answer = await fetch(`${address}/stop`, { method: "POST", headers: { "Probit-Run": run } }).catch(() => null);
  if (!answer?.ok || answer.redirected) {
    Object.assign(byId("stop"), { disabled: false, textContent: "Stop" });
    tell("The server did not accept Stop. Reload the page, and try again.");
  }
}

function follow() {
  let source = null;
  const open = () => {
    source = new EventSource(`${address}/events`);
    source.onmessage = receive;
    source.onopen = () => tell(null);
    source.onerror = () => tell(source.readyState === EventSource.CLOSED
      ? "The server refused the stream. Reload the page."
      : "The server does not answer, so this is the last that it sent. The page keeps trying.");
  };
  // A hidden tab costs the run nothing, and leaves the browser's few connections to the others.
  document.addEventListener("visibilitychange", () => {
    source.close();
    if (!document.hidden) {
      open();
    }
  });
  byId("stop").addEventListener("click", askToStop);
  open();
}

if (byId("frame")) {
  show(JSON.parse(byId("frame").textContent));
} else {
  follow();
}
