// Paints cells and outlines on the puzzle's drawing.
/* global get, data */
/* exported height, outline */
const { start, width, height, left, top: upper, cell, paints, paper } = data;
const shown = new Map();

function add(parent, tag, attributes) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const name in attributes) element.setAttribute(name, attributes[name]);
  return parent.appendChild(element);
}
function box(index, columns = 1, rows = 1) {
  const x = left + cell * (index % width), y = upper + cell * Math.floor(index / width);
  return { x, y, width: cell * columns, height: cell * rows };
}
function paint(index, symbol) {
  shown.get(index)?.remove();
  if (symbol === "?") return;
  const group = add(get("cells"), "g", { "data-symbol": symbol }), { x, y } = box(index);
  add(group, "rect", { ...box(index), fill: paints[symbol] ?? paper });
  if (!(symbol in paints)) {
    const place = { x: x + cell / 2, y: y + cell * 0.72, "font-size": 13, "text-anchor": "middle" };
    add(group, "text", place).textContent = symbol.replace("？", "?");
  }
  shown.set(index, group);
  return group;
}
function outline(place, stroke) {
  add(get("marks"), "rect", { ...place, fill: "none", stroke, "stroke-width": 2 });
}
[...start].forEach((symbol, index) => paint(index, symbol));
