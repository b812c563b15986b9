// A fault tree's outline: filling it from a file, and keeping the indent. The server reads the file.
"use strict";
{
  const worksheet = document.getElementById("worksheet");

  async function fill(box, from) {
    const outline = worksheet.elements[box.dataset.outline];
    const [said, tops] = [box.querySelector("[aria-live]"), box.querySelector("[data-tops]")];
    const body = new FormData();
    for (const [name, value] of from) body.append(name, value);
    body.append("csrfmiddlewaretoken", worksheet.elements.csrfmiddlewaretoken.value);
    said.textContent = "Reading…";
    const answer = await fetch(worksheet.dataset.tree, { method: "POST", body })
      .then((response) => response.json())
      .catch(() => ({ said: "The server did not answer. Nothing was changed.", is_fault: true }));
    said.textContent = answer.said;
    said.classList.toggle("text-danger", Boolean(answer.is_fault));
    tops.parentElement.hidden = !answer.tops;
    tops.replaceChildren(new Option("Choose…", ""), ...(answer.tops ?? []).map((top) => new Option(top)));
    tops.onchange = () => tops.value && fill(box, [...from, ["top", tops.value]]);
    if (!answer.outline) return;
    if (outline.value.trim() && !confirm("Replace the outline that is there?")) {
      said.textContent = "The outline is as it was.";
      return;
    }
    outline.value = answer.outline;
    const name = worksheet.elements[box.dataset.outline.replace(/tree$/, "name")];
    name.value ||= answer.name;
    const source = worksheet.elements["part2.fault_trees.source"];
    if (source && !source.value.includes(answer.source)) source.value = `${source.value}\n${answer.source}`.trim();
    if (answer.submission) worksheet.elements.taken.value += ` ${answer.submission}`;
    outline.dispatchEvent(new Event("input", { bubbles: true }));
  }

  worksheet.addEventListener("change", ({ target }) => {
    const box = target.closest("[data-outline]");
    if (!box || !target.value || "tops" in target.dataset) return;
    fill(box, [target.files ? ["file", target.files[0]] : ["sent", target.value]]);
    target.value = "";
  });

  worksheet.addEventListener("keydown", (event) => {
    const { target } = event;
    if (event.key !== "Enter" || !target.matches(".is-outline textarea")) return;
    const line = target.value.slice(0, target.selectionStart).split("\n").at(-1);
    const isGate = /=\s*(and|or|not|xor|\d+ of \d+|at least \d+)\s*(\|.*)?$/i.test(line);
    // This command, unlike setting the value, leaves Undo working.
    if (document.execCommand("insertText", false, `\n${line.match(/^\s*/)[0]}${isGate ? "  " : ""}`)) event.preventDefault();
  });
}
