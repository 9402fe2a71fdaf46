// The buttons, keys and slider that step through the frames, and the lighting of the diagrams.
/* global get, all, steps, onFrame, at:writable */
const WHOLE_PLAY = 30000, FASTEST_STEP = 200, SLOWEST_STEP = 1200;  // milliseconds
const MOST_CHAPTERS = 8;
let timer = null;

function light({ nfa = 0, made = Infinity, loose = [], lit = [], merged = [], taken = [] }) {
  all("figure[data-nfa]").forEach((figure, index) => { figure.hidden = index !== nfa; });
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
}

const chapterOf = step => step.chapter ?? step.kind;
const chapters = [...new Set(steps.map(chapterOf))].slice(0, MOST_CHAPTERS).map(name => {
  const button = get("chapters").appendChild(document.createElement("button"));
  button.textContent = name;
  button.onclick = () => go(steps.findIndex(step => chapterOf(step) === name));
  return button;
});

function go(target) {
  at = Math.max(0, Math.min(steps.length - 1, target));
  get("kind").textContent = steps[at].kind;
  get("words").textContent = steps[at].text;
  get("panel").innerHTML = steps[at].panel ?? "";
  get("counter").textContent = `${at} / ${steps.length - 1}`;
  get("slider").value = at;
  for (const button of chapters) button.ariaCurrent = button.textContent === chapterOf(steps[at]);
  light(steps[at]);
  onFrame(steps[at], at);
  try { history.replaceState(null, "", `#${at}`); } catch { /* a notebook's frame has no address */ }
  if (timer && at === steps.length - 1) togglePlaying();
}
function togglePlaying() {
  const pace = Math.max(FASTEST_STEP, Math.min(SLOWEST_STEP, WHOLE_PLAY / steps.length));
  timer = timer ? clearInterval(timer) : setInterval(() => go(at + 1), pace);
  get("play").textContent = timer ? "Pause" : "Play";
}

get("slider").max = steps.length - 1;
get("slider").oninput = event => go(Number(event.target.value));
get("back").onclick = () => go(at - 1);
get("forward").onclick = () => go(at + 1);
get("play").onclick = () => {
  if (!timer && at === steps.length - 1) go(0);
  togglePlaying();
};
document.onkeydown = event => {
  const target = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: steps.length }[event.key];
  if (target !== undefined) go(target);
  else if (event.key === " " && event.target.tagName !== "BUTTON") get("play").click();
  else return;
  event.preventDefault();
};
window.onhashchange = () => go(parseInt(location.hash.slice(1)) || 0);
window.onhashchange();
