// Zoom and pan. The grid moves in a pane of its own, and the clues stay in view along its edges.
/* global get, data, width, height, left, upper, cell */
/* exported pointOf, cellAt, pan, zoom, reveal */
const LEGIBLE_CELL = matchMedia("(pointer: coarse)").matches ? 24 : 16;  // pixels, at the start
const FITTED_CELL = 48;  // pixels, at most, when the whole puzzle is shown
const LARGEST_CELL = 80;  // pixels
const CLUE_SHARE = 0.36;  // of the board, at most; longer clues are drawn smaller
const ZOOM_STEP = 1.4;
const BAR = 4;  // pixels: the thickness of a scroll bar
const EDGE = 2;  // pixels around the grid, for its heavy outline

const clueGroups = [...document.querySelectorAll("[data-line]")];
const clueLengths = data.clues.map(clue => Math.max(clue.length, 1));
let cellSize = LEGIBLE_CELL;
let showsAll = false;

// One direction of the board. In pixels: the clues take up `start` to `start + strip`, the grid's
// pane follows them, and `scroll` is how much of the grid is hidden before that pane.
class Axis {
  constructor(cells, lengths) {
    Object.assign(this, { cells, longestClue: Math.max(...lengths), scroll: 0 });
  }
  layOut(room) {
    this.strip = Math.min(this.longestClue * cellSize, CLUE_SHARE * room);
    this.whole = this.cells * cellSize + 2 * EDGE;
    this.pane = Math.max(Math.min(this.whole, room - this.strip - BAR), 0);
    this.start = 0;
    this.spare = room - this.strip - this.pane - BAR;
    this.scroll = Math.max(0, Math.min(this.scroll, this.whole - this.pane));
  }
  fittingCell(room) {
    const usable = room - BAR - 2 * EDGE;
    const withFullClues = usable / (this.cells + this.longestClue);
    return Math.max(withFullClues, (usable - CLUE_SHARE * room) / this.cells);
  }
  get paneStart() { return this.start + this.strip; }
  inPane(cells) { return EDGE + cells * cellSize - this.scroll; }
  cellsAt(pixel) { return (pixel - this.paneStart - this.inPane(0)) / cellSize; }
  indexAt(pixel) {
    const index = Math.floor(this.cellsAt(pixel));
    const isShown = pixel >= this.paneStart && pixel < this.paneStart + this.pane;
    return isShown && index >= 0 && index < this.cells ? index : null;
  }
  reveal(index) {
    const least = (index + 1) * cellSize + 2 * EDGE - this.pane;
    this.scroll = Math.min(Math.max(this.scroll, least), index * cellSize);
  }
  get bar() {
    const share = this.pane / this.whole;
    return { start: this.paneStart + this.scroll * share, length: share < 0.999 ? this.pane * share : 0 };
  }
}
const across = new Axis(width, clueLengths.slice(0, height));
const down = new Axis(height, clueLengths.slice(height));

function fittingCell() {
  const room = get("board").getBoundingClientRect();
  return Math.max(Math.min(across.fittingCell(room.width), down.fittingCell(room.height), FITTED_CELL), 1);
}
function layOut() {
  const room = get("board").getBoundingClientRect();
  cellSize = showsAll ? fittingCell() : Math.max(fittingCell(), Math.min(cellSize, LARGEST_CELL));
  across.layOut(room.width);
  down.layOut(room.height);
  across.start = across.spare / 2;
}
function place(id, ...sides) {
  ["x", "y", "width", "height"].forEach((name, i) => get(id).setAttribute(name, sides[i]));
}
// Scale a part of the drawing, and put its point `from` at the point `to` of its pane.
function transform(element, from, to, size) {
  element.setAttribute("transform", `translate(${to}) scale(${size / cell}) translate(${from.map(n => -n)})`);
}
function render() {
  layOut();
  place("grid-pane", across.paneStart, down.paneStart, across.pane, down.pane);
  place("row-pane", across.start, down.paneStart, across.strip, down.pane);
  place("column-pane", across.paneStart, down.start, across.pane, down.strip);
  place("across-bar", across.bar.start, down.paneStart + down.pane, across.bar.length, BAR);
  place("down-bar", across.paneStart + across.pane, down.bar.start, BAR, down.bar.length);
  transform(get("grid"), [left, upper], [across.inPane(0), down.inPane(0)], cellSize);
  clueGroups.forEach((group, line) => {
    const isRow = line < height;
    const middle = (isRow ? line : line - height) + 0.5;
    const size = Math.min(cellSize, (isRow ? across : down).strip / clueLengths[line]);
    if (isRow) transform(group, [left, upper + middle * cell], [across.strip, down.inPane(middle)], size);
    else transform(group, [left + middle * cell, upper], [across.inPane(middle), down.strip], size);
  });
}

function pointOf(event) {
  const room = get("board").getBoundingClientRect();
  return { x: event.clientX - room.x, y: event.clientY - room.y };
}
function cellAt({ x, y }) {
  const column = across.indexAt(x), row = down.indexAt(y);
  return column === null || row === null ? null : row * width + column;
}
function pan(x, y) {
  across.scroll -= x;
  down.scroll -= y;
  render();
}
// What was under the point `from` ends up under the point `to`.
function zoom(factor, from, to = from) {
  const column = across.cellsAt(from.x), row = down.cellsAt(from.y);
  showsAll = false;
  cellSize *= factor;
  layOut();
  pan((across.cellsAt(to.x) - column) * cellSize, (down.cellsAt(to.y) - row) * cellSize);
}
function reveal(index) {
  across.reveal(index % width);
  down.reveal(Math.floor(index / width));
  render();
}

const centre = () => ({ x: across.paneStart + across.pane / 2, y: down.paneStart + down.pane / 2 });
get("zoom-in").onclick = () => zoom(ZOOM_STEP, centre());
get("zoom-out").onclick = () => zoom(1 / ZOOM_STEP, centre());
get("fit").onclick = () => { showsAll = true; render(); };
get("board").onwheel = event => {
  event.preventDefault();
  const unit = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : cellSize;
  const notch = 100;  // pixels for one click of a wheel
  if (event.ctrlKey) zoom(ZOOM_STEP ** (-event.deltaY * unit / notch), pointOf(event));
  else pan(-event.deltaX * unit, -event.deltaY * unit);
};
new ResizeObserver(render).observe(get("board"));
render();
