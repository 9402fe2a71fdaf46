// Shows one frame of a match on the NFA's diagram.
/* global get, data, steps, at, onFrame:writable */
/* exported onFrame */
const all = selector => document.querySelectorAll(selector);
function write(id, ...parts) {
  get(id).replaceChildren(...parts.map(([text, className]) =>
    Object.assign(document.createElement("span"), { textContent: text, className: className ?? "" })));
}
function markPattern(span) {
  const [start, end] = span ?? [0, 0], part = (...range) => data.pattern.slice(...range).join("");
  write("pattern", [part(0, start)], [part(start, end), "marked"], [part(end)]);
}
onFrame = frame => {
  const { token, made = Infinity, loose = [], lit = [], merged = [], taken = [] } = frame;
  for (const state of all(".state")) {
    const id = Number(state.dataset.state);
    state.classList.toggle("unmade", id >= made);
    state.classList.toggle("lit", lit.includes(id));
    state.classList.toggle("merged", merged.includes(id));
  }
  for (const arrow of all(".arrow")) {
    const from = Number(arrow.dataset.from), to = Number(arrow.dataset.to);
    arrow.classList.toggle("unmade", from >= made);
    arrow.classList.toggle("loose", arrow.classList.contains("ties") && loose.includes(from));
    arrow.classList.toggle("taken", taken.some(([a, b]) => a === from && b === to));
  }
  const styleOf = index => index === token ? "marked" : index > token ? "read" : "";
  write("postfix", ...data.tokens.flatMap((text, index) => [[text, styleOf(index)], [" "]]));
  write("text", ...(frame.cursor ?? data.text));
  markPattern(data.origins[token]);
};
for (const state of all(".state")) {
  state.onpointerenter = state.onclick = () => markPattern(data.origins[data.makers[state.dataset.state]]);
  state.onmouseleave = () => markPattern(data.origins[steps[at].token]);
}
