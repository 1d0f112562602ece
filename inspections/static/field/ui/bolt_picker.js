// Bolts are picked on the drawn ring. Where they are too close for a glove, a tap opens that stretch as large keys.
import { askNumber } from "./dialogs.js";
import { button, fill, h, live, soft, svg } from "./dom.js";
import { around, label } from "./drawings.js";
import { pressable } from "./fields.js";

const MOST_TARGETS = 16;
const [CENTRE, OUTER, BOLTS, NUMBERS, INNER] = [200, 198, 174, 134, 104];

const range = (first, last) => Array.from({ length: last - first + 1 }, (_, index) => first + index);

function stretchesOf(count) {
  const parts = count <= MOST_TARGETS ? count : Math.min(12, Math.ceil(count / (count > 60 ? 10 : 5)));
  const end = (part) => Math.round((part * count) / parts);
  return range(1, parts).map((part) => range(end(part - 1) + 1, end(part)));
}

function ring({ title, count, chosen, before, open, tap }) {
  const place = around(CENTRE, count);
  const radius = Math.min(15, (BOLTS * 2.6) / count);
  function dot(bolt) {
    const [cx, cy] = place(bolt - 1, BOLTS);
    const style = `bolt ${chosen.includes(bolt) ? "picked" : ""} ${before.includes(bolt) ? "before" : ""}`;
    return svg("circle", { cx, cy, r: style.trim() === "bolt" ? radius : Math.max(radius, 8), class: style });
  }
  function stretch(bolts) {
    const [first, last] = [bolts[0], bolts.at(-1)];
    const [from, middle, to] = [first - 1.5, (first + last) / 2 - 1, last - 0.5];
    const arc = (size, sweep, ...ends) => ends.map((end) => `A${size} ${size} 0 0 ${sweep} ${place(end, size)}`);
    const outline = [
      `M${place(from, OUTER)}`,
      arc(OUTER, 1, middle, to),
      `L${place(to, INNER)}`,
      arc(INNER, 0, middle, from),
    ];
    const name = first === last ? gettext("Bolt %(first)s") : gettext("Bolts %(first)s to %(last)s");
    const control = {
      role: "button",
      tabindex: 0,
      "aria-label": fill(name, { first, last }),
      "aria-pressed": String(first === last ? chosen.includes(first) : open[0] === first),
      onclick: () => tap(bolts),
      onkeydown: (event) => ["Enter", " "].includes(event.key) && tap(bolts),
    };
    return svg(
      "g",
      control,
      svg("path", { d: `${outline.flat().join("")}Z` }),
      label(place(middle, NUMBERS), first === last ? first : `${first}–${last}`, "", first === last ? 22 : 16),
    );
  }
  const hint = count > MOST_TARGETS ? gettext("Tap a stretch") : gettext("Tap a bolt");
  return svg(
    "svg",
    { class: "picker", viewBox: "0 0 400 400", role: "group", "aria-label": title },
    stretchesOf(count).map(stretch),
    range(1, count).map(dot),
    label([CENTRE, CENTRE], hint, "", 20),
  );
}

// `chosen` is changed in place. `before` are marked as loose at an earlier check. `count` may be unknown.
export function boltPicker({ title, count, chosen, before = [], changed }) {
  let open = [];
  function toggle(bolt) {
    if (chosen.includes(bolt)) chosen.splice(chosen.indexOf(bolt), 1);
    else chosen.push(bolt);
    chosen.sort((first, second) => first - second);
    picker.update();
    changed();
  }
  function tap(bolts) {
    if (bolts.length === 1) return toggle(bolts[0]);
    open = bolts;
    picker.update();
    picker.node.querySelector(".numbers").scrollIntoView({ block: "nearest" });
  }
  async function add() {
    const bolt = Number(await askNumber(gettext("Bolt number"), { decimals: 0 }));
    if (bolt && !chosen.includes(bolt)) toggle(bolt);
  }
  const key = (bolt) =>
    pressable(String(bolt), chosen.includes(bolt), () => toggle(bolt), { "data-before": before.includes(bolt) });
  const keys = (...children) => h("div", { class: "numbers" }, children);
  const picker = live(
    () => [
      h("h3", {}, `${title}: ${chosen.join(", ") || gettext("none")}`),
      count
        ? [ring({ title, count, chosen, before, open, tap }), keys(open.map(key))]
        : [
            soft(gettext("The number of bolts is not known, so the ring cannot be drawn.")),
            keys(
              [...new Set([...before, ...chosen])].map(key),
              button("+", add, "", { "aria-label": gettext("Add a bolt") }),
            ),
          ],
    ],
    h("div", { class: "stack bolt-picker" }),
  );
  return picker.node;
}
