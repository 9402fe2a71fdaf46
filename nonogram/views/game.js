// The player's marks, and the moves that undo and redo them.
// A move is `[first, step, symbols]`: what to write in the cells `first`, `first + step` and so on.
/* global start */
/* exported CROSSED, Game, wholeGridMove */
const OPEN = "?", CROSSED = ".";
const MOST_MOVES = 10_000;  // that can be undone; all the games of a site share its storage
const given = [...start];

const wholeGridMove = cells => [0, 1, cells.join("")];

// Writes the move into `cells`. Gives the move that takes it back, or null if nothing changed.
function applyMove(cells, [first, step, symbols]) {
  let replaced = "", hasChanged = false;
  [...symbols].forEach((symbol, i) => {
    const index = first + i * step;
    replaced += cells[index];
    if (given[index] !== OPEN || cells[index] === symbol) return;
    cells[index] = symbol;
    hasChanged = true;
  });
  return hasChanged ? [first, step, replaced] : null;
}

// `play`, `undo` and `redo` say whether there is anything new to save.
class Game {
  cells = [...given];
  undoable = [];
  redoable = [];

  play(move) {
    const back = applyMove(this.cells, move);
    if (!back) return false;
    this.undoable = [...this.undoable, back].slice(-MOST_MOVES);
    this.redoable = [];
    return true;
  }
  undo() { return this.#replay(this.undoable, this.redoable); }
  redo() { return this.#replay(this.redoable, this.undoable); }
  #replay(from, to) {
    if (!from.length) return false;
    const back = applyMove(this.cells, from.pop());
    if (back) to.push(back);
    return true;
  }
}
