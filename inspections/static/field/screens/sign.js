import { listDrafts, newId, now, queue, state } from "../data.js";
import { causeList } from "../ui/causes.js";
import { tell } from "../ui/dialogs.js";
import { button, card, fill, go, h, heading, link, live, notice } from "../ui/dom.js";
import { textField } from "../ui/fields.js";
import { resultText } from "../ui/results.js";
import { badge, hoursText, length, usualUnit } from "../ui/words.js";
import { notSaved, quietly } from "../visit/draft.js";
import { bearingById, bearingsOf, standing } from "../visit/standing.js";
import { openVisit, queueMeter, recordsOf, saveVisit, visitKey } from "../visit/visit.js";

const [WIDTH, HEIGHT] = [900, 400];

function signaturePad(strokes, changed) {
  const canvas = h("canvas", { width: WIDTH, height: HEIGHT, role: "img", "aria-label": gettext("Signature") });
  const pen = Object.assign(canvas.getContext("2d"), {
    lineWidth: 5,
    lineCap: "round",
    lineJoin: "round",
    fillStyle: "#fff",
  });
  function draw() {
    pen.fillRect(0, 0, WIDTH, HEIGHT);
    for (const stroke of strokes) {
      pen.beginPath();
      stroke.forEach(([x, y]) => pen.lineTo(x, y));
      pen.stroke();
    }
  }
  const place = ({ offsetX, offsetY }) => [
    (offsetX * WIDTH) / canvas.clientWidth,
    (offsetY * HEIGHT) / canvas.clientHeight,
  ];
  let pointer = null;
  canvas.addEventListener("pointerdown", (event) => {
    canvas.setPointerCapture((pointer = event.pointerId));
    strokes.push([place(event)]);
  });
  canvas.addEventListener("pointermove", (event) => {
    if (event.pointerId !== pointer) return;
    strokes.at(-1)?.push(place(event));
    draw();
  });
  canvas.addEventListener("lostpointercapture", (event) => {
    if (event.pointerId === pointer) pointer = null;
    changed();
  });
  function clear() {
    strokes.length = 0;
    draw();
    changed();
  }
  draw();
  return { canvas, clear };
}

function bearingResult(bearing, visit) {
  const { condition, causes, wear, limit, provisional } = standing(bearing, visit);
  const figures = { wear: length(wear, usualUnit()), limit: length(limit, usualUnit()) };
  return [
    h("div", { class: "spread" }, h("h3", {}, bearing.position), badge(condition)),
    wear != null &&
      limit != null &&
      h("p", {}, fill(gettext("Wear %(wear)s of %(limit)s"), figures), provisional && ` · ${gettext("Provisional")}`),
    causeList(causes),
  ];
}

function recordLine(entry) {
  const refused = entry.state === "refused" && notice("error", gettext("The server refused this. See the outbox."));
  return h("li", {}, h("b", {}, entry.label), h("p", {}, resultText(entry, bearingById(entry.bearing))), refused);
}

export async function signScreen(machine) {
  const visit = await openVisit(machine.id);
  const signature = (visit.signature ??= { id: newId(), name: state().user.name, strokes: [] });
  const changed = () => quietly(saveVisit(visit));
  const { canvas, clear } = signaturePad(signature.strokes, changed);
  const drafts = (await listDrafts()).filter(({ value }) => value.route && value.machine === machine.id);

  async function sign() {
    if (!signature.strokes.some((stroke) => stroke.length > 1) || !signature.name.trim()) {
      return tell(gettext("Not saved yet"), gettext("Sign in the box, and give your name."));
    }
    try {
      await queueMeter(visit);
      const blob = await new Promise((resolve) => canvas.toBlob(resolve, "image/png"));
      const entry = {
        id: signature.id,
        kind: "signature",
        payload: { machine: machine.id, signed_at: now().toISOString(), name: signature.name },
        visit: visit.id,
        label: `${machine.tag} · ${gettext("Signature")}`,
        machine: machine.id,
        bearing: null,
        photos: [{ blob, kind: "signature" }],
      };
      await queue(entry, { draftKey: visitKey(machine.id) });
      go(`#/saved/${signature.id}`, { replace: true });
    } catch (error) {
      await notSaved(error);
    }
  }

  const results = live(() => [
    h("h2", {}, gettext("Results")),
    bearingsOf(machine).map((bearing) => bearingResult(bearing, visit)),
    h("h2", {}, gettext("Recorded on this visit")),
    visit.hours != null && h("p", {}, `${gettext("Hour meter")}: ${hoursText(visit.hours)}`),
    h("ul", {}, recordsOf(visit).map(recordLine)),
  ]);
  const work = card(
    results.node,
    drafts.length > 0 && notice("warning", gettext("These drafts are not saved, and will not be sent:")),
    drafts.map(({ value }) => link(value.route, value.label, "item draft")),
  );
  const pad = card(
    h("h2", {}, gettext("Sign in the box")),
    canvas,
    textField(gettext("Name"), signature, "name", changed, { max: 100 }),
    button(gettext("Clear"), clear),
  );
  const footer = h("div", { class: "footer" }, button(gettext("Finish the visit"), sign, "primary big"));
  const top = heading(`#/machine/${machine.id}`, gettext("Sign"), machine.tag);
  return {
    node: h("div", { class: "stack" }, top, h("div", { class: "columns" }, work, pad), footer),
    update: results.update,
  };
}
