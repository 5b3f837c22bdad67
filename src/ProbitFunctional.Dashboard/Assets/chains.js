/* global element, section, choice, figure, axis, line, label, dashes, formats */
/* exported chainsPart */

const panels = ["Trace", "Density", "Running mean", "Autocorrelation"];

/** Where the four panels lie, as shares of the figure: in a row, or two by two on a phone. */
function panelDomains(width) {
  if (matchMedia("(max-width: 760px)").matches) {
    const gap = 24 / width;
    const columns = [[0, 0.5 - gap], [0.5 + gap, 1]];
    return [[0.6, 1], [0, 0.4]].flatMap((y) => columns.map((x) => ({ x, y })));
  }
  const gap = 56 / width;
  return [[0, 0.38], [0.38 + gap / 2, 0.57], [0.57 + gap, 0.79], [0.79 + gap, 1]].map((x) => ({ x, y: [0, 1] }));
}

function chainPlot(run, { traces, grid, densities, means, autocorrelations }, theme, width) {
  const byChain = (series, panel, xOf, style) => series.map((y, chain) => line(xOf(chain), y, theme.series[chain], {
    name: `Chain ${run.numbers[chain]}`,
    hoverinfo: "x+y+name",
    xaxis: `x${panel}`,
    yaxis: `y${panel}`,
    ...style(chain),
  }));
  const dashed = (chain) => ({ line: { width: 1.5, dash: dashes[chain % dashes.length] } });
  const data = [
    ...byChain(traces, "", (chain) => run.traceDraws[chain], () => ({ opacity: 0.75, line: { width: 1 } })),
    ...byChain(densities, 2, () => grid, dashed),
    ...byChain(means, 3, (chain) => run.meanDraws[chain], dashed),
    { type: "bar", y: autocorrelations, xaxis: "x4", yaxis: "y4", marker: { color: theme.muted }, hoverinfo: "x+y" },
  ];
  const band = { type: "rect", xref: "x4 domain", x0: 0, x1: 1, yref: "y4", y0: -run.band, y1: run.band, fillcolor: theme.series[0], opacity: 0.3, line: { width: 0 } };
  const layout = { margin: { l: 48, r: 8, t: 20, b: 20 }, bargap: 0.35, shapes: [band], annotations: [] };
  const lowest = Math.min(-0.1, -run.band, ...autocorrelations);
  const vertical = [{}, { showticklabels: false, showgrid: false, rangemode: "tozero" }, {}, { range: [lowest - 0.03, 1.03] }];
  panelDomains(width).forEach(({ x, y }, i) => {
    const n = i === 0 ? "" : i + 1;
    layout[`xaxis${n}`] = axis(theme, { domain: x, anchor: `y${n}`, nticks: 4, automargin: false, showgrid: false, tickangle: 0, ...(i % 2 === 0 ? { exponentformat: "SI" } : {}) });
    layout[`yaxis${n}`] = axis(theme, { domain: y, anchor: `x${n}`, nticks: 5, automargin: false, ...vertical[i] });
    layout.annotations.push(label(panels[i], { x: x[0], y: y[1] }));
  });
  return { data, layout };
}

function chainCard(parent, name) {
  const plot = figure(`${name}: trace, density, running mean and autocorrelation`);
  const caption = element("div", { className: "caption" });
  const node = element("div", { className: "card" }, caption, plot.node);
  parent.append(node);
  return { node, caption, plot };
}

function legendOf(numbers) {
  const colors = getComputedStyle(document.documentElement).getPropertyValue("--series").trim().split(" ");
  return numbers.map((number, chain) => {
    const swatch = element("i");
    swatch.style.borderTop = `3px ${["solid", "dashed", "dotted", "dashed"][chain % 4]} ${colors[chain]}`;
    return element("span", {}, swatch, `Chain ${number}`);
  });
}

/** Four plots for each coefficient. */
function chainsPart(id) {
  const filter = element("input", { type: "search", placeholder: "Find a coefficient", ariaLabel: "Find a coefficient" });
  const order = choice("Order", { model: "In the model's order", rhat: "Largest R-hat first" });
  const { node, note } = section(id, "Chains", filter, order);
  const legend = element("div", { className: "legend" });
  const rows = element("div", { className: "rows" });
  node.append(legend, rows);
  const cards = [];
  let latest;
  const arrange = () => {
    legend.replaceChildren(...legendOf(latest.numbers));
    latest.coefficients.forEach(({ name, rhat }, j) => {
      cards[j].node.hidden = !name.toLowerCase().includes(filter.value.toLowerCase());
      cards[j].node.style.order = order.value === "rhat" ? -Math.round(1e4 * Math.min(rhat ?? 1e4, 1e4)) : 0;
    });
  };
  filter.addEventListener("input", arrange);
  order.addEventListener("change", arrange);
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", arrange);
  return (run) => {
    latest = run;
    note.textContent = run.note;
    filter.hidden = order.hidden = run.coefficients.length < 8;
    run.coefficients.forEach((coefficient, j) => {
      const { name, rhat, ess, missesRhat, missesEss } = coefficient;
      const measure = (text, isMissed) => element("span", { className: isMissed ? "note missed" : "note" }, text);
      cards[j] ??= chainCard(rows, name);
      cards[j].caption.replaceChildren(element("h3", {}, name), measure(`R-hat ${formats.rhat(rhat)}`, missesRhat), measure(`ESS ${formats.count(ess)}`, missesEss));
      cards[j].plot.show((theme, width) => chainPlot(run, coefficient, theme, width));
    });
    arrange();
  };
}
