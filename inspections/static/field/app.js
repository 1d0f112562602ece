// Routes to screens. A screen returns {node, update?, leave?}; `update` runs whenever the data changes.
import { start, state, subscribe } from "./data.js";
import { checkScreen } from "./screens/check.js";
import { correctScreen } from "./screens/correct.js";
import { firstRunScreen, homeScreen } from "./screens/home.js";
import { machineScreen } from "./screens/machine.js";
import { measureScreen } from "./screens/measure.js";
import { news } from "./screens/news.js";
import { outboxScreen } from "./screens/outbox.js";
import { savedScreen } from "./screens/saved.js";
import { scanScreen, unknownScreen } from "./screens/scan.js";
import { serviceScreen } from "./screens/service.js";
import { signScreen } from "./screens/sign.js";
import { symptomScreen } from "./screens/symptom.js";
import { waitingStops } from "./screens/waiting_stops.js";
import { bar } from "./ui/bar.js";
import { h, link, live, notice } from "./ui/dom.js";
import { stockPointPhotos } from "./visit/point_photos.js";
import { bearingToRecord, machineById } from "./visit/standing.js";

const on =
  (find, screen) =>
  (id, ...rest) =>
    find(id) ? screen(find(id), ...rest) : unknownScreen(find, id);
const ROUTES = [
  [/^#\/scan$/, scanScreen],
  [/^#\/machine\/(\d+)\/?$/, on(machineById, machineScreen)],
  [/^#\/machine\/(\d+)\/sign$/, on(machineById, signScreen)],
  [/^#\/bearing\/(\d+)\/measure$/, on(bearingToRecord, measureScreen)],
  [/^#\/bearing\/(\d+)\/service\/(\w+)$/, on(bearingToRecord, serviceScreen)],
  [/^#\/bearing\/(\d+)\/check$/, on(bearingToRecord, checkScreen)],
  [/^#\/bearing\/(\d+)\/symptom$/, on(bearingToRecord, symptomScreen)],
  [/^#\/saved\/([\w-]+)$/, savedScreen],
  [/^#\/outbox\/([\w-]+)$/, correctScreen],
];
const main = document.getElementById("screen");
const showBar = live(() => [bar(), waitingStops()], document.getElementById("bar")).update;
let current = {};
let turn = 0;
let shownFor;

const audience = () => `${state().user?.id} ${Boolean(state().pack)} ${news()?.key}`;

function open(hash) {
  if (news()) return news().open();
  if (hash === "#/outbox") return outboxScreen();
  if (!state().user || !state().pack) return firstRunScreen();
  const [pattern, screen] = ROUTES.find(([one]) => one.test(hash)) ?? [];
  return screen ? screen(...hash.match(pattern).slice(1)) : homeScreen();
}

function failure(error) {
  const title = h("h1", {}, gettext("This screen could not be opened"));
  return { node: h("div", { class: "stack" }, title, notice("error", error.message), link("#/", gettext("Home"))) };
}

async function route() {
  const mine = ++turn;
  shownFor = audience();
  current.leave?.();
  current = {};
  main.inert = true;
  document.querySelectorAll("dialog").forEach((dialog) => dialog.close());
  let screen;
  try {
    screen = await open(location.hash);
  } catch (error) {
    reportError(error);
    screen = failure(error);
  }
  if (mine !== turn) return screen.leave?.();
  current = screen;
  main.replaceChildren(screen.node);
  main.inert = false;
  main.focus();
  main.scrollTo(0, 0);
  document.title = `${main.querySelector("h1")?.textContent ?? ""} · Slewlog`;
  refresh();
}

function refresh() {
  showBar();
  stockPointPhotos();
  if (shownFor !== audience()) route();
  else current.update?.();
}

try {
  await start();
  subscribe(refresh);
  addEventListener("hashchange", route);
  setInterval(refresh, 30_000);
  route();
} catch (error) {
  main.replaceChildren(failure(error).node);
}
