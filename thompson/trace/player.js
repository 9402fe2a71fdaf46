// The buttons, keys and slider that step through the frames.
/* global get, steps, onFrame, at:writable, timer:writable */
function go(target) {
  at = Math.max(0, Math.min(steps.length - 1, target));
  get("kind").textContent = steps[at].kind;
  get("words").textContent = steps[at].text;
  get("panel").innerHTML = steps[at].panel ?? "";
  get("counter").textContent = at + " / " + (steps.length - 1);
  get("slider").value = at;
  onFrame(steps[at], at);
  if (timer && at === steps.length - 1) toggle();
}
function toggle() {
  const pace = Math.max(200, Math.min(1200, 30000 / steps.length));
  timer = timer ? clearInterval(timer) : setInterval(() => go(at + 1), pace);
  get("play").textContent = timer ? "Pause" : "Play";
}
get("slider").max = steps.length - 1;
get("slider").oninput = event => go(Number(event.target.value));
get("back").onclick = () => go(at - 1);
get("forward").onclick = () => go(at + 1);
get("play").onclick = () => { if (!timer && at === steps.length - 1) go(0); toggle(); };
document.onkeydown = event => {
  const target = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: steps.length }[event.key];
  if (target !== undefined) { event.preventDefault(); go(target); }
  if (event.key === " " && event.target.tagName !== "BUTTON") { event.preventDefault(); get("play").click(); }
};
go(Number(location.hash.slice(1)) || 0);
