import { refreshPack } from "../data.js";
import { button, card, fill, go, h, heading, link, notice, put } from "../ui/dom.js";
import { display, keypad } from "../ui/keypad.js";
import { machineById } from "../visit/standing.js";

const LOOK_EVERY_MS = 200;
const TRY_FOR_MS = 100;

// Safari has no BarcodeDetector, so the bundled decoder reads the picture in every browser.
async function codeReader() {
  const { default: decodeQR } = await import("../vendor/qr/decode.js");
  const canvas = h("canvas");
  const pen = canvas.getContext("2d", { willReadFrequently: true });
  return (video) => {
    if (!video.videoWidth) return null;
    [canvas.width, canvas.height] = [video.videoWidth, video.videoHeight];
    pen.drawImage(video, 0, 0);
    try {
      return decodeQR(pen.getImageData(0, 0, canvas.width, canvas.height), { effort: Infinity, timeLimit: TRY_FOR_MS });
    } catch {
      return null; // it throws when the picture holds no code
    }
  };
}

function camera() {
  const node = h("div", { class: "stack" });
  const said = h("div", { role: "status" });
  let stream;
  let left = false;
  const stop = () => stream?.getTracks().forEach((track) => track.stop());

  async function watch() {
    const read = await codeReader();
    stream = await navigator.mediaDevices.getUserMedia({ video: { facingMode: "environment", width: 1280 } });
    const video = h("video", { playsinline: true, "aria-label": gettext("Camera") });
    video.muted = true;
    video.srcObject = stream;
    put(node, video, h("p", {}, gettext("Point the camera at the machine's label.")), said);
    if (!left) await video.play();
    while (!left) {
      const code = read(video);
      const route = code?.match(/\/field\/(#\/machine\/\d+)\/?$/)?.[1];
      if (route) return go(route, { replace: true });
      if (code) put(said, notice("warning", gettext("That is not a Slewlog label.")));
      await new Promise((resolve) => setTimeout(resolve, LOOK_EVERY_MS));
    }
  }

  const advice = gettext("Allow this app to use the camera, or type the machine's number printed on the label.");
  watch()
    .catch(() => put(node, notice("", h("b", {}, gettext("The camera cannot scan here.")), " ", advice)))
    .finally(stop);
  return { node, leave: () => (left = true) };
}

export function scanScreen() {
  const { node, leave } = camera();
  const label = gettext("Machine number");
  let number = "";
  const shown = h("div", {}, display(label, "", ""));
  const enter = () => number && go(`#/machine/${number}`);
  const set = (text) => put(shown, display(label, (number = text), ""));
  const pad = keypad({ get: () => number, set, enter, digits: 9, decimals: 0 });
  const typing = card(h("h2", {}, label), shown, pad, button(gettext("Open"), enter, "primary big"));
  const body = h("div", { class: "columns" }, node, typing);
  return { node: h("div", { class: "stack" }, heading("#/", gettext("Scan")), body), leave };
}

export function unknownScreen(find, id) {
  const isMachine = find === machineById;
  const title = isMachine ? fill(gettext("No machine %(id)s on this tablet"), { id }) : gettext("Bearing not found");
  const why = isMachine
    ? gettext("It may be new, or belong to a site that is not yours. Check the number, or fetch new data.")
    : gettext("It may have been replaced. Choose the machine again.");
  const fetchData = button(gettext("Fetch new data"), () => refreshPack().catch(console.warn), "primary");
  return {
    node: h(
      "div",
      { class: "stack narrow" },
      heading("#/", title),
      h("p", {}, why),
      fetchData,
      link("#/scan", gettext("Scan")),
    ),
    update: () => find(id) && dispatchEvent(new HashChangeEvent("hashchange")),
  };
}
