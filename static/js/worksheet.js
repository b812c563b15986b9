// The worksheet form. The server draws every row and computes every number.
"use strict";

const form = document.getElementById("worksheet");
const sections = document.getElementById("sections");
const outcome = document.getElementById("outcome");
const PAUSE_MS = 120;
let edits = 0;
let timer;

// Signing in again in another tab changes the token, and the typing here must still save.
function freshenToken() {
  const token = document.cookie.match(/(?:^|; )csrftoken=([^;]+)/);
  if (token) form.elements.csrfmiddlewaretoken.value = token[1];
}

// The server's HTML, or null where it gave none.
async function post(url, extra = [], fields = null) {
  freshenToken();
  const token = ["csrfmiddlewaretoken", form.elements.csrfmiddlewaretoken.value];
  const body = new URLSearchParams([...(fields ? [token, ...fields] : new FormData(form)), ...extra]);
  const response = await fetch(url, { method: "POST", body }).catch(() => null);
  const answered = Boolean(response?.ok) && !response.redirected;
  document.getElementById("offline").hidden = answered;
  return answered ? response.text() : null;
}

const openNames = (root) => [...root.querySelectorAll("details[open]")].map((d) => d.dataset.name);

async function recalculate() {
  const asked = edits;
  const html = await post(form.dataset.recalculate);
  if (asked !== edits) return;
  const open = openNames(outcome);
  outcome.innerHTML = html ?? "";
  outcome.removeAttribute("aria-busy");
  for (const details of outcome.querySelectorAll("details")) {
    details.open = open.includes(details.dataset.name);
  }
  showFaults();
  offerInputs();
  form.dispatchEvent(new Event("recalculated"));
}

// A study can vary an input that was typed a moment ago. What is chosen stays chosen.
function offerInputs() {
  const offered = document.getElementById("variable-inputs")?.content;
  if (!offered) return;
  const listed = (options) => options.map((option) => option.value + option.text).join();
  for (const menu of sections.querySelectorAll("[data-inputs]")) {
    const { value } = menu;
    const options = [menu.options[0], ...offered.cloneNode(true).children];
    if (!options.some((option) => option.value === value)) options.push(menu.selectedOptions[0]);
    if (listed(options) === listed([...menu.options])) continue;
    menu.replaceChildren(...options);
    menu.value = value;
  }
}

function showFaults() {
  const faults = new Map(
    [...outcome.querySelectorAll("[data-fault]")].map((li) => [li.dataset.fault, li.dataset.message]),
  );
  for (const note of sections.querySelectorAll(".fault")) {
    const name = note.id.replace(/-error$/, "");
    const field = document.getElementById(name);
    note.textContent = faults.get(name) ?? "";
    field.classList.toggle("is-invalid", faults.has(name));
    if (field.name) field.setAttribute("aria-invalid", faults.has(name));
  }
}

// Values on show are greyed from the first keystroke until they match what is typed.
function changed() {
  edits += 1;
  form.dataset.unsaved = "";
  form.dispatchEvent(new Event("typed"));
  if (!outcome) return;
  outcome.setAttribute("aria-busy", "true");
  clearTimeout(timer);
  timer = setTimeout(recalculate, PAUSE_MS);
}

// `removed` names the row that the new inputs lack, if any.
function replaceInputs(html, removed = "") {
  const before = [...sections.children];
  sections.innerHTML = html;
  form.dispatchEvent(new CustomEvent("redrawn", { detail: { before, removed } }));
}

let redrawing = Promise.resolve();
function redraw(action, findFocus) {
  redrawing = redrawing.then(async () => {
    sections.setAttribute("aria-busy", "true");
    let asked, html;
    do {
      // Asking again keeps whatever was typed while the server was drawing.
      asked = edits;
      const open = openNames(sections).map((name) => ["_open", name]);
      html = await post(form.dataset.redraw, [["_redraw", "1"], ...action, ...open]);
    } while (html !== null && asked !== edits);
    sections.removeAttribute("aria-busy");
    if (html === null) return;
    replaceInputs(html, Object.fromEntries(action)._remove);
    findFocus()?.focus();
    changed();
  });
}

const typedFields = () => [...new FormData(form)].filter(([name, text]) => name !== "csrfmiddlewaretoken" && typeof text === "string");

// Other typing may have other rows than the page, so the server draws it.
async function drawFrom(fields) {
  const html = await post(form.dataset.redraw, [["_redraw", "1"]], fields);
  if (html === null) return false;
  replaceInputs(html);
  changed();
  return true;
}

form.addEventListener("restore", ({ detail }) => (detail.drawn = drawFrom(detail.fields)));

function fillFrom(picker) {
  const { fill, cite } = picker.selectedOptions[0].dataset;
  if (!fill) return;
  for (const [key, text] of Object.entries(JSON.parse(fill))) {
    const field = form.elements[[picker.dataset.picker, key.replace("?", "")].filter(Boolean).join(".")];
    if (field && !(key.endsWith("?") && field.value)) field.value = text;
  }
  // Arrow keys pass over several entries, and only the last one is the source.
  const source = form.elements[picker.dataset.part2];
  if (source) {
    const kept = source.value.split("\n").filter((line) => line && line !== cite && line !== picker.dataset.cited);
    source.value = [...kept, cite].join("\n");
  }
  picker.dataset.cited = cite;
  changed();
}

function reveal(field) {
  for (let box = field.closest("details"); box; box = box.parentElement.closest("details")) {
    box.open = true;
  }
  field.focus();
}

sections.addEventListener("input", changed);

sections.addEventListener("focusin", ({ target }) => {
  if (!target.dataset.suggest) return;
  const pattern = new RegExp(target.dataset.suggest);
  const names = [...new FormData(form)].filter(([name, text]) => text && pattern.test(name));
  const texts = new Set(names.map(([, text]) => text));
  target.list.replaceChildren(...[...texts].map((text) => new Option(text)));
});

sections.addEventListener("change", ({ target }) => {
  if ("switch" in target.dataset) redraw([], () => document.getElementById(target.id));
  if ("picker" in target.dataset) fillFrom(target);
});

sections.addEventListener("click", ({ target }) => {
  const { add, remove } = target.dataset;
  const lastRow = () => [...document.getElementById(add).querySelectorAll(":scope > .item")].at(-1);
  if (add) {
    redraw([["_add", add]], () => lastRow().querySelector("input:not([type=hidden]), select"));
  } else if (remove && !sections.hasAttribute("aria-busy")) {
    // While a redraw is under way, this button's row number may be about to change.
    redraw([["_remove", remove]], () => document.getElementById(`add-${remove.replace(/\.\d+$/, "")}`));
  }
});

document.addEventListener("click", (event) => {
  const { target } = event;
  const linked = target.matches(".todo a[href^='#']") && document.getElementById(target.hash.slice(1));
  if (linked) {
    event.preventDefault();
    reveal(linked);
  } else if (target.dataset.set && form.elements[target.dataset.set]) {
    form.elements[target.dataset.set].value = target.value;
    form.elements.as_of.value = target.dataset.date;
    target.parentElement.remove();
    reveal(form.elements[target.dataset.set]);
    changed();
  } else if (target.dataset.offer) {
    const { offer, field } = target.dataset;
    redraw([["_offer", offer]], () => {
      const fields = [...sections.querySelectorAll("input:not([type=hidden]), select")];
      const first = fields.find(({ name }) => name === field || name.startsWith(`${field}.`));
      if (first) reveal(first);
    });
  } else if (target.dataset.append) {
    const field = form.elements[target.dataset.append];
    field.value = `${field.value}\n${target.value}`.trim();
    form.elements.taken.value += ` ${target.dataset.submission}`;
    target.parentElement.remove();
    reveal(field);
    changed();
  }
});

// A save reloads the page. Carry on from the same place, unless a refusal or an offer is at the top.
const PLACE = `place:${location.pathname}`;
const place = JSON.parse(sessionStorage.getItem(PLACE));
sessionStorage.removeItem(PLACE);
const saved = document.querySelector(".alert-success");
if (place?.top < 0 && saved && !document.querySelector("[data-set]")) {
  scrollBy({ top: sections.getBoundingClientRect().top - place.top, behavior: "instant" });
  document.getElementById(place.focus)?.focus({ preventScroll: true });
}

form.addEventListener("submit", ({ submitter }) => {
  if (!outcome || submitter?.name) return;
  const { top } = sections.getBoundingClientRect();
  sessionStorage.setItem(PLACE, JSON.stringify({ top, focus: document.activeElement.id }));
});

form.addEventListener("keydown", (event) => {
  if (event.key === "s" && (event.ctrlKey || event.metaKey)) {
    event.preventDefault();
    form.requestSubmit();
  } else if (event.key === "Enter" && event.target.matches("#sections input")) {
    event.preventDefault(); // Spreadsheet habit would otherwise save a version at every field.
  }
});
