/* exported element, byId, digits, whole, plotText, nameOf, section, choice */

/** Users' text reaches the page only through here and textContent, so it is never read as markup. */
function element(tag, properties = {}, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

function byId(id) {
  return document.getElementById(id);
}

/** So many significant digits, with an exponent only for a very large or small number. */
function digits(value, count = 4) {
  if (value === null) {
    return "–";
  }
  const size = Math.abs(value);
  if (size === 0) {
    return "0";
  }
  return size < 1e-4 || size >= 1e7
    ? value.toExponential(count - 1)
    : value.toFixed(Math.max(0, count - 1 - Math.floor(Math.log10(size))));
}

/** Rounded down, so that a count short of its target never reads as the target. */
function whole(value) {
  return value === null ? "–" : Math.floor(value).toLocaleString("en-US");
}

/** plotly.js reads labels as markup. A long one loses its middle, since names often differ only at the end. */
function plotText(text, longest) {
  const letters = Array.from(text);
  const half = Math.floor(longest / 2);
  const shown = letters.length > longest ? [...letters.slice(0, half), "…", ...letters.slice(1 - half)] : letters;
  return shown.join("").replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
}

/** A name that loses its middle where there is no room for it. */
function nameOf(name) {
  const letters = Array.from(name);
  const cut = letters.length > 14 ? letters.length - 6 : letters.length;
  const pieces = [letters.slice(0, cut), letters.slice(cut)].map((piece) => element("span", {}, piece.join("")));
  return element("span", { className: "name", title: name }, ...pieces);
}

/** Adds a part to the page, and returns it with the paragraph under its title. */
function section(id, title, ...controls) {
  const note = element("p", { className: "note" });
  const words = element("div", {}, element("h2", {}, title), note);
  const node = element("section", { id }, element("div", { className: "heading" }, words, ...controls));
  byId("sections").append(node);
  return { node, note };
}

/** A list to choose from, of options given as { value: text }. */
function choice(label, options) {
  const items = Object.entries(options).map(([value, text]) => element("option", { value }, text));
  return element("select", { ariaLabel: label }, ...items);
}
