
// Draws the tree. Zooming changes the distances between nodes and not the size of text, so labels stay legible, and
// those that have no room are left out.

const SHAPES = {  // of radius 1
  open: "M-1,0a1,1 0 1,0 2,0a1,1 0 1,0 -2,0", fail: "M-1,-1h2v2h-2z", run: "M-1.6,-.6h3.2v1.2h-3.2z",
  solution: "M0,-1.4l1.4,1.4l-1.4,1.4l-1.4,-1.4z", folded: "M0,-1l1.7,2.8h-3.4z",
};
const LONGEST_LABEL = 26;  // characters

// These are in units of the font's size.
const USUAL = {column: 13, row: 7.5};
const TIGHT = {column: 4.6, row: 2.3};
const MARGIN = {side: 1.5, top: 2.5, bottom: 4};

const em = () => parseFloat(getComputedStyle(document.documentElement).fontSize);
const frame = () => byId("tree").getBoundingClientRect();
const view = {x: 0, y: 0, column: 1, row: 1};  // in pixels
const placeOf = node => [node.column * view.column, node.row * view.row];
let layout = null;
let selected = root;

function room() {
  return {width: frame().width - 2 * MARGIN.side * em(), height: frame().height - (MARGIN.top + MARGIN.bottom) * em()};
}

function foldToWindow(top) {
  foldToFit(top, room().width / (TIGHT.column * em()), room().height / (TIGHT.row * em()) + 1);
}

function colourOf(node) {
  if (!node.folded) return node.mark ?? (node.kind.startsWith("run") ? "run" : "");
  if (node.solutions > 0) return "solution";
  return node.failures > 0 && !node.isOpen ? "fail" : "";
}

// The lines beneath a node.
function notesOn(node) {
  if (!node.folded) return node.cost ? [node.cost] : [];
  const size = node.size.toLocaleString("en");
  return node.solutions === 0 ? [size] : [size, node.best || `${node.solutions} ◆`];
}

function drawNode(node, radius) {
  const classes = ["node", colourOf(node), node.folded && "folded", node === selected && "selected"];
  const element = add(byId("canvas"), "g", {class: classes.filter(Boolean).join(" "), transform: `translate(${placeOf(node)})`});
  add(element, "path", {d: SHAPES[node.folded ? "folded" : colourOf(node) || "open"], transform: `scale(${radius})`});
  add(element, "title", {}, node.folded ? `${node.label}: ${node.size} branches, ${node.failures} conflicts` : node.label);
  element.onclick = () => select(node);
  element.ondblclick = () => toggleFold(node);
  node.element = element;
}

// A text is dropped if it would cover an earlier one, so the most useful come first.
function drawTexts(radius) {
  const unit = em();
  const taken = new Map();  // by line of the canvas: boxes
  const write = (node, text, below, kind) => {
    const [x, y] = placeOf(node);
    const half = text.length * unit * 0.26 + 2;
    const box = {left: x - half, right: x + half, y: y + below};
    const line = Math.round(box.y / unit);
    const near = [line - 1, line, line + 1].flatMap(other => taken.get(other) ?? []);
    if (near.some(other => other.left < box.right && box.left < other.right && Math.abs(other.y - box.y) < unit * 0.9)) return false;
    taken.set(line, [...taken.get(line) ?? [], box]);
    add(byId("canvas"), "text", {x, y: box.y, class: kind}, text);
    return true;
  };
  for (const node of [...layout.shown].reverse())
    notesOn(node).forEach((note, i) => write(node, note, 1.8 * radius + (i + 0.95) * unit, "note"));
  if (view.row < 1.6 * unit) return;
  const brief = label => label.length > LONGEST_LABEL ? `${label.slice(0, LONGEST_LABEL - 9)}…${label.slice(-8)}` : label;
  const rank = node => (node === selected ? 2 : 0) + (node.solutions > 0 ? 1 : 0);
  const above = -1.4 * radius - 3;
  for (const node of [...layout.shown].sort((a, b) => rank(b) - rank(a))) {
    if (node !== selected && node.size * view.column < 2 * unit && view.column < unit) continue;  // lost in a crowd
    const label = brief(node.label);
    if (write(node, label, above, "label") || view.row < 3.5 * unit) continue;
    write(node, label, above - unit, "label");
  }
}

// From the node whose children were the values of the dead end, in a bow, to an ancestor.
function drawJump(node, radius) {
  const [[x1, y1], [x2, y2]] = [placeOf(node), placeOf(node.jump)];
  const tip = x2 + 1.5 * radius;
  const bow = Math.max(x1, x2) + 0.4 * view.column + 2 * radius;
  const head = `m${radius},${-0.7 * radius}L${tip},${y2}l${radius},${0.7 * radius}`;
  add(byId("canvas"), "path", {class: "edge jump", d: `M${x1},${y1}C${bow},${y1} ${bow},${y2} ${tip},${y2}${head}`});
}

function draw() {
  const radius = Math.max(2, Math.min(0.55 * em(), view.column / 4, view.row / 5));
  byId("canvas").replaceChildren();
  for (const node of layout.shown.slice(1)) {
    const [[x1, y1], [x2, y2]] = [placeOf(node.parent), placeOf(node)];
    add(byId("canvas"), "line", {class: `edge ${node.kind.replace("runs", "run")}`, x1, y1, x2, y2});
  }
  for (const node of layout.shown.filter(shown => shown.jump)) drawJump(node, radius);
  for (const node of layout.shown) drawNode(node, radius);
  drawTexts(radius);
}

function pan(dx, dy) {
  view.x += dx;
  view.y += dy;
  byId("canvas").setAttribute("transform", `translate(${view.x},${view.y})`);
}

// A direction that is roomy already waits for the other.
function zoom(factor, x = frame().width / 2, y = frame().height / 2) {
  const stretch = key => Math.min(view[key] * factor, 2 * USUAL[key] * em()) / view[key];
  const [across, down] = [stretch("column"), stretch("row")];
  view.column *= across;
  view.row *= down;
  pan((x - view.x) * (1 - across), (y - view.y) * (1 - down));
  draw();
}

function fit() {
  layout = layOut();
  view.column = Math.min(USUAL.column * em(), room().width / layout.columns);
  view.row = Math.min(USUAL.row * em(), room().height / Math.max(layout.rows - 1, 1));
  view.x = frame().width / 2 - view.column * (layout.columns - 1) / 2;
  view.y = MARGIN.top * em();
  pan(0, 0);
  draw();
}

function reveal(node) {
  const {width, height} = frame();
  const x = view.x + placeOf(node)[0];
  const y = view.y + placeOf(node)[1];
  pan(x < em() || x > width - em() ? width / 2 - x : 0, y < em() || y > height - em() ? height / 2 - y : 0);
}
