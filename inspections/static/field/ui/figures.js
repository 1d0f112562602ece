// The maker's figures for a task. Every one shows its source.
import { state } from "../data.js";
import { card, h, notice, soft } from "./dom.js";
import { boltSequence } from "./drawings.js";

function table({ columns, rows, source }) {
  const line = (tag, cells) =>
    h(
      "tr",
      {},
      cells.map((cell) => h(tag, {}, cell)),
    );
  const body = h(
    "tbody",
    {},
    rows.map((cells) => line("td", cells)),
  );
  return [h("table", {}, h("thead", {}, line("th", columns)), body), source && soft(source)];
}

function section({ title, warnings, rows, tables, notes }) {
  const figure = ({ label, value, source }) =>
    h("div", {}, h("dt", {}, label), h("dd", {}, h("b", {}, value), source && h("small", {}, source)));
  return card(
    title && h("h2", {}, title),
    warnings.map((text) => notice("warning", text)),
    rows.length > 0 && h("dl", { class: "figures" }, rows.map(figure)),
    tables.map(table),
    notes.length > 0 &&
      h(
        "ul",
        {},
        notes.map((text) => h("li", {}, text)),
      ),
  );
}

function sequence(one) {
  return card(
    h("h2", {}, one.title),
    boltSequence(one),
    soft(gettext("Outside: the bolt's number. Inside, in blue: its turn.")),
    h("p", { class: "order" }, one.order.join(" → ")),
  );
}

export function taskFigures(bearing, task) {
  const figures = state().pack.figures[bearing.tasks.find((one) => one.task === task)?.figures];
  return figures ? [...figures.sections.map(section), ...figures.sequences.map(sequence)] : [];
}
