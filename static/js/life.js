// Adds and removes the typed rows, and says when the report no longer matches the form.
"use strict";

const table = document.querySelector(".typed-rows");
const add = document.getElementById("add-row");

function changed() {
  document.getElementById("stale").hidden = !document.getElementById("fitted");
  add.disabled = table.tBodies.length >= Number(table.dataset.most);
}

function blankLike(group) {
  const copy = group.cloneNode(true);
  copy.rows[1]?.remove();
  copy.querySelector("select").value = group.querySelector("select").value;
  for (const input of copy.querySelectorAll("input")) {
    input.value = "";
    input.classList.remove("is-invalid");
    input.removeAttribute("aria-invalid");
    input.removeAttribute("aria-describedby");
  }
  return copy;
}

add.addEventListener("click", () => {
  table.appendChild(blankLike([...table.tBodies].at(-1))).querySelector("input").focus();
  changed();
});

table.addEventListener("click", (event) => {
  const group = event.target.closest("[data-remove]")?.closest("tbody");
  if (!group) return;
  if (table.tBodies.length === 1) table.append(blankLike(group));
  group.remove();
  changed();
  add.focus();
});

document.addEventListener("input", changed);
