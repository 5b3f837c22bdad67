/* global element, digits, whole, plotText, nameOf, section, choice, figure, axis, line, label */
/* exported estimatesPart, calibrationPart, formats */

const rowHeight = 28;

const formats = {
  number: (value) => digits(value),
  short: (value) => digits(value, 2),
  share: (value) => digits(value, 3),
  z: (value) => value?.toFixed(2) ?? "–",
  p: (value) => (value !== null && value < 1e-300 ? "<1e-300" : digits(value, 3)),
  count: (value) => whole(value),
  rhat: (value) => value?.toFixed(3) ?? "–",
};

function tableOf({ columns, rows }) {
  const head = element("tr", {}, element("th"), ...columns.map(({ title }) => element("th", { scope: "col" }, title)));
  const body = rows.map(({ name, remark, values, missed }) => {
    const cells = values.map((value, i) => {
      const cell = element("td", { className: missed.includes(i) ? "missed" : "", title: value ?? "" }, formats[columns[i].format](value));
      cell.dataset.key = columns[i].key;
      return cell;
    });
    const title = nameOf(name);
    title.append(...(remark ? [element("small", {}, ` ${remark}`)] : []));
    return element("tr", {}, element("th", { scope: "row" }, title), ...cells);
  });
  return element("table", {}, element("thead", {}, head), element("tbody", {}, ...body));
}

/** How far from zero a row reaches. */
function reach({ interval, beside }) {
  const ends = [interval, beside].flatMap((each) => (each ? [each.centre, each.lower, each.upper] : []));
  return Math.max(0, ...ends.map(Math.abs));
}

/** On a common scale, most intervals would be too short to see. */
function needsOwnScales(rows) {
  const widths = rows.filter(({ interval }) => interval).map(({ interval }) => interval.upper - interval.lower).sort((a, b) => a - b);
  return widths[Math.floor(widths.length / 2)] < Math.max(...rows.map(reach)) / 20;
}

function intervalTrace(rows, pick, unitOf, shift, style) {
  const points = rows.map((row, i) => ({ ...pick(row), y: i + shift, unit: unitOf(row), name: row.name })).filter(({ centre }) => Number.isFinite(centre));
  const arm = (length) => points.map((point) => (point.lower === null ? 0 : length(point) / point.unit));
  return {
    type: "scatter",
    mode: "markers",
    x: points.map(({ centre, unit }) => centre / unit),
    y: points.map(({ y }) => y),
    text: points.map(({ name, centre, lower, upper }) => `${plotText(name, 60)}<br>${digits(centre)} (${digits(lower)} to ${digits(upper)})`),
    hoverinfo: "text",
    marker: { color: style.color, symbol: style.symbol, size: 7 },
    error_x: { array: arm((p) => p.upper - p.centre), arrayminus: arm((p) => p.centre - p.lower), color: style.color, thickness: 2, width: 0 },
  };
}

/** An infinite estimate is an arrow at the edge. */
function arrows(rows, theme) {
  return rows.flatMap(({ infinite }, y) => (infinite === 0 ? [] : [{
    text: infinite > 0 ? "to +∞ ▶" : "◀ to −∞", showarrow: false, xref: "paper", x: infinite > 0 ? 1 : 0, y, font: { color: theme.bad, size: 12 },
  }]));
}

/** plotly's own legend would wrap, and push the rows out of line with the table's. */
function key(theme) {
  const mark = (sign, color) => `<span style="color:${color}">${sign}</span>`;
  const text = `${mark("●", theme.series[0])} Posterior   ${mark("◆", theme.series[1])} Maximum likelihood`;
  return label(text, { x: 1, xanchor: "right", y: 0, yanchor: "top", yshift: -4 });
}

function intervalPlot({ rows, hasZero }, hasOwnScales, theme, width) {
  const unitOf = (row) => (hasOwnScales ? reach(row) || 1 : 1);
  const isPaired = rows.some(({ beside }) => beside);
  const shift = isPaired ? 0.17 : 0;
  const data = [intervalTrace(rows, (row) => row.interval, unitOf, -shift, { color: theme.series[0], symbol: "circle" })];
  if (isPaired) {
    data.push(intervalTrace(rows, (row) => row.beside, unitOf, shift, { color: theme.series[1], symbol: "diamond" }));
  }
  const scale = hasOwnScales ? { range: [-1.08, 1.08], tickvals: [-0.6, 0, 0.6], ticktext: ["negative", "0", "positive"], showgrid: false } : { rangemode: hasZero ? "tozero" : "normal" };
  const layout = {
    margin: { l: 10, r: 10, t: rowHeight, b: rowHeight },
    uirevision: String(hasOwnScales),
    annotations: [...arrows(rows, theme), ...(isPaired ? [key(theme)] : [])],
    xaxis: axis(theme, { zeroline: true, zerolinecolor: theme.muted, automargin: false, side: "top", tickangle: 0, nticks: 6, ...scale }),
    yaxis: axis(theme, {
      range: [rows.length - 0.5, -0.5],
      fixedrange: true,
      automargin: "left",
      tickvals: rows.map((_, i) => i),
      ticktext: rows.map(({ name }) => `${plotText(name, width < 480 ? 18 : 28)} `),
    }),
  };
  return { data, layout };
}

/** A table, and beside it the plot of its intervals. */
function estimatesPart(id, title) {
  const scale = choice("The plot's scale", { common: "Plot on one scale", own: "Plot each row on its own scale" });
  const { node, note } = section(id, title, scale);
  const scroller = element("div", { className: "scroller", tabIndex: 0 });
  const plot = figure(`${title}, with intervals`);
  const card = element("div", { className: "card estimates" }, scroller, plot.node);
  node.append(card);
  let latest;
  let isChosen = false;
  const redraw = () => plot.show((theme, width) => intervalPlot(latest, scale.value === "own", theme, width));
  scale.addEventListener("change", () => {
    isChosen = true;
    redraw();
  });
  return (table) => {
    latest = { rows: table.rows.slice(0, table.plotted), hasZero: table.hasZero };
    note.textContent = table.note;
    card.hidden = table.rows.length === 0;
    scroller.replaceChildren(tableOf(table));
    plot.node.hidden = !latest.rows.some(({ interval, infinite }) => interval || infinite);
    scale.hidden = plot.node.hidden || !table.hasZero;
    plot.node.style.height = `${(latest.rows.length + 2) * rowHeight}px`;
    if (!isChosen) {
      scale.value = table.hasZero && needsOwnScales(latest.rows) ? "own" : "common";
    }
    redraw();
  };
}

function calibrationPlot(groups, theme) {
  const { isShare, level } = groups[0];
  const low = Math.min(...groups.flatMap((group) => [group.lower ?? group.observed, group.predicted]));
  const high = Math.max(...groups.flatMap((group) => [group.upper ?? group.observed, group.predicted]));
  const points = {
    type: "scatter",
    mode: "markers",
    x: groups.map((group) => group.predicted),
    y: groups.map((group) => group.observed),
    text: groups.map((group) => `Predicted ${digits(group.predicted, 3)}, observed ${digits(group.observed, 3)}, of ${whole(group.trials)}`),
    hoverinfo: "text",
    marker: { color: theme.series[0], size: 8 },
    error_y: {
      array: groups.map((group) => (group.upper ?? group.observed) - group.observed),
      arrayminus: groups.map((group) => group.observed - (group.lower ?? group.observed)),
      color: theme.series[0],
      thickness: 1.5,
      width: 0,
    },
  };
  return {
    data: [line([low, high], [low, high], theme.muted, { hoverinfo: "skip", line: { width: 1, dash: "dash" } }), points],
    layout: {
      margin: { l: 50, r: 10, t: 10, b: 40 },
      xaxis: axis(theme, { title: isShare ? "Mean predicted probability" : "Mean prediction" }),
      yaxis: axis(theme, { title: isShare ? `Observed share of ${plotText(level ?? "successes", 30)}` : "Observed mean" }),
    },
  };
}

function calibrationPart(id) {
  const levels = choice("The level to show", {});
  const { node, note } = section(id, "Calibration", levels);
  const plot = figure("Observed against predicted values");
  const scroller = element("div", { className: "scroller", tabIndex: 0 });
  node.append(element("div", { className: "card estimates calibration" }, scroller, plot.node));
  let latest;
  const redraw = () => {
    const groups = latest.filter(({ level }) => level === null || level === levels.value);
    const { isShare, level } = groups[0];
    const titles = { trials: isShare && level === null ? "Trials" : "Observations", predicted: "Predicted", observed: "Observed", lower: "Lower 95%", upper: "Upper 95%" };
    const columns = Object.entries(titles).map(([key, title]) => ({ key, title, format: key === "trials" ? "count" : (isShare ? "share" : "number") }));
    const rows = groups.map((group, i) => ({ name: `Group ${i + 1}`, values: columns.map(({ key }) => group[key]), missed: [] }));
    note.textContent = `The rows are grouped by predicted ${isShare ? "probability" : "mean"}, into tenths where ties allow. In a model that fits, about 19 bars in 20 cross the diagonal. These are the rows that were fitted, so new ones may do worse.`;
    scroller.replaceChildren(tableOf({ columns, rows }));
    plot.show((theme) => calibrationPlot(groups, theme));
  };
  levels.addEventListener("change", redraw);
  return (groups) => {
    latest = groups;
    const names = [...new Set(groups.map(({ level }) => level))].filter((level) => level !== null);
    levels.replaceChildren(...names.map((value) => element("option", { value }, value)));
    levels.hidden = names.length === 0;
    redraw();
  };
}
