// Shows one step of the solver on the board.
/* global get, steps, width, height, box, paint, outline, onFrame:writable */
/* exported onFrame */
let painted = 0;
onFrame = ({ line, changes }, target) => {
  while (painted < target) for (const [index, , after] of steps[++painted].changes) paint(index, after);
  while (painted > target) for (const [index, before] of steps[painted--].changes) paint(index, before);
  get("marks").replaceChildren();
  if (line !== null) outline(line < height ? box(line * width, width) : box(line - height, 1, height), "#1c7ed6");
  for (const [index] of changes) outline(box(index), "#e8590c");
};
