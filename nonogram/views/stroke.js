// What a tap or a drag does to the cells under it.
/* global width, given, OPEN */
/* exported Stroke */

// A straight run of cells, `from` one `to` another. It shrinks when the pointer goes back.
class Stroke {
  constructor(from, symbol, cells) {
    Object.assign(this, { from, to: from, symbol });
    this.erases = cells[from] === symbol && given[from] === OPEN;
  }
  // A tap replaces any mark. A drag spares the marks that it passes, apart from those that it erases.
  #symbolOver(old) {
    if (this.erases) return old === this.symbol ? OPEN : old;
    return old === OPEN || this.from === this.to ? this.symbol : old;
  }
  moveOn(cells) {
    const first = Math.min(this.from, this.to), last = Math.max(this.from, this.to);
    const step = last - first < width ? 1 : width;
    let symbols = "";
    for (let index = first; index <= last; index += step) symbols += this.#symbolOver(cells[index]);
    return [first, step, symbols];
  }
}
