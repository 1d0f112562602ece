// Where the gauge goes, in a cut through one side of the bearing.
import { card, h, soft, svg } from "./dom.js";
import { label } from "./drawings.js";

const path = (style, d) => svg("path", { class: style, d });
const text = (x, y, words) => label([x, y], words, "", 15);

const rings = () => [
  path("structure", "M10 44H330V80H10Z"),
  path("structure", "M10 178H410V214H10Z"),
  path("steel", "M60 80H150V156H60Z"),
  path("steel", "M156 102H236V178H156Z"),
  svg("circle", { class: "part", cx: 153, cy: 129, r: 18 }),
  text(170, 62, gettext("Turning part")),
  text(210, 196, gettext("Fixed part")),
];

const METHODS = {
  tilting_clearance: () => ({
    name: gettext("A dial gauge stands on the fixed part, with its tip on the turning part, close to the raceway."),
    steps: gettext("Zero it under the backward moment. Read it under the forward moment."),
    parts: [
      path("gauge", "M322 160H362V178H322Z"),
      path("line", "M342 160V126H300M278 104V82M272 90L278 81L284 90"),
      svg("circle", { class: "gauge", cx: 278, cy: 126, r: 23 }),
      path("line", "M278 126L290 113"),
      path("motion", "M372 30V94M363 41L372 30L381 41M363 83L372 94L381 83"),
      text(372, 14, gettext("Tilt")),
    ],
  }),
  axial_reduction: () => ({
    name: gettext("A depth or feeler gauge measures the gap between the turning ring and the fixed part."),
    steps: gettext("Use the same spot and the same load each time. The gap changes as the ring sinks."),
    parts: [
      path("gauge", "M14 158H112V176H14Z"),
      path("line", "M26 158V167M38 158V167M50 158V167"),
      text(30, 143, gettext("Gap")),
      path("motion", "M372 30V94M363 83L372 94L381 83"),
      text(372, 14, gettext("Sinks")),
    ],
  }),
};

export function methodDrawing(method) {
  if (!METHODS[method]) return null;
  const { name, steps, parts } = METHODS[method]();
  return card(
    h("h2", {}, gettext("Where the gauge goes")),
    svg("svg", { class: "method", viewBox: "0 0 420 220", role: "img", "aria-label": name }, rings(), parts),
    h("p", {}, name, " ", steps),
    soft(gettext("A sketch only. The machine's manual comes first.")),
  );
}
