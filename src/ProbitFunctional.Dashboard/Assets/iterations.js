/* global element, nameOf, section, figure, axis, line, level, label, dashes */
/* exported iterationsPart */

// The relative and modified relative changes mostly coincide, so one's marker fits inside the other's.
const markers = [{ symbol: "circle", size: 6 }, { symbol: "square-open", size: 10 }, { symbol: "diamond", size: 6 }, { symbol: "triangle-up", size: 8 }];

function path(iterations, values, color, more = {}) {
  return line(iterations, values, color, { mode: iterations.length > 60 ? "lines" : "lines+markers", marker: { size: 5 }, ...more });
}

function iterationAxis(theme, iterations, more) {
  return axis(theme, { ...(iterations.at(-1) - iterations[0] < 8 ? { dtick: 1 } : {}), ...more });
}

function changePlot({ iterations, changes }, theme) {
  const data = changes.map(({ name, values }, i) => path(iterations, values.map((value) => (value > 0 ? value : null)), theme.series[i], {
    name,
    hoverinfo: "x+y+name",
    marker: { ...markers[i % markers.length] },
    line: { dash: dashes[i % dashes.length] },
  }));
  const marks = changes.flatMap(({ name, tolerances }, i) => tolerances.map((tolerance) => ({ name, tolerance, color: theme.series[i] })));
  return {
    data,
    layout: {
      margin: { l: 44, r: 10, t: 10, b: 40 },
      showlegend: true,
      legend: { orientation: "h", x: 0, y: 1, yanchor: "bottom" },
      xaxis: iterationAxis(theme, iterations, { title: "Iteration" }),
      yaxis: axis(theme, { type: "log", nticks: 7, exponentformat: "power", minexponent: 1, hoverformat: ".3~e" }),
      shapes: marks.map(({ tolerance, color }) => level(tolerance, color)),
      annotations: marks.map(({ name, tolerance }) => label(`Tolerance ${tolerance.toExponential()} (${name.toLowerCase()})`, {
        x: 0, yref: "y", y: Math.log10(tolerance), font: { color: theme.ink },
      })),
    },
  };
}

function valuePlot(iterations, values, theme, isSmall) {
  return {
    data: [path(iterations, values, theme.series[0])],
    layout: {
      margin: isSmall ? { l: 36, r: 4, t: 6, b: 20 } : { l: 50, r: 10, t: 10, b: 40 },
      xaxis: isSmall ? axis(theme, { nticks: 4, tickformat: "d", ...(iterations.at(-1) < 4 ? { dtick: 1 } : {}) }) : iterationAxis(theme, iterations, { title: "Iteration" }),
      yaxis: axis(theme, { nticks: isSmall ? 4 : 7 }),
    },
  };
}

function titledFigure(parent, title) {
  const plot = figure(`${title}, by iteration`);
  parent.append(element("div", { className: "card" }, element("h3", {}, nameOf(title)), plot.node));
  return plot;
}

/** How a fit approached its maximum. */
function iterationsPart(id) {
  const { node, note } = section(id, "Convergence");
  const pair = element("div", { className: "pair" });
  const multiples = element("div", { className: "multiples" });
  node.append(pair, multiples);
  const change = titledFigure(pair, "Largest change");
  const likelihood = titledFigure(pair, "Log-likelihood");
  const paths = [];
  return (run) => {
    note.textContent = run.note;
    change.show((theme) => changePlot(run, theme));
    likelihood.show((theme) => valuePlot(run.iterations, run.logLikelihood, theme, false));
    run.paths.forEach(({ name, values }, j) => {
      paths[j] ??= titledFigure(multiples, name);
      paths[j].show((theme) => valuePlot(run.iterations, values, theme, true));
    });
  };
}
