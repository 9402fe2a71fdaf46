// Playing by mouse, finger or pen: one pointer marks cells or drags the view, and two pinch.
/* global get, CROSSED, tool, stroke, beginStroke, extendStroke, endStroke, cancelStroke */
/* global pointOf, cellAt, cellInLine, dragView, zoom */
const TAP_SLIP = 10;  // pixels that a pointer may move before its tap becomes a drag
const MIDDLE_BUTTON = 1, RIGHT_BUTTON = 2;
const pointers = new Map();  // those that are down: where each began and is, and what it does

const middleOf = (a, b) => ({ x: (a.x + b.x) / 2, y: (a.y + b.y) / 2 });
const distance = (a, b) => Math.max(Math.hypot(a.x - b.x, a.y - b.y), 1);

function dragStroke(pointer) {
  const { origin, at } = pointer;
  pointer.isDragging ||= distance(origin, at) > TAP_SLIP;
  if (!pointer.isDragging) return;
  const isAcross = Math.abs(at.x - origin.x) >= Math.abs(at.y - origin.y);
  extendStroke(cellInLine(stroke.from, at, isAcross));
}
function release(event) {
  if (pointers.delete(event.pointerId)) endStroke();
}

get("board").oncontextmenu = event => event.preventDefault();
get("board").onpointerdown = event => {
  const at = pointOf(event), index = cellAt(at);
  const pointer = { origin: at, at, marks: false, isDragging: false };
  pointers.set(event.pointerId, pointer);
  if (pointers.size > 1) {
    cancelStroke();  // the first finger of a pinch has begun one
    for (const each of pointers.values()) each.marks = false;
  } else if (index !== null && event.button !== MIDDLE_BUTTON) {
    pointer.marks = true;
    beginStroke(index, event.button === RIGHT_BUTTON || event.shiftKey ? CROSSED : tool);
  }
};
document.onpointermove = event => {
  const pointer = pointers.get(event.pointerId);
  if (!pointer) return;
  if (event.pointerType === "mouse" && !event.buttons) return release(event);  // a menu took the release
  const before = pointer.at, now = pointer.at = pointOf(event);
  const other = [...pointers.values()].find(each => each !== pointer)?.at;
  if (other) zoom(distance(now, other) / distance(before, other), middleOf(before, other), middleOf(now, other));
  else if (!pointer.marks) dragView(pointer.origin, now.x - before.x, now.y - before.y);
  else if (stroke) dragStroke(pointer);
};
document.onpointerup = document.onpointercancel = release;
addEventListener("pagehide", () => {
  pointers.clear();
  endStroke();
});
