// Redraws the result as one types. The server draws everything, so the pages work without this.
"use strict";

const form = document.querySelector("form");
const slider = document.getElementById("slider");
const byId = (id) => document.getElementById(id);
let timer;
let pending;
let shownSearch = location.search;

// These fields tell the server what the form showed. They are sent, but are no part of an address.
const MEMORY = ["shown", "layout_for", "beta_shown", "profile_shown"];

function address({ withMemory = false } = {}) {
  const filled = [...new FormData(form)].filter(
    ([name, value]) => value && name !== "upload" && (withMemory || !MEMORY.includes(name)),
  );
  return `${location.pathname}?${new URLSearchParams(filled)}`;
}

// The server converts the values that `shown` lists, once the units differ from those in it.
const textFields = () => [...form.querySelectorAll(".entry input, #pallet")];
const shownUnits = () => new URLSearchParams(byId("shown").value).get("units");
const isSwitching = () => shownUnits() !== byId("units").value;

function noteShown(units) {
  const values = textFields().filter((each) => each.value).map((each) => [each.name, each.value]);
  byId("shown").value = new URLSearchParams([["units", units], ...values]);
}

// The server may have converted a value, dropped a layout, or followed a link.
function takeFields(page, isTaken) {
  for (const fresh of page.querySelectorAll("form [name][id]:not([type=file])")) {
    const field = byId(fresh.id);
    if (!field || !isTaken(field)) continue;
    if (field.value !== fresh.value) {
      field.value = fresh.value;
      if (field.value && !slider) field.closest("details")?.setAttribute("open", "");
    }
    field.checked = fresh.checked;
  }
}

function showFieldsOf(page) {
  for (const old of document.querySelectorAll("[data-fresh]")) {
    const fresh = page.getElementById(old.id);
    if (fresh) old.textContent = fresh.textContent;
    if (fresh?.href) old.href = fresh.getAttribute("href");
  }
  for (const field of form.querySelectorAll("[aria-invalid]")) {
    const fresh = page.getElementById(field.id);
    if (fresh?.matches("input")) field.placeholder = fresh.placeholder;
    for (const option of ["pallet", "vehicle"].includes(field.id) ? field.options : []) {
      option.text = [...fresh.options].find((each) => each.value === option.value)?.text ?? option.text;
    }
    const isWrong = Boolean(byId(`${field.id}-error`).textContent);
    field.setAttribute("aria-invalid", String(isWrong));
    if (isWrong) field.closest("details")?.setAttribute("open", "");
  }
  if (slider && document.activeElement !== slider) slider.value = page.getElementById("slider").value;
}

// While a value is half typed, the last good drawing stays, marked as out of date.
function show(page) {
  const fresh = page.getElementById("result");
  if (page.querySelector("form")) showFieldsOf(page);
  const refusal = page.getElementById("refusal");
  if (refusal && !byId("refusal")) {
    markStale(refusal.textContent);
    byId("lead").replaceChildren(...(page.getElementById("lead")?.childNodes ?? []));
  } else byId("result").replaceWith(fresh);
  byId("announced").textContent = (refusal ?? fresh.querySelector("h1")).textContent;
  byId("peek").textContent = refusal ? "" : byId("announced").textContent;
}

function markStale(reason) {
  if (byId("stale")) byId("stale").textContent = `${reason}\nWhat is shown here is out of date.`;
  if (byId("answer")) byId("answer").inert = true;
}

// Until the answer to a change has come, the links of the result would lead to the old values.
function blockLinks() {
  for (const link of document.querySelectorAll("#lead a, #answer a")) link.inert = true;
}

// A new request drops the last, and the server then stops its search.
async function fetchPage(url) {
  pending?.abort();
  const request = (pending = new AbortController());
  byId("working").textContent = "Working…";
  try {
    const html = await (await fetch(url, { signal: request.signal })).text();
    return new DOMParser().parseFromString(html, "text/html");
  } catch {
    const down = "The server does not answer. Start it again with: pinwheel-catalog serve";
    if (!request.signal.aborted) markStale(down);
  } finally {
    if (request === pending) byId("working").textContent = "";
  }
}

async function refresh() {
  const converts = isSwitching() || document.activeElement.id === "profile";
  const page = await fetchPage(address({ withMemory: true }));
  if (!page) return;
  takeFields(page, (field) => converts || field !== document.activeElement);
  show(page);
  history.replaceState(null, "", address());
  shownSearch = location.search;
}

// A card or a view changes the result in place, with no jump.
async function follow(link) {
  clearTimeout(timer);
  const page = await fetchPage(link.href);
  if (!page) return;
  const top = link.getBoundingClientRect().top;
  takeFields(page, () => true);
  show(page);
  history.pushState(null, "", address());
  shownSearch = location.search;
  const again = byId(link.id) ?? byId("result");
  again.focus({ preventScroll: true });
  if (again.id === link.id) scrollBy(0, again.getBoundingClientRect().top - top);
}

function startLivePage() {
  byId("peek").textContent = byId("refusal") ? "" : document.querySelector("h1").textContent;
  if (slider) slider.parentElement.hidden = false;
  form.addEventListener("input", ({ target }) => {
    if (target.type === "file") return;
    blockLinks();
    if (target === slider) form.elements.beta.value = slider.value;
    if (target === slider || target.name === "beta") form.elements.box.value = "";
    if (slider && target.name === "box") form.elements.beta.value = "";
    clearTimeout(timer);
    pending?.abort();
    timer = setTimeout(refresh, target === slider ? 30 : 200);
  });
  document.addEventListener("click", (event) => {
    const link = event.target.closest("a[data-stay]");
    if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    follow(link);
  });
  addEventListener("popstate", () => location.search === shownSearch || location.reload());
  // One may have typed before this script arrived.
  const isChanged = (field) =>
    field.value !== field.defaultValue || field.checked !== field.defaultChecked;
  if ([...form.querySelectorAll("input[name]")].some(isChanged)) refresh();
}

function startListPage() {
  const { file, content, units, read_with: readWith } = form.elements;
  let isPalletChosen = Boolean(content.value);
  const hidden = [readWith, byId("shown"), byId("profile_shown")].map((field) => [field, field.value]);
  const samples = JSON.parse(form.dataset.samples);
  form.addEventListener("input", ({ target }) => {
    markStale("The form has changed. Plan the list again to see the change.");
    if (target.name.startsWith("map_")) {
      const number = parseInt(target.selectedOptions[0].textContent);
      byId(`${target.id}-help`).textContent = samples[number] ?? "";
    }
    if (target.id === "pallet") isPalletChosen = true;
    if (target === units && !isPalletChosen && byId("pallet").value) {
      byId("pallet").value = JSON.parse(form.dataset.pallets)[units.value] ?? byId("pallet").value;
    }
    if (target === units || target.id === "profile") showUnits();
  });
  file.addEventListener("change", () => {
    const isTooLarge = file.files[0]?.size > Number(file.dataset.mostBytes);
    file.setCustomValidity(isTooLarge ? `This file is too large. ${byId("file-help").textContent}` : "");
    content.disabled = file.files.length > 0;
    // What was said about the last file does not hold for this one.
    for (const [name, value] of new URLSearchParams(readWith.value)) {
      if (byId(name).value === value) byId(name).value = "";
    }
    readWith.value = "";
    for (const old of form.querySelectorAll("[type=hidden][name^=map_]")) old.remove();
  });
  form.addEventListener("submit", () => (byId("working").textContent = "Working…"));
  // After Back, the form shows again what this page's result was planned for.
  addEventListener("pageshow", ({ persisted }) => {
    if (!persisted) return;
    form.reset();
    content.disabled = false;
    for (const [field, value] of hidden) field.value = value;
    byId("working").textContent = "";
    if (byId("stale")) byId("stale").textContent = "";
    if (byId("answer")) byId("answer").inert = false;
    showUnits();
  });

  async function showUnits() {
    const others = ["shown", "profile", "profile_shown", "vehicle"].map(byId);
    const ticked = form.querySelectorAll(":checked[type=checkbox]");
    const fields = [units, ...others, ...ticked, ...textFields()].map((each) => [each.name, each.value]);
    const page = await fetchPage(`/list?${new URLSearchParams(fields)}`);
    if (!page) return;
    const sent = new Map(fields.filter(([name]) => !name.startsWith("map_")));
    takeFields(page, (field) => sent.get(field.name) === field.value);
    showFieldsOf(page);
  }
}

form?.addEventListener("input", ({ target }) => {
  if (byId("shown") && target.id !== "units" && !isSwitching()) noteShown(shownUnits());
});
if (form?.hasAttribute("data-live")) startLivePage();
else if (form?.id === "list") startListPage();
