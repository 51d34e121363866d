
// The events as a tree. A refutation becomes the sibling of the decision that it refutes, and the parent of what
// follows at its level. Each run between restarts hangs from the root. A node's domains are those of its `source`,
// changed by its own events; that is its parent, except that a run carries on where the last one left the root.

const RELATIONS = ["=", "≠", "≥", "≤"];
const valueText = (variable, value) => (variable?.symbolic && data.symbols[value]) || String(value);

function atomText([x, relation, value]) {
  const variable = data.variables[x];
  return `${variable?.name ?? `(variable ${x})`} ${RELATIONS[relation]} ${valueText(variable, value)}`;
}

function eventText({kind, atoms, detail}) {
  return [kind, atoms.map(atomText).join(kind === "learn" ? " or " : ", "), detail].filter(Boolean).join(" ");
}

const events = data.events.map(([kind, level, detail, wipedOut, atoms, weight, target]) =>
  ({kind, level, detail, wipedOut, atoms, weight, target}));
const count = kind => events.filter(event => event.kind === kind).length;
const makeNode = (kind, label, source) => ({kind, label, source, parent: null, children: [], events: []});

function adopt(parent, child) {
  child.parent = parent;
  parent.children.push(child);
}

function buildNodes() {
  const nodes = [makeNode("root", "root", null)];
  const latest = [nodes[0]];  // by level
  const under = level => latest[Math.min(level, latest.length - 1)] ?? latest[0];
  const open = (kind, label, source, level) => {
    const node = makeNode(kind, label, source);
    adopt(kind === "run" ? nodes[0] : source, node);
    node.time = nodes.length;
    nodes.push(node);
    latest.length = level;
    latest.push(node);
  };
  let runs = 0;
  const openRun = () => {
    runs += 1;
    open("run", `run ${runs}`, latest[0], 0);
  };
  const restarts = count("restart") > 0;
  for (const event of events) {
    const {kind, level} = event;
    const opensLevel = kind === "decide" || kind === "assume";
    if (kind === "restart" && runs === 0) openRun();
    if (kind === "restart" || (opensLevel && restarts && runs === 0)) openRun();
    if (opensLevel) open(kind, atomText(event.atoms[0]) + (kind === "assume" ? "?" : ""), under(level - 1), level);
    else if (kind === "refute") open(kind, atomText(event.atoms[0]), under(level), level);
    else if (kind === "infer" && level < latest.length - 1) open("refute", "backjump", under(level), level);
    const node = nodes.at(-1);
    node.events.push(event);
    if (kind === "jump") under(level).jump = under(event.target);
    if (kind === "fail") node.mark ??= "fail";
    if (kind === "solution") Object.assign(node, {mark: "solution", cost: event.detail.replace("of ", "")});
  }
  nodes[0].time = 0;
  return nodes;
}

// Its children must have been measured.
function measure(node) {
  const total = key => node.children.reduce((sum, child) => sum + child[key], 0);
  node.size = total("size") + (["decide", "assume", "refute"].includes(node.kind) ? 1 : 0);
  node.failures = total("failures") + (node.mark === "fail" ? 1 : 0);
  node.solutions = total("solutions") + (node.mark === "solution" ? 1 : 0);
  node.best = node.children.findLast(child => child.best)?.best ?? node.cost;
}

function groupOf(runs) {
  const group = makeNode("runs", `runs ${runs[0].first}–${runs.at(-1).last}`, runs[0].source);
  Object.assign(group, {time: runs[0].time, first: runs[0].first, last: runs.at(-1).last});
  for (const run of runs) adopt(group, run);
  measure(group);
  return group;
}

// Hundreds of runs would not fit side by side, so they are grouped, and the groups in turn.
function groupRuns(root) {
  const MOST_SIDE_BY_SIDE = 8;
  let row = root.children;
  if (row[0]?.kind !== "run") return;
  row.forEach((run, i) => Object.assign(run, {first: i + 1, last: i + 1}));
  while (row.length > MOST_SIDE_BY_SIDE) {
    const length = Math.min(Math.ceil(row.length / MOST_SIDE_BY_SIDE), MOST_SIDE_BY_SIDE);
    const groups = [];
    for (let i = 0; i < row.length; i += length) groups.push(row.slice(i, i + length));
    row = groups.map(runs => runs.length === 1 ? runs[0] : groupOf(runs));
  }
  root.children = [];
  for (const child of row) adopt(root, child);
}

const nodes = buildNodes();  // in the order of the search, without the groups of runs
const root = nodes[0];
[...nodes].reverse().forEach(measure);
groupRuns(root);
// A search that was cut short has not refuted the branch on which it stands.
for (let node = nodes.at(-1); node && (data.truncated || !data.complete); node = node.parent) node.isOpen = true;
const solutions = nodes.filter(node => node.mark === "solution");
const restarts = nodes.filter(node => node.events[0]?.kind === "restart");
