// Shows the marks on the grid, and greys the clues that they satisfy.
/* global get, data, width, height, cell, add, box, paint, clueGroups, given, OPEN, CROSSED */
/* exported showCells, showCursor */
const CROSS_INSET = 0.3 * cell;
const DOT_INSET = 0.22 * cell, DOT_RADIUS = 0.1 * cell;  // the dot in the corner of a given cell
const grid = [...given];  // as it is shown, with any stroke that is under way

function draw(index) {
  const group = paint(index, grid[index]), { x, y } = box(index);
  if (grid[index] === CROSSED) {
    const side = cell - 2 * CROSS_INSET;
    const d = `M${x + CROSS_INSET} ${y + CROSS_INSET}l${side} ${side}m0 ${-side}l${-side} ${side}`;
    add(group, "path", { class: "cross", d });
  }
  if (given[index] !== OPEN) {
    add(group, "circle", { class: "given", cx: x + DOT_INSET, cy: y + DOT_INSET, r: DOT_RADIUS });
  }
}
function fitsItsClue(line) {
  const cells = line < height
    ? grid.slice(line * width, (line + 1) * width)
    : Array.from({ length: height }, (_, row) => grid[row * width + line - height]);
  const blocks = [];
  cells.forEach((ink, i) => {
    if (!data.inks.includes(ink)) return;
    if (ink === cells[i - 1]) blocks.at(-1).length++;
    else blocks.push({ length: 1, ink });
  });
  const matches = ([length, ink], i) => ink === blocks[i].ink && (length === null || length === blocks[i].length);
  return blocks.length === data.clues[line].length && data.clues[line].every(matches);
}
function checkClues(lines) {
  for (const line of lines) clueGroups[line].classList.toggle("done", fitsItsClue(line));
  const isSolved = clueGroups.every(group => group.classList.contains("done"));
  get("status").textContent = isSolved ? "Solved!" : "";
}
function showCells(cells) {
  const changedLines = new Set();
  cells.forEach((symbol, index) => {
    if (grid[index] === symbol) return;
    grid[index] = symbol;
    draw(index);
    changedLines.add(Math.floor(index / width)).add(height + index % width);
  });
  if (changedLines.size) checkClues(changedLines);
}
function showCursor(index) {
  get("marks").replaceChildren();
  if (index === null) return;
  add(get("marks"), "rect", { ...box(index), class: "halo" });  // or it would vanish among blue cells
  add(get("marks"), "rect", { ...box(index), class: "cursor" });
}

given.forEach((_, index) => draw(index));
checkClues(clueGroups.keys());
