// The registration form: pick a match, and show only the fields that apply. It also works without this.
const area = document.getElementById("identify");
const { maker, designation, custom } = area.closest("form").elements;
const typedData = document.getElementById("typed-data");

function showWhatApplies() {
  const origin = area.querySelector("[data-origin]").dataset.origin;
  const hasData = [...typedData.querySelectorAll("input, select")].some((field) => field.value);
  document.getElementById("other-maker").hidden = maker.value !== "other";
  document.getElementById("custom").hidden = origin !== "custom" && !custom.closest(".wrong");
  typedData.hidden = !hasData && origin !== "custom" && origin !== "parsed";
}

area.addEventListener("click", (event) => {
  const match = event.target.closest("[data-designation]");
  if (!match) return;
  maker.value = match.dataset.maker;
  designation.value = match.dataset.designation;
  designation.focus();
  designation.dispatchEvent(new Event("input", { bubbles: true }));
});
maker.addEventListener("change", showWhatApplies);
area.addEventListener("htmx:afterSwap", showWhatApplies);
showWhatApplies();
