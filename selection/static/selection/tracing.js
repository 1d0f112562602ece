// Marks on a load diagram's picture. They go into hidden fields as pixels, and the server works the loads out.

const form = document.querySelector("#tracing");
const viewer = form.querySelector(".viewer");
const canvas = form.querySelector(".canvas");
const layer = form.querySelector("#marks");
const buttons = [...form.querySelectorAll("button[data-part]")];
const { width, height } = layer.viewBox.baseVal;
const GRID_PARTS = ["axial", "moment", "corner"];
const LARGEST_ZOOM = 8;
const history = [];
let zoom = 1;
let part = nextPart();
let lastMarked = part;

// A finished axis is skipped, because a tap meant for a curve would move its last mark and so change the scale.
function nextPart() {
  return ["axial", "moment"].find((name) => marksOf(name).length < 2) ?? "static_curve";
}

function marksOf(name) {
  try {
    return JSON.parse(form.elements[name].value).filter(Array.isArray);
  } catch {
    return [];
  }
}

function write(name, marks) {
  form.elements[name].value = JSON.stringify(marks);
  lastMarked = name;
  form.dispatchEvent(new Event("input"));
}

function change(name, marks) {
  history.push([name, marksOf(name)]);
  write(name, marks);
}

function onPicture(x, y) {
  const within = (value, most) => Math.round(Math.min(Math.max(value, 0), most) * 10) / 10;
  return [within(x, width), within(y, height)];
}

function shape(name, attributes) {
  const element = document.createElementNS(layer.namespaceURI, name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
  return element;
}

function drawMark(name, [x, y], index) {
  const scale = width / canvas.clientWidth; // a mark keeps its size on the screen
  const mark = shape("g", { "data-part": name, transform: `translate(${x} ${y}) scale(${scale})` });
  const number = shape("text", { x: name === "moment" ? -17 : 9, y: name === "axial" ? 20 : -9 });
  number.textContent = index + 1;
  mark.append(shape("path", { d: "M-11 0h8m6 0h8M0-11v8m0 6v8M-7 0a7 7 0 1 0 14 0a7 7 0 1 0-14 0" }), number);
  return mark;
}

function draw() {
  const fitting = Math.min(viewer.clientWidth, (0.66 * window.innerHeight * width) / height);
  canvas.style.width = `${fitting * zoom}px`;
  layer.replaceChildren();
  for (const button of buttons) {
    const name = button.dataset.part;
    const marks = marksOf(name);
    button.setAttribute("aria-pressed", name === part);
    button.querySelector("span").textContent = marks.length || "";
    layer.append(...marks.map((place, index) => drawMark(name, place, index)));
  }
  for (const hint of form.querySelectorAll("[data-hint]")) hint.hidden = !hint.dataset.hint.includes(part);
  form.querySelector("[data-do=undo]").disabled = history.length === 0;
}

// A click is a tap too, and is not sent for a drag or a pinch, which scroll and zoom as usual.
function addMark({ clientX, clientY }) {
  const box = canvas.getBoundingClientRect();
  const place = onPicture(((clientX - box.left) * width) / box.width, ((clientY - box.top) * height) / box.height);
  const most = Number(form.elements[part].dataset.most);
  const marks = [...marksOf(part).slice(0, most - 1), place];
  change(part, marks);
  if (marks.length === most && GRID_PARTS.includes(part)) part = nextPart();
}

function moveLastMark(direction) {
  const marks = marksOf(lastMarked);
  if (marks.length === 0) return;
  const [x, y] = marks.pop();
  const [right, down] = direction.split(",").map((step) => (step * width) / canvas.clientWidth);
  change(lastMarked, [...marks, onPicture(x + right, y + down)]);
}

function undo() {
  const [name, marks] = history.pop();
  part = name;
  write(name, marks);
}

function zoomBy(factor) {
  const across = (viewer.scrollLeft + viewer.clientWidth / 2) / viewer.scrollWidth;
  const down = (viewer.scrollTop + viewer.clientHeight / 2) / viewer.scrollHeight;
  zoom = Math.min(Math.max(zoom * factor, 1), LARGEST_ZOOM);
  draw();
  viewer.scrollTo(
    across * viewer.scrollWidth - viewer.clientWidth / 2,
    down * viewer.scrollHeight - viewer.clientHeight / 2,
  );
}

form.addEventListener("click", (event) => {
  const asked = event.target.closest("button")?.dataset ?? {};
  if (canvas.contains(event.target)) addMark(event);
  else if (asked.part) part = lastMarked = asked.part;
  else if (asked.do === "undo") undo();
  else if (asked.do === "clear") change(part, []);
  else if (asked.move) moveLastMark(asked.move);
  else if (asked.zoom) zoomBy(Number(asked.zoom));
  draw();
});
window.addEventListener("resize", draw);
window.addEventListener("pageshow", draw);
draw();
