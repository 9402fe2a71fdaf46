// The state of the page, and the commands that buttons, pointers and keys share.
/* global get, data, paints, add, given, CROSSED, applyMove, wholeGridMove, SavedGame, Stroke, showCells */
/* exported tool, beginStroke, extendStroke, endStroke */
const saved = new SavedGame();
let tool = null;
// It joins the game only when it ends, so that another tab's moves can arrive under it.
let stroke = null;

function refresh() {
  const cells = [...saved.game.cells];
  if (stroke) applyMove(cells, stroke.moveOn(cells));
  showCells(cells);
  // Not `disabled`, which takes the focus from whoever undoes by keyboard.
  get("undo").setAttribute("aria-disabled", !saved.game.undoable.length);
  get("redo").setAttribute("aria-disabled", !saved.game.redoable.length);
  if (get("problem").textContent !== saved.problem) get("problem").textContent = saved.problem;
}
function catchUp() {
  saved.catchUp();
  refresh();
}
function change(action) {
  stroke = null;
  saved.change(action);
  refresh();
}

function beginStroke(index, symbol) {
  stroke = new Stroke(index, symbol, saved.game.cells);
  catchUp();
}
function extendStroke(index) {
  if (stroke.to === index) return;
  stroke.to = index;
  refresh();
}
function endStroke() {
  const ended = stroke;
  if (ended) change(game => game.play(ended.moveOn(game.cells)));
}
function cancelStroke() {
  stroke = null;
  refresh();
}

get("undo").onclick = () => stroke ? cancelStroke() : change(game => game.undo());
get("redo").onclick = () => change(game => game.redo());
get("clear").onclick = () => change(game => game.play(wholeGridMove(given)));
const tools = [...data.inks, CROSSED].map((symbol, i) => {
  const button = get("tools").appendChild(document.createElement("button"));
  if (symbol === CROSSED) {
    button.textContent = "×";
  } else {
    // Browsers recolour a background to suit their theme, but not a drawing.
    const swatch = button.appendChild(document.createElement("span"));
    swatch.className = "swatch";
    add(add(swatch, "svg", {}), "rect", { width: "100%", height: "100%", fill: paints[symbol] });
  }
  button.title = button.ariaLabel = symbol === CROSSED ? "cross out" : `colour ${i + 1}`;
  button.onclick = () => {
    tool = symbol;
    for (const each of tools) each.setAttribute("aria-pressed", each === button);
  };
  return button;
});

// A page in the back-forward cache, or a frozen tab, hears of no storage event.
for (const type of ["storage", "pageshow", "visibilitychange", "focus"]) addEventListener(type, catchUp);
tools[0].click();
catchUp();
