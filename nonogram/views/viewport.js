// Zoom and pan. The grid moves in a pane of its own, and the clues stay in view along its edges.
/* global get, data, width, height, left, upper, cell */
/* exported pointOf, cellAt, cellInLine, dragView, stepClues, zoom, reveal */
const LEGIBLE_CELL = matchMedia("(pointer: coarse)").matches ? 24 : 16;  // pixels, at the start
const FITTED_CELL = 48;  // pixels, at most, when the whole puzzle is shown
const LARGEST_CELL = 80;  // pixels
const CLUE_SHARE = 0.36;  // of the board, at most; longer clues are drawn smaller, and then scroll
const LEGIBLE_CLUE = 18;  // pixels for each number, below which a long clue does not shrink
const LEAST_CLUE_SCALE = 0.5;  // of a cell, so that zooming in enlarges every clue
const ARROWHEAD = 5;  // pixels: the depth of the arrowhead that says that a clue goes on
const ZOOM_STEP = 1.4;
const BAR = 4;  // pixels: the thickness of a scroll bar
const EDGE = 2;  // pixels around the grid, for its heavy outline

const clueGroups = [...document.querySelectorAll("[data-line]")];
const clueLengths = data.clues.map(clue => Math.max(clue.length, 1));
let cellSize = LEGIBLE_CELL;
let leastClueSize = 0;
let showsAll = false;

const clamp = (value, least, most) => Math.max(least, Math.min(value, most));

// One direction of the board. In pixels: the clues take up `start` to `start + strip`, the grid's
// pane follows them, and `scroll` is how much of the grid is hidden before that pane. Clues that are
// too long for the strip show their ends, until `clueScroll` slides them towards the grid.
class Axis {
  constructor(cells, lengths) {
    Object.assign(this, { cells, longestClue: Math.max(...lengths), scroll: 0, clueScroll: 0 });
  }
  layOut(room) {
    this.strip = Math.min(this.longestClue * cellSize, CLUE_SHARE * room);
    this.whole = this.cells * cellSize + 2 * EDGE;
    this.pane = Math.max(Math.min(this.whole, room - this.strip - BAR), 0);
    this.start = 0;
    this.spare = room - this.strip - this.pane - BAR;
    this.scroll = clamp(this.scroll, 0, this.whole - this.pane);
    this.clueScroll = clamp(this.clueScroll, 0, this.clueOverflow);
  }
  // For a clue of `length` numbers: the size of each, and how much is hidden at either end.
  layOutClue(length) {
    const size = clamp(this.strip / length, leastClueSize, cellSize);
    const overflow = Math.max(Math.round(length * size - this.strip), 0);
    const hiddenAfter = Math.min(this.clueScroll, overflow);
    return { size, hiddenBefore: overflow - hiddenAfter, hiddenAfter };
  }
  get clueOverflow() {
    const { hiddenBefore, hiddenAfter } = this.layOutClue(this.longestClue);
    return hiddenBefore + hiddenAfter;
  }
  drag(origin, pixels) {
    const isOnClues = origin >= this.start && origin < this.paneStart;
    if (isOnClues && this.clueOverflow) this.clueScroll += pixels;
    else this.scroll -= pixels;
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
  nearestShown(pixel) {
    const shownPixel = clamp(pixel, this.paneStart, this.paneStart + this.pane);
    return clamp(Math.floor(this.cellsAt(shownPixel)), 0, this.cells - 1);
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
  const fitting = fittingCell();
  cellSize = showsAll ? fitting : clamp(cellSize, fitting, LARGEST_CELL);
  // With the whole puzzle in view, so is the whole of every clue.
  leastClueSize = cellSize === fitting ? 0 : clamp(LEGIBLE_CLUE, LEAST_CLUE_SCALE * cellSize, cellSize);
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
// An arrowhead that points along a clue, backwards if `depth` is negative.
function arrowhead(along, middle, depth, isRow) {
  const corners = [[along, middle], [along - depth, middle - depth], [along - depth, middle + depth]];
  return `M${corners.map(corner => isRow ? corner : corner.reverse()).join("L")}Z`;
}
function renderClues(isRow) {
  const [axis, crossing, firstLine] = isRow ? [across, down, 0] : [down, across, height];
  let arrowheads = "";
  for (let i = 0; i < crossing.cells; i++) {
    const group = clueGroups[firstLine + i];
    const { size, hiddenBefore, hiddenAfter } = axis.layOutClue(clueLengths[firstLine + i]);
    const end = axis.strip + hiddenAfter, middle = crossing.inPane(i + 0.5), drawnMiddle = (i + 0.5) * cell;
    if (isRow) transform(group, [left, upper + drawnMiddle], [end, middle], size);
    else transform(group, [left + drawnMiddle, upper], [middle, end], size);
    if (hiddenBefore) arrowheads += arrowhead(0, middle, -ARROWHEAD, isRow);
    if (hiddenAfter) arrowheads += arrowhead(axis.strip, middle, ARROWHEAD, isRow);
  }
  get(isRow ? "more-of-rows" : "more-of-columns").setAttribute("d", arrowheads);
}
function render() {
  layOut();
  place("grid-pane", across.paneStart, down.paneStart, across.pane, down.pane);
  place("row-pane", across.start, down.paneStart, across.strip, down.pane);
  place("column-pane", across.paneStart, down.start, across.pane, down.strip);
  place("across-bar", across.bar.start, down.paneStart + down.pane, across.bar.length, BAR);
  place("down-bar", across.paneStart + across.pane, down.bar.start, BAR, down.bar.length);
  transform(get("grid"), [left, upper], [across.inPane(0), down.inPane(0)], cellSize);
  renderClues(true);
  renderClues(false);
}

function pointOf(event) {
  const room = get("board").getBoundingClientRect();
  return { x: event.clientX - room.x, y: event.clientY - room.y };
}
function cellAt({ x, y }) {
  const column = across.indexAt(x), row = down.indexAt(y);
  return column === null || row === null ? null : row * width + column;
}
// The cell in the row of `from`, or else in its column, that is in view and nearest to the point.
function cellInLine(from, { x, y }, isAcross) {
  const column = from % width;
  return isAcross ? from - column + across.nearestShown(x) : down.nearestShown(y) * width + column;
}
// A drag that began at `origin` moves the grid, or the long clues that it began on.
function dragView(origin, x, y) {
  across.drag(origin.x, x);
  down.drag(origin.y, y);
  render();
}
function stepClues(columns, rows) {
  across.clueScroll -= columns * leastClueSize;
  down.clueScroll -= rows * leastClueSize;
  render();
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
  else dragView(pointOf(event), -event.deltaX * unit, -event.deltaY * unit);
};
new ResizeObserver(render).observe(get("board"));
render();
