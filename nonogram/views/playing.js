// The game: strokes by finger, mouse or key, undoing, and the progress that the browser keeps.
/* global get, data, start, width, height, cell, paints, add, box, paint, outline */
/* global clueGroups, pointOf, cellAt, pan, zoom, reveal */
const OPEN = "?", CROSSED = ".";
const { clues, inks } = data;
const given = [...start], grid = [...start], undoable = [];
const storageKey = "nonogram " + JSON.stringify([clues, start]);
const pointers = new Map();  // where each finger or mouse that is down was last seen
let tool = inks[0], cursor = null, stroke = null;

function draw(index) {
  const group = paint(index, grid[index]), { x, y } = box(index);
  if (grid[index] !== CROSSED) return;
  const inset = 0.3 * cell, side = cell - 2 * inset;
  const d = `M${x + inset} ${y + inset}l${side} ${side}m0 ${-side}l${-side} ${side}`;
  add(group, "path", { d, stroke: "#888", "stroke-width": 1.5 });
}
function fitsItsClue(line) {
  const cells = line < height
    ? grid.slice(line * width, (line + 1) * width)
    : Array.from({ length: height }, (_, row) => grid[row * width + line - height]);
  const blocks = [];
  cells.forEach((ink, i) => {
    if (!inks.includes(ink)) return;
    if (ink === cells[i - 1]) blocks.at(-1).length++;
    else blocks.push({ length: 1, ink });
  });
  const matches = ([length, ink], i) => ink === blocks[i].ink && (length === null || length === blocks[i].length);
  return blocks.length === clues[line].length && clues[line].every(matches);
}
function refresh() {
  const done = clues.map((_, line) => fitsItsClue(line));
  clueGroups.forEach((group, line) => group.classList.toggle("done", done[line]));
  get("status").textContent = done.every(Boolean) ? "Solved!" : "";
  get("marks").replaceChildren();
  if (cursor !== null) outline(box(cursor), "#1c7ed6");
  try { localStorage.setItem(storageKey, grid.join("")); } catch { /* storage may be switched off */ }
}
function show(cells) {
  cells.forEach((symbol, index) => {
    if (given[index] !== OPEN || grid[index] === symbol) return;
    grid[index] = symbol;
    draw(index);
  });
  refresh();
}
function undo() {
  stroke = null;
  if (undoable.length) show(undoable.pop());
}

function beginStroke(index, symbol) {
  undoable.push([...grid]);
  stroke = { from: index, symbol: grid[index] === symbol ? OPEN : symbol };
  extendStroke(index);
}
// A stroke is straight, and shrinks when the pointer goes back.
function extendStroke(index) {
  const { from, symbol } = stroke, cells = [...undoable.at(-1)];
  const columns = index % width - from % width;
  const rows = Math.floor(index / width) - Math.floor(from / width);
  const step = Math.abs(columns) >= Math.abs(rows) ? Math.sign(columns) : width * Math.sign(rows);
  for (let i = 0; i <= Math.max(Math.abs(columns), Math.abs(rows)); i++) cells[from + i * step] = symbol;
  show(cells);
}

const middleOf = (a, b) => ({ x: (a.x + b.x) / 2, y: (a.y + b.y) / 2 });
const distance = (a, b) => Math.max(Math.hypot(a.x - b.x, a.y - b.y), 1);
const MIDDLE_BUTTON = 1, RIGHT_BUTTON = 2;
get("board").oncontextmenu = event => event.preventDefault();
get("board").onpointerdown = event => {
  const index = cellAt(pointOf(event));
  pointers.set(event.pointerId, pointOf(event));
  cursor = null;
  if (pointers.size > 1) {
    if (stroke) undo();  // the first finger of a pinch has begun one
  } else if (index !== null && event.button !== MIDDLE_BUTTON) {
    beginStroke(index, event.button === RIGHT_BUTTON || event.shiftKey ? CROSSED : tool);
  }
};
document.onpointermove = event => {
  const before = pointers.get(event.pointerId), now = pointOf(event);
  if (!before) return;
  pointers.set(event.pointerId, now);
  const other = [...pointers.values()].find(point => point !== now);
  if (other) zoom(distance(now, other) / distance(before, other), middleOf(before, other), middleOf(now, other));
  else if (!stroke) pan(now.x - before.x, now.y - before.y);
  else if (cellAt(now) !== null) extendStroke(cellAt(now));
};
document.onpointerup = document.onpointercancel = event => {
  pointers.delete(event.pointerId);
  stroke = null;
};

get("undo").onclick = undo;
get("clear").onclick = () => {
  undoable.push([...grid]);
  show(given);
};
const tools = [...inks, CROSSED].map((symbol, i) => {
  const button = get("tools").appendChild(document.createElement("button"));
  button.textContent = symbol === CROSSED ? "×" : "";
  button.style.background = symbol === CROSSED ? "" : paints[symbol];
  button.title = button.ariaLabel = symbol === CROSSED ? "cross out" : `colour ${i + 1}`;
  button.onclick = () => {
    tool = symbol;
    for (const each of tools) each.ariaPressed = each === button;
  };
  return button;
});

function moveCursor(step) {
  document.activeElement.blur();  // or the space bar would press that button
  cursor = cursor === null ? 0 : cursor + step * (cursor + step in grid);
  reveal(cursor);
}
function markAtCursor(symbol) {
  cursor ??= 0;
  beginStroke(cursor, symbol);
  stroke = null;
}
document.onkeydown = event => {
  const key = event.key.toLowerCase(), column = cursor % width;
  const step = { arrowleft: -(column > 0), arrowright: +(column < width - 1), arrowup: -width, arrowdown: width }[key];
  const button = { "+": get("zoom-in"), "=": get("zoom-in"), "-": get("zoom-out") }[key] ?? tools[key - 1];
  if (key === "z") undo();
  else if (event.ctrlKey || event.metaKey || event.altKey) return;
  else if (step !== undefined) moveCursor(step);
  else if (key === "x") markAtCursor(CROSSED);
  else if (key === " " && event.target.tagName !== "BUTTON") markAtCursor(tool);
  else if (button) button.click();
  else return;
  event.preventDefault();
  refresh();
};

function savedCells() {
  try { return [...localStorage.getItem(storageKey) ?? ""]; } catch { return []; }
}
tools[0].click();
given.forEach((_, index) => draw(index));
show(savedCells().length === grid.length ? savedCells() : given);
