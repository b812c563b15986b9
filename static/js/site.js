// Warns before leaving a form marked data-guard that holds unsaved typing.
"use strict";

document.addEventListener("input", (event) => {
  event.target.form?.matches("[data-guard]") && (event.target.form.dataset.unsaved = "");
});

let submitted = null;
document.addEventListener("submit", (event) => {
  if (!event.defaultPrevented) submitted = event.target;
});

window.addEventListener("beforeunload", (event) => {
  const unsaved = [...document.querySelectorAll("form[data-unsaved]")];
  if (unsaved.some((form) => form !== submitted)) event.preventDefault();
  submitted = null;
});
