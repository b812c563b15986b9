// When the job is done, its answer is at this page's own address.
"use strict";

document.addEventListener("htmx:afterSettle", () => {
  if (!document.querySelector("progress")) document.getElementById("promise")?.remove();
  if (document.querySelector("[data-done]")) location.replace(location.pathname + location.search);
});
