// The plan's tick boxes: a machine's box ticks its tasks, and the bar counts them. The form works without this too.
const boxesIn = (node) => [...node.querySelectorAll("[type=checkbox]:not([data-all])")];

function show() {
  for (const node of document.querySelectorAll("[data-needs-script]")) node.hidden = false;
  const form = document.getElementById("ticked");
  if (!form) return;
  for (const all of form.querySelectorAll("[data-all]")) {
    const boxes = boxesIn(all.closest("[data-ticks]"));
    all.checked = boxes.every((box) => box.checked);
    all.indeterminate = !all.checked && boxes.some((box) => box.checked);
  }
  const ticked = boxesIn(form).filter((box) => box.checked);
  const count = ticked.reduce((sum, box) => sum + Number(box.dataset.count ?? 1), 0);
  const counter = form.querySelector("[data-ticked-count]");
  counter.textContent = count;
  counter.classList.toggle("too-many", count > Number(form.dataset.most));
}

document.addEventListener("change", ({ target }) => {
  if (target.matches("[data-all]")) {
    for (const box of boxesIn(target.closest("[data-ticks]"))) box.checked = target.checked;
  }
  show();
});
document.addEventListener("click", ({ target }) => target.matches("[data-print]") && window.print());
// The boxes are cleared only after the event.
document.addEventListener("reset", () => setTimeout(show));
document.addEventListener("htmx:afterSettle", show);
window.addEventListener("pageshow", show);
