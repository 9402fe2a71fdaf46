// Marks the parts of the pattern, the postfix form and the text that a frame is about.
/* global get, data, steps, at, onFrame:writable */
/* exported onFrame */
function write(id, ...parts) {
  get(id).replaceChildren(...parts.map(([text, className]) =>
    Object.assign(document.createElement("span"), { textContent: text, className: className ?? "" })));
}
function markPattern(span) {
  const [start, end] = span ?? [0, 0], part = (...range) => data.pattern.slice(...range).join("");
  write("pattern", [part(0, start)], [part(start, end), "marked"], [part(end)]);
}
onFrame = ({ token, cursor }) => {
  const styleOf = index => index === token ? "marked" : index > token ? "read" : "";
  write("postfix", ...data.tokens.flatMap((text, index) => [[text, styleOf(index)], [" "]]));
  write("text", ...(cursor ?? data.text));
  markPattern(data.origins[token]);
};
document.onpointerover = event => {
  const state = event.target.closest(".state");
  markPattern(data.origins[state ? data.makers[state.dataset.state] : steps[at].token]);
};
