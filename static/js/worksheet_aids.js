// What stands beside the worksheet's fields: echoes, suggestions, help, the index and pasted tables.
// It builds on worksheet.js, and the server works out all that it shows.
"use strict";

const sectionIndex = document.getElementById("section-index");
const MAX_PASTE = 1_000_000;

function suggestion(name, { text, basis, source }) {
  const button = Object.assign(document.createElement("button"), { type: "button", className: "suggested", title: basis });
  button.textContent = `Use the list's ${text}`;
  button.addEventListener("click", () => {
    const [field, cited] = [form.elements[name], form.elements[source]];
    field.value = text;
    if (cited && !cited.value.includes(basis)) cited.value = `${cited.value}\n${basis}`.trim();
    field.focus();
    changed();
  });
  return button;
}

function showAids() {
  const given = document.getElementById("aids");
  const { echoes = {}, suggestions = {}, progress } = given ? JSON.parse(given.dataset.aids) : {};
  for (const echo of sections.querySelectorAll(".echo")) {
    const name = echo.id.replace(/-echo$/, "");
    const parts = [echoes[name], suggestions[name] && suggestion(name, suggestions[name])].filter(Boolean);
    // Left alone when unchanged, or a click or the focus on its button would be lost.
    if (echo.textContent !== parts.map((part) => part.textContent ?? part).join("")) echo.replaceChildren(...parts);
    echo.title = echoes[name] ?? "";
  }
  for (const link of progress ? sectionIndex.querySelectorAll("[data-section]") : []) {
    const [state, words] = progress[link.dataset.section];
    link.className = state;
    link.querySelector(".state").textContent = words;
  }
}
showAids();
form.addEventListener("recalculated", showAids);

sectionIndex.addEventListener("click", ({ target }) => {
  const link = target.closest("[data-section]");
  if (link) document.getElementById(link.hash.slice(1)).open = true;
});
document.getElementById("all-help").addEventListener("change", ({ target }) => sections.classList.toggle("helped", target.checked));
sections.addEventListener("keydown", ({ key }) => key === "Escape" && sections.classList.add("hushed"));
sections.addEventListener("focusin", () => sections.classList.remove("hushed"));

// The account of a pasted table stands under the line that it was pasted into.
function placeAccount(name, before) {
  const [account, field] = [document.getElementById("pasted"), document.getElementById(name)];
  const place = field?.closest(".rows") ?? document.getElementById(name.replace(/\.\d+(\.\w+)*$/, "")) ?? field?.closest(".line, .field");
  place?.before(account);
  account.scrollIntoView({ block: "nearest", behavior: "instant" });
  const undo = account.querySelector("button");
  undo?.addEventListener("click", () => drawFrom(before));
  // Undoing would take later typing with it.
  sections.addEventListener("input", () => undo?.remove(), { once: true });
  return field;
}

// A browser would run the cells together, and 562 beside 335 would be read as 562,335.
document.addEventListener("paste", (event) => {
  const field = document.activeElement;
  const text = event.clipboardData.getData("text/plain");
  const isTable = /[\t\n]/.test(text.trim());
  if (!isTable || !field.matches("#sections :is(input, select)[name]")) return;
  if (field.closest(".is-text") && !text.includes("\t") && !field.closest(".rows")) return;
  event.preventDefault();
  if (text.length > MAX_PASTE) {
    document.getElementById(`${field.name}-error`).textContent = "Nothing was pasted: the table has over a million characters.";
    return;
  }
  const before = typedFields();
  redraw([["_paste", text], ["_paste_at", field.name]], () => placeAccount(field.name, before));
});
