// Playing by keyboard.
/* global get, width, given, CROSSED, tool, tools, beginStroke, endStroke, cancelStroke */
/* global showCursor, reveal, stepClues */
const ARROWS = { arrowleft: [-1, 0], arrowright: [1, 0], arrowup: [0, -1], arrowdown: [0, 1] };
const ZOOM_BUTTONS = { "+": "zoom-in", "=": "zoom-in", "-": "zoom-out" };
let cursor = null;

function putCursor(index) {
  cursor = index;
  showCursor(cursor);
  if (cursor !== null) reveal(cursor);
}
function moveCursor(columns, rows) {
  document.activeElement.blur();  // or the space bar would press that button
  if (cursor === null) return putCursor(0);
  const column = cursor % width + columns, next = cursor + columns + rows * width;
  putCursor(column >= 0 && column < width && next in given ? next : cursor);
}
function markAtCursor(symbol, event) {
  if (event.repeat) return;  // a key that is held would flip the cell again and again
  endStroke();
  putCursor(cursor ?? 0);
  beginStroke(cursor, symbol);
  endStroke();
}
document.onkeydown = event => {
  const key = event.key.toLowerCase();
  if (event.altKey) return;
  else if (key === "z") get(event.shiftKey ? "redo" : "undo").click();
  else if (key === "y" && !event.metaKey) get("redo").click();  // Cmd+Y is the browser's history
  else if (event.ctrlKey || event.metaKey) return;
  else if (key in ARROWS && event.shiftKey) stepClues(...ARROWS[key]);
  else if (key in ARROWS) moveCursor(...ARROWS[key]);
  else if (key === "x") markAtCursor(CROSSED, event);
  else if (key === " " && event.target.tagName !== "BUTTON") markAtCursor(tool, event);
  else if (key === "escape") cancelStroke();
  else if (key in ZOOM_BUTTONS) get(ZOOM_BUTTONS[key]).click();
  else if (key - 1 in tools) tools[key - 1].click();
  else return;
  event.preventDefault();
};
get("board").addEventListener("pointerdown", () => putCursor(null));
