// Sends each step of the editor to the server, which makes it, measures the load and draws it.
"use strict";

const SNAP_PIXELS = 10;
const DRAG_PIXELS = 3;
const editor = () => document.getElementById("editor");
const selected = () => [...document.querySelectorAll(".box[aria-checked=true]")];
let steps = Promise.resolve();
let waiting = 0;
let drag;

// A selection holds boxes of one layer only.
function select(box, isAdded) {
  const wasSelected = selected().includes(box);
  for (const other of selected()) {
    if (!isAdded || other.parentNode !== box?.parentNode) other.setAttribute("aria-checked", false);
  }
  box?.setAttribute("aria-checked", !(isAdded && wasSelected));
}

async function send(step) {
  const query = new URLSearchParams(new FormData(editor()));
  query.set("layer", selected()[0]?.parentNode.dataset.layer ?? "");
  query.set("selected", selected().map((box) => box.dataset.number).join());
  for (const [name, value] of Object.entries(step)) query.set(name, value);
  const response = await fetch(`/edit?${query}`);
  const page = new DOMParser().parseFromString(await response.text(), "text/html");
  const focused = document.activeElement;
  const isNew = page.getElementById("layout").value !== editor().layout.defaultValue;
  const several = document.getElementById("several")?.checked;
  editor().replaceWith(page.getElementById("editor"));
  if (several) document.getElementById("several")?.click();
  if (isNew) history.pushState(null, "", response.url);
  const again = document.getElementById(focused.id) ?? selected()[0] ?? document.querySelector(".box");
  again?.focus({ preventScroll: true });
  const said = document.querySelector("#refusal") ?? document.querySelector("#figures tr + tr");
  document.getElementById("announced").textContent = said.innerText;
}

// Steps are made one after the other, since each starts from the result of the last.
function take(step) {
  const working = document.getElementById("working");
  working.textContent = "Working…";
  waiting += 1;
  steps = steps.then(() => send(step)).then(
    () => (working.textContent = --waiting ? "Working…" : ""),
    () => (--waiting, (working.textContent = "The server does not answer, so this step was not made.")),
  );
}

document.addEventListener("submit", (event) => {
  event.preventDefault();
  take({ action: event.submitter?.value ?? "" });
});

document.addEventListener("keydown", (event) => {
  const { target, key } = event;
  if (target.matches("textarea") || event.ctrlKey || event.metaKey || event.altKey) return;
  const box = target.closest(".box");
  const name = key === "Backspace" ? "Delete" : key;
  const tool = [...document.querySelectorAll("[aria-keyshortcuts]")].find(
    (each) => each.getAttribute("aria-keyshortcuts").toLowerCase() === name.toLowerCase(),
  );
  if (key === "Escape") select(null);
  else if (box && (key === " " || key === "Enter")) select(box, true);
  else if (tool && (box || selected().length)) {
    if (box && !selected().includes(box)) select(box);
    if (!(event.repeat && waiting)) take({ action: tool.value, far: event.shiftKey ? "1" : "" });
  } else return;
  event.preventDefault();
});

document.addEventListener("pointerdown", (event) => {
  const [drawing, box] = [event.target.closest("svg"), event.target.closest(".box")];
  if (!drawing || event.button || waiting) return;
  const isAdded = event.shiftKey || document.getElementById("several").checked;
  const wasSelected = selected().includes(box);
  if (!wasSelected) select(box, isAdded && box);
  if (!box) return;
  drag = { box, isAdded, wasSelected, x: event.clientX, y: event.clientY, scale: drawing.getScreenCTM().a };
});

document.addEventListener("pointermove", (event) => {
  if (!drag) return;
  const [dx, dy] = [event.clientX - drag.x, event.clientY - drag.y];
  if (!drag.shift && Math.hypot(dx, dy) < DRAG_PIXELS) return;
  drag.shift = [dx / drag.scale, dy / drag.scale];
  for (const box of selected()) box.setAttribute("transform", `translate(${drag.shift})`);
});

document.addEventListener("pointerup", () => {
  if (drag?.shift) {
    const [dx, dy, reach] = [drag.shift[0], -drag.shift[1], SNAP_PIXELS / drag.scale];
    take({ action: "drag", dx: dx.toFixed(2), dy: dy.toFixed(2), reach: reach.toFixed(2) });
  } else if (drag?.wasSelected) select(drag.box, drag.isAdded);
  drag = null;
});

document.addEventListener("pointercancel", () => {
  for (const box of selected()) box.removeAttribute("transform");
  drag = null;
});

addEventListener("popstate", () => location.reload());
document.documentElement.classList.add("has-script");
