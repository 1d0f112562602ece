// The loads form: more rows, and the chosen application's factors.

function addRow(table) {
  const body = table.querySelector("tbody");
  const index = body.rows.length;
  const row = body.rows[index - 1].cloneNode(true);
  row.querySelectorAll(".errorlist").forEach((errors) => errors.remove());
  for (const input of row.querySelectorAll("input, select")) {
    input.name = input.name.replace(/\.\d+\./, `.${index}.`);
    input.id = `id_${input.name}`;
    input.setAttribute("aria-label", input.getAttribute("aria-label").replace(/\d+$/, index + 1));
    input.removeAttribute("aria-invalid");
    input.removeAttribute("aria-describedby");
    input.parentElement.className = "";
    input.value = input.options ? input.options[0].value : "";
  }
  body.append(row);
  row.querySelector("input").focus();
}

document.addEventListener("click", ({ target }) => {
  const table = target.closest("[data-add-row]")?.closest("[data-rows]");
  if (!table) return;
  const isFull = () => table.querySelector("tbody").rows.length >= Number(table.dataset.most);
  if (!isFull()) addRow(table);
  target.hidden = isFull();
});

function showFactors() {
  const chosen = document.querySelector(".loading [name=application]")?.value;
  for (const factors of document.querySelectorAll("[data-application]")) {
    factors.hidden = factors.dataset.application !== chosen;
  }
}

document.addEventListener("change", showFactors);
window.addEventListener("pageshow", showFactors);
