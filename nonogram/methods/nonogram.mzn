% A black-and-white nonogram, with one regular constraint for each line.
% Run it on a data file:  minizinc --solver gecode nonogram.mzn puzzle.dzn
include "regular.mzn";

% The clues, padded with zeros to one length.
int: rows;
int: cols;
int: row_rule_len;
int: col_rule_len;
array[1..rows, 1..row_rule_len] of int: row_rules;
array[1..cols, 1..col_rule_len] of int: col_rules;

int: BLANK = 1;
int: BLACK = 2;
array[1..rows, 1..cols] of var BLANK..BLACK: grid;

% The tightest line for a clue, with a blank at each end: 2 1 gives . # # . # .
function array[int] of int: tightest(array[int] of int: clue) =
  [BLANK] ++ [if k > block then BLANK else BLACK endif
              | block in clue where block > 0, k in 1..block + 1];

% The automaton has one state for each cell of the tightest line. It moves on when it reads the
% next cell, and may stay on a blank. It accepts at the last blank or just before. 0 is failure.
predicate fits(array[int] of var int: line, array[int] of int: clue) =
  let {
    array[int] of int: cell = tightest(clue);
    int: states = length(cell);
    array[1..states, BLANK..BLACK] of int: next = array2d(1..states, BLANK..BLACK, [
      if state < states /\ cell[min(state + 1, states)] = symbol then state + 1
      elseif symbol = BLANK /\ cell[state] = BLANK then state
      else 0 endif
      | state in 1..states, symbol in BLANK..BLACK]);
  } in regular(line, states, 2, next, 1, max(states - 1, 1)..states);

constraint forall(r in 1..rows)(fits(row(grid, r), row(row_rules, r)));
constraint forall(c in 1..cols)(fits(col(grid, c), row(col_rules, c)));

solve :: int_search(array1d(grid), dom_w_deg, indomain_max) satisfy;

output [if fix(grid[r, c]) = BLACK then "#" else "." endif ++ if c = cols then "\n" else "" endif
        | r in 1..rows, c in 1..cols];
