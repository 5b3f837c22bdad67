/* global Plotly, element */
/* exported figure, forgetFigures, paceFigures, axis, line, level, label, dashes */

// A figure is drawn when it is out of date. During a run, only those in view are drawn, with long rests between,
// because the browser shares its processor with the run.
const figures = new Map();
const dashes = ["solid", "dash", "dot", "dashdot"];
const restPerWork = 9;
let isRunning = false;
let timer = null;

const viewWatcher = new IntersectionObserver((entries) => {
  for (const entry of entries) {
    const state = figures.get(entry.target);
    if (state) {
      state.isInView = entry.isIntersecting;
    }
  }
  // A reader who scrolls does not wait for the rest to end.
  hurry();
}, { rootMargin: "100px" });

const sizeWatcher = new ResizeObserver((entries) => {
  for (const entry of entries) {
    const state = figures.get(entry.target);
    if (state && state.width !== entry.target.clientWidth) {
      state.isStale = true;
    }
  }
  schedule(0);
});

function readTheme() {
  const style = getComputedStyle(document.documentElement);
  const read = (name) => style.getPropertyValue(`--${name}`).trim();
  const theme = Object.fromEntries(["card", "ink", "muted", "line", "bad"].map((name) => [name, read(name)]));
  return { ...theme, series: read("series").split(" "), font: getComputedStyle(document.body).fontFamily };
}

function draw(node, state) {
  const theme = readTheme();
  state.isStale = false;
  state.width = node.clientWidth;
  const { data, layout } = state.describe(theme, state.width);
  const isTouch = matchMedia("(pointer: coarse)").matches;
  Plotly.react(node, data, {
    width: state.width,
    height: node.clientHeight,
    paper_bgcolor: theme.card,
    plot_bgcolor: theme.card,
    font: { family: theme.font, size: 11, color: theme.muted },
    showlegend: false,
    hovermode: "closest",
    // A finger that drags across a plot means to scroll.
    dragmode: isTouch ? false : "zoom",
    uirevision: "keep the reader's zoom",
    ...layout,
  }, { displayModeBar: false, typesetMath: false, showTips: false });
}

function staleFigures() {
  return [...figures].filter(([node, state]) => state.isStale && state.describe && node.clientWidth > 0);
}

function drawSome() {
  timer = null;
  const stale = staleFigures();
  const inView = stale.filter(([, state]) => state.isInView);
  const due = inView.length > 0 || isRunning ? inView : stale.slice(0, 1);
  const started = performance.now();
  due.forEach(([node, state]) => draw(node, state));
  if (due.length > 0) {
    schedule(isRunning ? Math.min(restPerWork * (performance.now() - started), 3000) : 0);
  }
}

function schedule(delay) {
  timer ??= setTimeout(drawSome, delay);
}

function hurry() {
  clearTimeout(timer);
  timer = setTimeout(drawSome, 0);
}

function invalidate() {
  figures.forEach((state) => { state.isStale = true; });
  schedule(0);
}

/** A place for a plot. show() takes a function from the theme and the width to plotly's data and layout. */
function figure(description) {
  const node = element("div", { className: "figure", role: "img", ariaLabel: description });
  const state = { describe: null, isStale: false, isInView: false, width: 0 };
  figures.set(node, state);
  viewWatcher.observe(node);
  sizeWatcher.observe(node);
  const show = (describe) => {
    Object.assign(state, { describe, isStale: true });
    schedule(0);
  };
  return { node, show };
}

function forgetFigures() {
  figures.forEach((_, node) => Plotly.purge(node));
  figures.clear();
  viewWatcher.disconnect();
  sizeWatcher.disconnect();
}

function paceFigures(running) {
  isRunning = running;
  if (!running) {
    hurry();
  }
}

function axis(theme, more = {}) {
  const title = more.title && { text: more.title, standoff: 6, font: { size: 12 } };
  return { type: "linear", gridcolor: theme.line, zeroline: false, exponentformat: "e", automargin: true, ...more, title };
}

function line(x, y, color, more = {}) {
  return { type: "scatter", mode: "lines", x, y, hoverinfo: "x+y", ...more, line: { color, width: 2, ...more.line } };
}

/** A dashed line across a plot. */
function level(y, color) {
  return { type: "line", xref: "paper", x0: 0, x1: 1, y0: y, y1: y, line: { color, width: 1, dash: "dash" } };
}

function label(text, more) {
  return { text, showarrow: false, xref: "paper", yref: "paper", xanchor: "left", yanchor: "bottom", ...more };
}

matchMedia("(prefers-color-scheme: dark)").addEventListener("change", invalidate);
addEventListener("beforeprint", () => staleFigures().forEach(([node, state]) => draw(node, state)));
