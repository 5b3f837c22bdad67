/* global element, digits, whole, plotText, nameOf, section, choice, figure, axis, line, level */
/* exported curvePart */

function translucent(color, opacity) {
  const [red, green, blue] = [1, 3, 5].map((start) => parseInt(color.slice(start, start + 2), 16));
  return `rgba(${red},${green},${blue},${opacity})`;
}

function bandTrace(values, { margins }, color) {
  const known = margins.map((margin, i) => ({ ...margin, x: values[i] })).filter(({ lower, upper }) => lower !== null && upper !== null);
  const back = known.toReversed();
  return line([...known, ...back].map(({ x }) => x), [...known.map(({ upper }) => upper), ...back.map(({ lower }) => lower)], color, {
    fill: "toself", fillcolor: translucent(color, 0.15), hoverinfo: "skip", line: { width: 0 },
  });
}

function hoverText({ name }, text) {
  return name ? `${plotText(name, 60)}<br>${text}` : text;
}

function meanTrace(values, series, color) {
  const text = series.margins.map(({ mean, lower, upper }, i) =>
    hoverText(series, `At ${digits(values[i])}: ${digits(mean)} (${digits(lower)} to ${digits(upper)})`));
  return line(values, series.margins.map(({ mean }) => mean), color, { text, hoverinfo: "text" });
}

function observedTrace(series, largest, color) {
  const { observed } = series;
  return {
    type: "scatter",
    mode: "markers",
    x: observed.map(({ value }) => value),
    y: observed.map(({ mean }) => mean),
    text: observed.map(({ value, mean, size }) => hoverText(series, `Observed at ${digits(value)}: ${digits(mean, 3)}, of ${whole(size)}`)),
    hoverinfo: "text",
    cliponaxis: false,
    marker: { color: translucent(color, 0.75), size: observed.map(({ size }) => 4 + 7 * Math.sqrt(size / largest)), line: { width: 0 } },
  };
}

/** The ends of the horizontal axis, a little beyond the curve's, on the axis's own scale. */
function rangeOf({ values, isLogarithmic }) {
  const [first, last] = [values[0], values.at(-1)].map((value) => (isLogarithmic ? Math.log10(value) : value));
  return [first - (last - first) / 25, last + (last - first) / 25];
}

/** A bar that ends outside the plot, or never, runs to its edge. */
function doseTrace(curve, series, color, theme) {
  const { probabilities } = curve;
  const [first, last] = rangeOf(curve).map((end) => (curve.isLogarithmic ? 10 ** end : end));
  const doses = series.doses.map((dose, i) => ({ ...dose, y: probabilities[i] })).filter(({ mean }) => mean !== null && mean >= first && mean <= last);
  const end = (value) => (value === null ? "unbounded" : digits(value));
  return {
    type: "scatter",
    mode: "markers",
    x: doses.map(({ mean }) => mean),
    y: doses.map(({ y }) => y),
    text: doses.map(({ y, mean, lower, upper }) => hoverText(series, `${doseName(y)}: ${digits(mean)} (${end(lower)} to ${end(upper)})`)),
    hoverinfo: "text",
    marker: { color: theme.card, symbol: "diamond", size: 10, line: { color, width: 2 } },
    error_x: {
      array: doses.map(({ mean, upper }) => Math.min(upper ?? last, last) - mean),
      arrayminus: doses.map(({ mean, lower }) => mean - Math.max(lower ?? first, first)),
      color,
      thickness: 2,
      width: 0,
    },
  };
}

function doseName(probability) {
  return `ED${Number((100 * probability).toFixed(8))}`;
}

function curvePlot(curve, shown, theme, width) {
  const largest = Math.max(...shown.flatMap(({ observed }) => observed.map(({ size }) => size)));
  const layers = [
    (series, color) => bandTrace(curve.values, series, color),
    (series, color) => meanTrace(curve.values, series, color),
    (series, color) => observedTrace(series, largest, color),
    (series, color) => doseTrace(curve, series, color, theme),
  ];
  const decades = curve.isLogarithmic ? Math.log10(curve.values.at(-1) / curve.values[0]) : 0;
  const scale = curve.isLogarithmic ? { type: "log", tickformat: "~g", ...(decades > 0.7 && { dtick: decades > 3 ? 1 : "D2" }) } : {};
  return {
    data: layers.flatMap((layer) => shown.map((series, i) => layer(series, theme.series[i]))),
    layout: {
      margin: { l: 50, r: 10, t: 10, b: 40 },
      shapes: curve.probabilities.map((y) => ({ ...level(y, theme.muted), layer: "below" })),
      annotations: curve.probabilities.map((y) => ({ text: doseName(y), showarrow: false, xref: "paper", x: 0, xanchor: "left", y, yanchor: "bottom" })),
      xaxis: axis(theme, { title: plotText(curve.column, width < 480 ? 30 : 80), range: rangeOf(curve), ...scale }),
      yaxis: axis(theme, { title: plotText(curve.response, 50) }),
    },
  };
}

function curvePart(id) {
  const pages = choice("The groups to draw", {});
  const { node, note } = section(id, "Fitted curve", pages);
  const legend = element("div", { className: "legend" });
  const plot = figure("The fitted curve, with its band, over the observed values");
  node.append(element("div", { className: "card curve" }, legend, plot.node));
  let latest;
  const redraw = () => {
    const shown = latest.series.slice(Number(pages.value), Number(pages.value) + latest.seriesInPlot);
    plot.show((theme, width) => {
      legend.replaceChildren(...shown.filter(({ name }) => name).map(({ name }, i) => {
        const mark = element("i");
        mark.style.borderColor = theme.series[i];
        return element("span", {}, mark, nameOf(name));
      }));
      return curvePlot(latest, shown, theme, width);
    });
  };
  pages.addEventListener("change", redraw);
  return (curve) => {
    latest = curve;
    note.textContent = curve.note;
    const { seriesInPlot } = curve;
    const count = curve.series.length;
    const starts = curve.series.map((_, i) => i).filter((i) => i % seriesInPlot === 0);
    pages.replaceChildren(...starts.map((value) => element("option", { value }, `Curves ${value + 1} to ${Math.min(count, value + seriesInPlot)} of ${count}`)));
    pages.hidden = starts.length < 2;
    redraw();
  };
}
