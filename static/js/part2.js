// Part 2 on the worksheet: what blank cells take, stale rows, and attaching a source's file.
// The server decides all of it. `form`, `sections`, `outcome` and `redraw` are worksheet.js's.
"use strict";

function showPart2() {
  const states = JSON.parse(document.getElementById("part2-states")?.textContent ?? "{}");
  for (const box of sections.querySelectorAll(".why")) {
    const { row } = box.dataset;
    const state = states[row];
    if (!state) continue;
    box.hidden = state.idle && !box.contains(document.activeElement);
    box.querySelector(".note").textContent = state.note;
    const doubt = box.querySelector(".doubt");
    doubt.hidden = !state.stale && !doubt.querySelector("input").checked;
    for (const [column, text] of Object.entries(state.takes)) {
      const cell = document.getElementById(`part2.${row}.${column}`);
      if (cell.options) cell.options[0].text = text;
      else cell.placeholder = text;
    }
  }
}

// Each source's box, with the one that a redraw has put in its place.
const redrawnAs = new WeakMap();

async function attach(box) {
  const note = box.querySelector(".upload-note");
  const picker = box.querySelector("[type=file]");
  const holder = box.querySelector("select");
  const [file] = picker.files;
  note.textContent = "";
  if (!file) return;
  if (file.size > box.dataset.most) {
    note.textContent = `Not attached. The file is over the limit of ${box.dataset.most / 2 ** 20} MB.`;
    picker.value = "";
    return;
  }
  if (holder && !holder.value) {
    note.textContent = "Not attached yet. Say whose data it holds.";
    return;
  }
  note.textContent = "Attaching…";
  freshenToken();
  const body = new FormData();
  body.append("csrfmiddlewaretoken", form.elements.csrfmiddlewaretoken.value);
  body.append("holder", holder?.value ?? "");
  body.append("file", file);
  const answer = await fetch(box.dataset.upload, { method: "POST", body })
    .then((response) => response.json())
    .catch(() => ({ error: "The server did not answer." }));
  while (redrawnAs.has(box)) box = redrawnAs.get(box);
  if (!box.isConnected) return; // Its source was removed meanwhile.
  if (!answer.sha256 || answer.error) {
    if (!box.querySelector("details")) return; // Another file was attached meanwhile.
    box.querySelector(".upload-note").textContent = `Not attached. ${answer.error}`;
    box.querySelector("[type=file]").value = "";
    return;
  }
  const { name } = box.querySelector("[type=hidden]");
  const title = name.replace(/file$/, "title");
  form.elements[name].value = answer.sha256;
  form.elements[title].value ||= answer.name;
  changed();
  redraw([], () => document.getElementById(title));
}

// The server knows nothing of a file that is chosen and not yet attached, so a redraw would drop it.
form.addEventListener("redrawn", ({ detail: { before, removed } }) => {
  const boxes = (roots) => roots.flatMap((root) => [...root.querySelectorAll(".source-file")]);
  const kept = boxes(before).filter((box) => !box.querySelector("[type=hidden]").name.startsWith(`${removed}.`));
  for (const [number, box] of boxes([sections]).entries()) {
    const [was, picker] = [kept[number], box.querySelector("[type=file]")];
    if (was) redrawnAs.set(was, box);
    if (!picker || !was?.querySelector("[type=file]")) continue;
    picker.files = was.querySelector("[type=file]").files;
    box.querySelector(".upload-note").textContent = was.querySelector(".upload-note").textContent;
    box.querySelector("details").open = was.querySelector("details").open;
    const holder = box.querySelector("select");
    if (holder) holder.value = was.querySelector("select").value;
  }
});

// A save would drop a file that is chosen and not yet attached. This runs before the form's own listeners.
window.addEventListener("submit", (event) => {
  const picker = [...event.target.querySelectorAll(".source-file [type=file]")].find(({ files }) => files.length);
  if (!picker) return;
  event.preventDefault();
  event.stopPropagation();
  const box = picker.closest(".source-file");
  const holder = box.querySelector("select");
  const advice = holder && !holder.value ? "Say whose data it holds, or remove the source, and save again." : "Save again once it is.";
  box.querySelector(".upload-note").textContent = `Not saved: this file is not attached yet. ${advice}`;
  for (let fold = picker; (fold = fold.parentElement.closest("details")); ) fold.open = true;
  box.scrollIntoView({ block: "center" });
  (holder ?? picker).focus();
}, true);

if (outcome) new MutationObserver(showPart2).observe(outcome, { childList: true });

sections.addEventListener("change", ({ target }) => {
  const box = target.closest(".source-file");
  if (box) attach(box);
  const serves = target.closest(".serves");
  if (!serves) return;
  const names = [...serves.querySelectorAll(":checked")].map((tick) => tick.parentElement.textContent.trim());
  const summary = serves.querySelector("[data-general]");
  summary.textContent = names.join("; ") || summary.dataset.general;
});

sections.addEventListener("click", ({ target }) => {
  if (!("detach" in target.dataset)) return;
  const field = target.closest(".source-file").querySelector("[type=hidden]");
  field.value = "";
  changed();
  redraw([], () => document.getElementById(field.name.replace(/file$/, "title")));
});
