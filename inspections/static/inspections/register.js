// The page that registers a machine shows only the fields that apply. It also works without this.
const form = document.getElementById("identify").closest("form");
const { site, no_meter: noMeter } = form.elements;

function showWhatApplies() {
  const applies = { "new-site": site.value === "new", meter: !noMeter.checked, "no-meter": noMeter.checked };
  for (const part of form.querySelectorAll("[data-for]")) {
    part.hidden = !applies[part.dataset.for] && !part.querySelector(".wrong");
  }
  const asked = form.querySelector("[data-questions]").dataset.questions.split(" ");
  for (const part of form.querySelectorAll("[data-question]")) part.hidden = !asked.includes(part.dataset.question);
}

// The suggestions may arrive just after a test was chosen, and must not undo that choice.
let chosenTest = "";
form.addEventListener("change", ({ target }) => {
  if (target.name === "wear_test") chosenTest = target.value;
  showWhatApplies();
});
form.addEventListener("htmx:afterSwap", () => {
  for (const test of form.querySelectorAll("[name=wear_test]")) test.checked ||= test.value === chosenTest;
  showWhatApplies();
});
showWhatApplies();
