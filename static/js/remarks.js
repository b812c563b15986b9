// Sets comments and findings beside their values, and lets a reviewer comment by choosing a value.
// A value wears data-about="KEY", unless it is a field, a verdict or a row of Part 2, which have ids.
"use strict";
{
  const list = document.querySelector("#remarks > div");
  const comment = document.getElementById("comment-form");
  const made = (tag, properties) => Object.assign(document.createElement(tag), properties);

  function valuesOf(key) {
    const [kind, name] = key.split(":");
    const ids = { input: [name], part2: [`part2-${name}`, `part2.${name}.source`], result: [`result-${name}`] }[kind] ?? [];
    const byId = ids.map((id) => document.getElementById(id)).filter((found) => kind !== "input" || found?.closest(".field"));
    return [...document.querySelectorAll(`[data-about="${CSS.escape(key)}"]`), ...byId.filter(Boolean)];
  }

  function unfold(element) {
    for (let fold = element.closest("details"); fold; fold = fold.parentElement.closest("details")) fold.open = true;
  }

  function put(remark, value) {
    const field = value.closest(".field");
    field?.classList.add("remarked");
    if (field) (field.closest(".line, .justification, .content.d-flex > *") ?? field).after(remark);
    else if (value.matches("tr")) value.cells[2].append(remark);
    else if (value.matches("td, th, li, dd")) value.append(remark);
    else value.after(remark);
  }

  // The worksheet draws the texts again with its rows, since a row may have moved.
  function place(event) {
    const texts = [...document.querySelectorAll(".remark-texts")].at(-1)?.content.children ?? [];
    for (const old of document.querySelectorAll(".remark")) old.remove();
    const listed = [...texts].map((text, number) => {
      const values = text.dataset.beside.split(" ").flatMap(valuesOf);
      const copies = values.map((value) => {
        const copy = text.cloneNode(true);
        put(copy, value);
        if (event?.type !== "recalculated" && value.closest(".field")) unfold(copy);
        return copy;
      });
      if (!copies.length) return text.cloneNode(true);
      Object.assign(copies[0], { id: `remark-${number}`, tabIndex: -1 });
      return made("a", { href: `#remark-${number}`, className: "jump", textContent: text.dataset.label });
    });
    // What has no place just now, such as a risk value while an input is wrong, is listed in full.
    list?.replaceChildren(...listed);
  }

  function open() {
    comment.closest("dialog, details").open = true;
    comment.elements.text.focus();
  }

  function offer({ value: key, text: label }, value) {
    const button = made("button", { type: "button", className: "choose", title: `Comment on ${label}` });
    if (value.matches("details")) {
      button.textContent = "Comment on this value";
      value.firstElementChild.after(button);
    } else {
      const holder = value.matches("tr") ? value.cells[0] : value;
      button.append(...holder.childNodes);
      holder.append(button);
    }
    button.addEventListener("click", () => {
      if (!getSelection().isCollapsed && button.contains(getSelection().anchorNode)) return; // Text is being copied.
      document.querySelector(".chosen")?.classList.remove("chosen");
      button.classList.add("chosen");
      comment.elements.target.value = key;
      if (comment.elements.text.value) comment.dispatchEvent(new Event("typed"));
      open();
    });
  }

  // A finding that opens with a value's label is shown beside that value.
  function offerLabels(findings) {
    const menu = Object.assign(comment.elements.target.cloneNode(true), { id: "", name: "", value: "", required: false });
    menu.className = "form-select form-select-sm mt-1";
    menu.ariaLabel = menu.options[0].text = "Start a line with a value, to show it there";
    const add = made("button", { type: "button", className: "btn btn-sm btn-outline-secondary mt-1", textContent: "Start it" });
    add.addEventListener("click", () => {
      if (!menu.value) return menu.focus();
      const label = `${menu.value.startsWith("part2:") ? "Part 2 › " : ""}${menu.selectedOptions[0].text}`;
      findings.value = `${findings.value.trim()}\n${label}: `.trimStart();
      findings.focus();
      findings.dispatchEvent(new Event("input", { bubbles: true }));
    });
    findings.after(made("div", { className: "d-flex gap-2 text-nowrap" }));
    findings.nextElementSibling.append(menu, add);
  }

  if (comment) {
    for (const option of comment.elements.target.options) for (const value of valuesOf(option.value)) offer(option, value);
    document.querySelectorAll("textarea[name=findings]").forEach(offerLabels);
    comment.addEventListener("restore", open);
    const dialog = comment.closest("dialog");
    const close = () => {
      dialog.open = false;
      document.querySelector(".chosen")?.focus();
      document.querySelector(".chosen")?.classList.remove("chosen");
    };
    dialog?.querySelector("[data-close]").addEventListener("click", close);
    dialog?.addEventListener("keydown", ({ key }) => key === "Escape" && close());
  }
  place();
  for (const type of ["redrawn", "recalculated"]) document.getElementById("worksheet")?.addEventListener(type, place);
  if (location.hash.startsWith("#about=")) valuesOf(decodeURIComponent(location.hash.slice(7)))[0]?.scrollIntoView({ block: "center", behavior: "instant" });
}
