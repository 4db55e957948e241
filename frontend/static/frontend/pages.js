"use strict";

// A form or button with data-confirm asks before it is sent; a form that leaves the page shows that it is busy.
document.addEventListener("submit", (event) => {
  const question = event.submitter?.dataset.confirm ?? event.target.dataset.confirm;
  if (question && !window.confirm(question)) event.preventDefault();
  else if (event.target.method === "post") event.submitter?.after(document.createElement("progress"));
});
window.addEventListener("pageshow", () => document.querySelectorAll("button + progress").forEach((own) => own.remove()));

document.addEventListener("click", (event) => event.target.matches("[data-print]") && window.print());

// A page that renews itself keeps what it has when that fails, and says so.
document.addEventListener("htmx:beforeSwap", (event) => {
  const failed = event.detail.isError || new URL(event.detail.xhr.responseURL).pathname === "/login/";
  event.detail.shouldSwap &&= !failed;
  document.getElementById("offline").hidden = !failed;
});
document.addEventListener("htmx:sendError", () => (document.getElementById("offline").hidden = false));

// What scrolls can be reached by keyboard.
function markScrolling() {
  for (const element of document.querySelectorAll(".card.table, pre")) {
    if (element.scrollWidth > element.clientWidth || element.scrollHeight > element.clientHeight) element.tabIndex = 0;
  }
}
markScrolling();
for (const name of ["resize", "toggle", "htmx:afterSettle"]) window.addEventListener(name, markScrolling, true);
