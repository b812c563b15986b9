// A simulation's progress bar. htmx polls it, and the server says when the results are in.
"use strict";

// The worksheet replaces its risk values at each keystroke, so the bar moves out of their way.
document.getElementById("outcome")?.before(document.getElementById("simulation"));

// Reloading the worksheet would lose typing, so worksheet.js fetches the values instead.
document.addEventListener("simulated", () => {
  if (document.getElementById("worksheet")) recalculate();
  else location.reload();
});
