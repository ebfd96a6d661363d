// Sends each step of the editor to the server, which makes it, measures the load and draws it.
"use strict";

const SNAP_PIXELS = 10;
const DRAG_PIXELS = 3;
const byId = (id) => document.getElementById(id);
const editor = () => byId("editor");
const selected = () => [...document.querySelectorAll(".box[aria-checked=true]")];
const LAYOUT_FIELDS = ["layout", "draft", "cleared"];
const STORE = `editor ${[...new FormData(editor())].filter(([name]) => ["box", "pallet", "gap"].includes(name))}`;
let steps = Promise.resolve();
let waiting = 0;
let failures = 0;
let drag;

// The browser's own history is short, so Undo has its own, which also outlasts a reload.
const layoutShown = () => JSON.stringify(LAYOUT_FIELDS.map((name) => editor().elements[name].defaultValue));
const past = JSON.parse(sessionStorage.getItem(STORE)) ?? { layouts: [], at: 0 };

function remember() {
  past.layouts.splice(past.at + 1, Infinity, layoutShown());
  past.at = past.layouts.length - 1;
}

function showTools() {
  sessionStorage.setItem(STORE, JSON.stringify(past));
  if (!byId("undo")) return;
  byId("undo").disabled = past.at === 0;
  byId("redo").disabled = past.at === past.layouts.length - 1;
  showPosition();
}

function showPosition() {
  for (const axis of ["x", "y"]) {
    const corners = selected().map((box) => Number(box.dataset[axis]));
    byId(axis).value = corners.length ? Math.min(...corners) : "";
  }
}

// A selection holds boxes of one layer only.
function select(box, isAdded) {
  const wasSelected = selected().includes(box);
  for (const other of selected()) {
    if (!isAdded || other.parentNode !== box?.parentNode) other.setAttribute("aria-checked", false);
  }
  box?.setAttribute("aria-checked", !(isAdded && wasSelected));
  if (byId("x")) showPosition();
}

// A pending step will redraw the boxes, so one that is chosen meanwhile is found by its place.
function choose(box, isAdded) {
  if (!waiting) return select(box, isAdded);
  if (!isAdded && selected().length === 1 && selected()[0] === box) return; // It may be moving.
  const place = box && ["x", "y", "width"].map((name) => `[${name}="${box.getAttribute(name)}"]`).join("");
  const same = `[data-layer="${box?.parentNode.dataset.layer}"] .box${place}`;
  steps = steps.then(() => {
    const again = box && document.querySelector(same);
    select(again, again && isAdded);
    again?.focus({ preventScroll: true });
  });
}

async function send(step) {
  const query = new URLSearchParams(new FormData(editor()));
  query.set("layer", selected()[0]?.parentNode.dataset.layer ?? "");
  query.set("selected", selected().map((box) => box.dataset.number).join());
  const move = { undo: -1, redo: 1 }[step.action] ?? 0;
  if (move) {
    if (!past.layouts[past.at + move]) return;
    JSON.parse(past.layouts[past.at + move]).forEach((text, at) => query.set(LAYOUT_FIELDS[at], text));
    query.set("selected", "");
  } else for (const [name, value] of Object.entries(step)) query.set(name, value);
  const response = await fetch(`/edit?${query}`);
  const page = new DOMParser().parseFromString(await response.text(), "text/html");
  if (response.status >= 500 || !page.getElementById("editor")) throw new Error(response.statusText);
  const [focused, before] = [document.activeElement, layoutShown()];
  const several = byId("several")?.checked;
  editor().replaceWith(page.getElementById("editor"));
  if (several) byId("several")?.click();
  past.at += move;
  if (layoutShown() !== before) {
    if (!move) remember();
    history.pushState(null, "", response.url);
  }
  showTools();
  (byId(focused.id) ?? selected()[0] ?? editor()).focus({ preventScroll: true });
  const said = byId("refusal") ?? document.querySelector("#figures tr + tr");
  byId("announced").textContent = said.innerText;
}

function putBack() {
  for (const box of document.querySelectorAll(".box[transform]")) box.removeAttribute("transform");
  drag = null;
}

// Steps are made one after the other, since each starts from the result of the last. If one
// fails, those that wait behind it are dropped.
function take(step) {
  const [working, failuresBefore] = [byId("working"), failures];
  working.textContent = "Working…";
  waiting += 1;
  steps = steps.then(async () => {
    try {
      if (failures === failuresBefore) await send(step);
    } catch {
      failures += 1;
      putBack();
    }
    waiting -= 1;
    const failed = "The server does not answer, so this step was not made.";
    working.textContent = failures > failuresBefore ? failed : waiting ? "Working…" : "";
  });
}

const typedPosition = () => ({ action: "place", x: byId("x").value, y: byId("y").value });

document.addEventListener("submit", (event) => {
  event.preventDefault();
  const action = event.submitter?.value ?? "";
  take(action === "place" ? typedPosition() : { action });
});

document.addEventListener("keydown", (event) => {
  const { target, key } = event;
  if (key === "Enter" && target.matches("input")) {
    event.preventDefault();
    if (target.closest(".position")) take(typedPosition());
  }
  if (target.matches("textarea, .position input") || event.altKey) return;
  if (event.ctrlKey || event.metaKey) {
    const action = { z: event.shiftKey ? "redo" : "undo", y: "redo" }[key.toLowerCase()];
    if (action) (event.preventDefault(), take({ action }));
    return;
  }
  const box = target.closest(".box");
  const name = key === "Backspace" ? "Delete" : key;
  const tool = [...document.querySelectorAll("[aria-keyshortcuts]")].find(
    (each) => each.getAttribute("aria-keyshortcuts").toLowerCase() === name.toLowerCase(),
  );
  if (key === "Escape") choose(null);
  else if (box && (key === " " || key === "Enter")) choose(box, true);
  else if (tool && (box || selected().length || waiting)) {
    if (box && !selected().includes(box)) choose(box);
    if (!(event.repeat && waiting)) take({ action: tool.value, far: event.shiftKey ? "1" : "" });
  } else return;
  event.preventDefault();
});

document.addEventListener("pointerdown", (event) => {
  const [drawing, box] = [event.target.closest("svg"), event.target.closest(".box")];
  if (!drawing || event.button || !event.isPrimary) return;
  const isAdded = event.shiftKey || byId("several").checked;
  if (waiting) return choose(box, isAdded && box);
  const wasSelected = selected().includes(box);
  if (!wasSelected) select(box, isAdded && box);
  if (!box) return;
  const { pointerId, clientX: x, clientY: y } = event;
  drag = { box, isAdded, wasSelected, pointerId, x, y, scale: drawing.getScreenCTM().a };
});

// Only the finger that began a drag moves it and ends it.
const isDragging = (event) => drag?.pointerId === event.pointerId;

document.addEventListener("pointermove", (event) => {
  if (!isDragging(event)) return;
  const [dx, dy] = [event.clientX - drag.x, event.clientY - drag.y];
  if (!drag.shift && Math.hypot(dx, dy) < DRAG_PIXELS) return;
  drag.shift = [dx / drag.scale, dy / drag.scale];
  for (const box of selected()) box.setAttribute("transform", `translate(${drag.shift})`);
});

document.addEventListener("pointerup", (event) => {
  if (!isDragging(event)) return;
  if (!drag.box.isConnected) putBack(); // A step has redrawn the layer meanwhile.
  else if (drag.shift) {
    const [dx, dy, reach] = [drag.shift[0], -drag.shift[1], SNAP_PIXELS / drag.scale];
    take({ action: "drag", dx: dx.toFixed(2), dy: dy.toFixed(2), reach: reach.toFixed(2) });
  } else if (drag.wasSelected) select(drag.box, drag.isAdded);
  drag = null;
});

document.addEventListener("pointercancel", (event) => isDragging(event) && putBack());

addEventListener("popstate", () => location.reload());
document.documentElement.classList.add("has-script");
if (past.layouts[past.at] !== layoutShown()) {
  past.at = past.layouts.lastIndexOf(layoutShown());
  if (past.at < 0) remember();
}
showTools();
