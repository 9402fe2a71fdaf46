// Keeps the game in the browser. Cells and history are one record, so no tab sees half a change.
/* global data, start, given, OPEN, CROSSED, Game, applyMove, wholeGridMove */
/* exported SavedGame */
const RECORD_KEY = `nonogram game ${data.fingerprint}`;
// Earlier pages keep only the cells, under this key. They overwrite it as they open, so it is never written.
const CELLS_KEY = "nonogram " + JSON.stringify([data.clues, start]);
const SYMBOLS = new Set([OPEN, CROSSED, ...data.inks]);

function readRecord() {
  try {
    return localStorage.getItem(RECORD_KEY) ?? JSON.stringify({ cells: localStorage.getItem(CELLS_KEY) });
  } catch {
    return null;  // storage is switched off
  }
}
function tryToWrite(record) {
  try {
    localStorage.setItem(RECORD_KEY, record);
    return true;
  } catch {
    return false;  // storage is full or switched off
  }
}

const areSymbols = text => typeof text === "string" && [...text].every(symbol => SYMBOLS.has(symbol));
function isMove(move) {
  if (!Array.isArray(move)) return false;
  const [first, step, symbols] = move;
  if (!Number.isInteger(first) || !Number.isInteger(step) || !areSymbols(symbols)) return false;
  const last = first + step * ([...symbols].length - 1);
  return first in given && last in given;
}
const soundMoves = moves => Array.isArray(moves) && moves.every(isMove) ? moves : [];

// Null if the cells are damaged. A damaged history costs only the history.
function gameOf(record) {
  let fields;
  try { fields = JSON.parse(record); } catch { return null; }
  if (!areSymbols(fields?.cells) || [...fields.cells].length !== given.length) return null;
  const game = new Game();
  applyMove(game.cells, [0, 1, fields.cells]);
  game.undoable = soundMoves(fields.undoable);
  game.redoable = soundMoves(fields.redoable);
  return game;
}
function recordOf(game, mostMoves) {
  const nearest = moves => moves.slice(Math.max(moves.length - mostMoves, 0));
  const cells = game.cells.join("");
  return JSON.stringify({ cells, undoable: nearest(game.undoable), redoable: nearest(game.redoable) });
}

class SavedGame {
  game = new Game();
  problem = "";  // in words for the player
  #record = null;  // as this tab last read or wrote it
  #recordedCells = given;

  // Takes over what another tab has saved. Marks that this tab could not save go on top, as one move.
  catchUp() {
    const record = readRecord();
    const newer = record === this.#record ? null : gameOf(record);
    if (!newer) return;
    const withUnsaved = this.game.cells.map((own, i) => own === this.#recordedCells[i] ? newer.cells[i] : own);
    this.game = newer;
    this.#noteRecorded(record);
    if (this.game.play(wholeGridMove(withUnsaved))) this.#save();
  }
  // A tab may have missed the news of a change, so it always reads before it writes.
  change(action) {
    this.catchUp();
    if (action(this.game)) this.#save();
  }
  // Where room is short, the furthest moves are left out.
  #save() {
    const allMoves = Math.max(this.game.undoable.length, this.game.redoable.length);
    for (let moves = allMoves; ; moves = Math.floor(moves / 2)) {
      const record = recordOf(this.game, moves);
      if (tryToWrite(record)) {
        this.#noteRecorded(record);
        this.problem = moves < allMoves ? "Storage is nearly full: the grid is saved, but not every move." : "";
        return;
      }
      if (moves === 0) break;
    }
    this.problem = "This game is not saved: the browser's storage is full or switched off.";
  }
  #noteRecorded(record) {
    this.#record = record;
    this.#recordedCells = [...this.game.cells];
  }
}
