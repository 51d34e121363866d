
// What the buttons, keys and the mouse do, and the first view.

const ZOOM = 1.25;
const onTimeline = node => `${100 * node.time / Math.max(nodes.length - 1, 1)}%`;

function select(node) {
  selected.element?.classList.remove("selected");
  selected = node;
  node.element.classList.add("selected");
  for (const end of ["x1", "x2"]) byId("here").setAttribute(end, onTimeline(node));
  byId("solutions").selectedIndex = solutions.indexOf(node) + 1;
  showNode(node);
}

function goTo(node) {
  if (!node) return;
  if (!layout.shown.includes(node)) {
    unfoldTo(node);
    fit();
  }
  select(node);
  reveal(node);
}

// A node that is folded away has no room of its own, so the rest of the tree makes way.
function jumpTo(node) {
  if (node && !layout.shown.includes(node)) setFolded(root, true);
  goTo(node);
}

function jumpAmong(landmarks, backwards) {
  if (backwards) jumpTo(landmarks.findLast(node => node.time < selected.time) ?? landmarks.at(-1));
  else jumpTo(landmarks.find(node => node.time > selected.time) ?? landmarks[0]);
}

function toggleFold(node) {
  if (node.folded) foldToWindow(node);
  else node.folded = node.children.length > 0;
  fit();
  select(node);
}

function unfoldAll() {
  setFolded(root, false);
  fit();
}

// A frame within another page may get its size only after it has loaded. From then on, the folds are the reader's.
let hasHadRoom = false;

function onResize() {
  plot();
  if (!hasHadRoom) foldToWindow(root);
  hasHadRoom ||= room().width > 0 && room().height > 0;
  fit();
}

// Past a node's last step comes the next node of the search, so one key tells the whole story.
function advance(by) {
  const taken = board.taken + by;
  if (taken >= 0 && taken <= board.steps.length) return showStep(taken);
  const next = selected.kind === "runs" && by > 0 ? nodes[selected.time] : nodes[selected.time + by];
  if (!next) return;
  goTo(next);
  if (by > 0) showStep(1);
}

function neighbour(by) {
  const row = layout.shown.filter(node => node.row === selected.row);
  return row[row.indexOf(selected) + by];
}

const KEYS = {
  ArrowUp: () => goTo(selected.parent), ArrowDown: () => goTo(selected.children[0]),
  ArrowLeft: () => goTo(neighbour(-1)), ArrowRight: () => goTo(neighbour(1)), Home: () => goTo(root),
  " ": () => toggleFold(selected), u: unfoldAll, "+": () => zoom(ZOOM), "-": () => zoom(1 / ZOOM), 0: fit,
  Enter: () => showStep(0), ".": () => advance(1), PageDown: () => advance(1), ",": () => advance(-1), PageUp: () => advance(-1),
  s: () => jumpAmong(solutions), S: () => jumpAmong(solutions, true),
  r: () => jumpAmong(restarts), R: () => jumpAmong(restarts, true),
};
const BUTTONS = {
  "zoom-in": "+", "zoom-out": "-", fit: 0, fold: " ", unfold: "u", "next-solution": "s", "next-restart": "r",
  replay: "Enter", back: ",", step: ".",
};

function onKey(event) {
  const isTheControls = event.target.tagName === "SELECT" || (event.target.tagName === "BUTTON" && [" ", "Enter"].includes(event.key));
  if (!KEYS[event.key] || isTheControls || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  KEYS[event.key]();
}

function drawLandmarks() {
  const line = byId("timeline");
  add(line, "rect", {y: "42%", width: "100%", height: "16%", fill: "var(--rule)"});
  for (const node of restarts) add(line, "line", {class: "restart", x1: onTimeline(node), x2: onTimeline(node), y1: "20%", y2: "80%"});
  add(line, "line", {id: "here", y1: 0, y2: "100%"});
  for (const node of solutions) add(line, "circle", {class: "solution", cx: onTimeline(node), cy: "50%", r: ".4em"});
  add(byId("solutions"), "option", {}, "Go to…");
  solutions.forEach((node, i) => add(byId("solutions"), "option", {}, [`solution ${i + 1}`, node.cost].filter(Boolean).join(", ")));
  byId("solutions").hidden = solutions.length === 0;
  byId("next-solution").hidden = solutions.length === 0;
  byId("next-restart").hidden = restarts.length === 0;
}

// A solution or a restart close to the pointer wins over the node beneath it.
function onTimelineClick(event) {
  const {left, width} = byId("timeline").getBoundingClientRect();
  const distance = node => Math.abs(left + width * parseFloat(onTimeline(node)) / 100 - event.clientX);
  const nearest = list => list.reduce((best, node) => distance(node) < distance(best) ? node : best, root);
  jumpTo([solutions, restarts].map(nearest).find(node => node !== root && distance(node) < em() / 2) ?? nearest(nodes));
}

function describeSearch() {
  const {decisions, conflicts, solutions: found, restarts: runs} = data.totals;
  const refutations = nodes.filter(node => node.kind === "refute").length;
  const others = refutations > 0 ? `${refutations} refutations and the root` : "the root";
  const counts = [`nodes: ${decisions} (decisions, drawn with ${others})`, `conflicts: ${conflicts}`, `solutions: ${found}`];
  if (runs > 0) counts.push(`restarts: ${runs}`);
  document.title = `${data.file.split("/").at(-1)}: search tree`;
  byId("file").textContent = data.file.split("/").at(-1);
  byId("summary").textContent = counts.join(", ");
  byId("truncated").hidden = !data.truncated && count("decide") === decisions;
  byId("truncated").textContent = data.truncated ? `Only the first ${data.limit} branches, or 10 MB of events, are here.`
    : `${decisions - count("decide")} of the nodes are in separate searches, which are not drawn.`;
}

for (const [id, key] of Object.entries(BUTTONS)) {
  byId(id).onclick = event => {
    if (event.detail > 0) event.target.blur();  // after a click of the mouse, the keys are the tree's again
    KEYS[key]();
  };
}
byId("solutions").onchange = event => {
  event.target.blur();
  jumpTo(solutions[event.target.selectedIndex - 1]);
};
byId("save-svg").onclick = saveSvg;
byId("save-png").onclick = savePng;
byId("timeline").onclick = onTimelineClick;
byId("tree").onpointermove = event => { if (event.buttons === 1) pan(event.movementX, event.movementY); };
byId("tree").onwheel = event => {
  event.preventDefault();
  zoom(event.deltaY < 0 ? ZOOM : 1 / ZOOM, event.clientX - frame().left, event.clientY - frame().top);
};
document.onkeydown = onKey;
window.onresize = onResize;
// A frame's first size comes without that event.
new ResizeObserver(() => { if (!hasHadRoom) onResize(); }).observe(byId("tree"));

describeSearch();
drawLandmarks();
onResize();
select(root);
