import { fill, svg } from "./dom.js";

// Clockwise from the top, as on the office pages.
export function around(centre, count) {
  return (index, radius) => {
    const angle = (2 * Math.PI * index) / count;
    return [centre + radius * Math.sin(angle), centre - radius * Math.cos(angle)].map((value) => value.toFixed(1));
  };
}

export const label = ([x, y], text, style, size) =>
  svg("text", { x, y, class: style, "font-size": size }, String(text));

export function measuringRing(plan, current, isRead) {
  const place = around(150, plan.length);
  const size = Math.min(26, 340 / plan.length);
  const point = (name, index) => {
    const [cx, cy] = place(index, 116);
    const radius = index === current ? Math.max(size * 1.2, 17) : size;
    const style = index === current ? "current" : isRead(name) ? "read" : "open";
    const text = style === "read" ? "✓" : name.length <= 3 ? name : index + 1;
    return svg("g", { class: style }, svg("circle", { cx, cy, r: radius }), label([cx, cy], text, "", radius));
  };
  const points = plan.map(point);
  const progress = fill(gettext("%(number)s of %(count)s"), { number: current + 1, count: plan.length });
  return svg(
    "svg",
    { class: "ring", viewBox: "0 0 300 300", role: "img", "aria-label": progress },
    svg("circle", { cx: 150, cy: 150, r: 116, class: "race" }),
    svg("circle", { cx: 150, cy: 150, r: 92, class: "edge" }),
    label([150, 150], progress, "", 30),
    points.filter((_, index) => index !== current),
    points[current],
  );
}

export function boltSequence({ title, count, order }) {
  const radius = Math.max(120, (count * 27) / (2 * Math.PI) + 24);
  const centre = radius + 40;
  const place = around(centre, count);
  const path = order.slice(0, 4).map((bolt) => place(bolt - 1, radius - 40).join(","));
  return svg(
    "svg",
    { class: "bolts", viewBox: `0 0 ${2 * centre} ${2 * centre}`, role: "img", "aria-label": title },
    svg("circle", { cx: centre, cy: centre, r: radius, class: "race" }),
    svg("polyline", { points: path.join(" ") }),
    order.map((bolt, turn) => {
      const [cx, cy] = place(bolt - 1, radius);
      return [
        svg("circle", { cx, cy, r: 6, class: bolt === 1 ? "bolt first" : "bolt" }),
        label(place(bolt - 1, radius + 24), bolt, "number", 15),
        label(place(bolt - 1, radius - 24), turn + 1, "turn", 15),
      ];
    }),
  );
}

export function shareBar(share, colour) {
  return svg(
    "svg",
    { class: "share", viewBox: "0 0 100 4", preserveAspectRatio: "none", "aria-hidden": "true" },
    svg("rect", { width: 100, height: 4, fill: "#cfd7e0" }),
    svg("rect", { width: Math.min(Math.max(share, 0), 1) * 100, height: 4, fill: colour }),
  );
}
