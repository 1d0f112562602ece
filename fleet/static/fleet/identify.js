// The registration form: pick a match, and show only the fields that apply. It also works without this.
const area = document.getElementById("identify");
const { maker, designation, custom } = area.closest("form").elements;
const answer = document.getElementById("identified");
const typedData = document.getElementById("typed-data");

function showWhatApplies() {
  const origin = area.querySelector("[data-origin]").dataset.origin;
  const hasData = [...typedData.querySelectorAll("input, select")].some((field) => field.value);
  document.getElementById("other-maker").hidden = maker.value !== "other";
  const isUnknown = maker.value === "unknown" && !designation.value;
  document.getElementById("designation").hidden = isUnknown;
  answer.parentElement.hidden = isUnknown;
  typedData.hidden = isUnknown && !hasData;
  document.getElementById("custom").hidden = origin !== "custom" && !custom.closest(".wrong");
  const isInUse = hasData || typedData.open;
  typedData.classList.toggle("unneeded", !isInUse && !["custom", "parsed", "unknown"].includes(origin));
}

area.addEventListener("click", (event) => {
  const match = event.target.closest("[data-designation]");
  if (!match) return;
  maker.value = match.dataset.maker;
  designation.value = match.dataset.designation;
  designation.focus();
  designation.dispatchEvent(new Event("input", { bubbles: true }));
});

// Replacing a match while it is pressed would lose the tap. So drop that answer, and ask again on release.
let isPressed = false;
let droppedAnswer = false;

function release() {
  isPressed = false;
  if (droppedAnswer) area.dispatchEvent(new Event("input"));
  droppedAnswer = false;
}

answer.parentElement.addEventListener("pointerdown", (event) => {
  isPressed = event.button === 0;
});
addEventListener("pointerup", release);
addEventListener("pointercancel", release);
area.addEventListener("htmx:beforeSwap", (event) => {
  if (!isPressed) return;
  event.preventDefault();
  droppedAnswer = true;
});

maker.addEventListener("change", showWhatApplies);
area.addEventListener("htmx:afterSwap", showWhatApplies);
showWhatApplies();
