
// The side panel: the selected node, step by step, and the plot of the cost.

const MOST_EVENTS = 1000;  // in the list
const board = {steps: [], taken: 0, start: []};  // of the selected node

function scrollWithin(box, element) {
  if (!element) return;
  const [outer, inner] = [box.getBoundingClientRect(), element.getBoundingClientRect()];
  if (inner.top < outer.top || inner.bottom > outer.bottom) box.scrollTop += inner.top - outer.top - outer.height / 3;
}

function captionOf({event, atom, x}) {
  const definition = data.variables[x] ? definitionOf(data.variables[x]) : "";
  return eventText(atom ? {...event, atoms: [atom]} : event) + (definition && `, where ${definition}`);
}

function showStep(taken, following = true) {
  board.taken = Math.max(0, Math.min(taken, board.steps.length));
  const last = board.steps[board.taken - 1];
  const previous = replay([...board.start], board.steps.slice(0, Math.max(board.taken - 1, 0)));
  const now = replay([...previous], last ? [last] : []);
  drawDomains([board.start, previous, now], new Set(board.steps.map(step => step.x)));
  drawWeights(last?.event);
  byId("position").textContent = `step ${board.taken} of ${board.steps.length}`;
  byId("caption").textContent = last ? captionOf(last) : "The domains on arriving here.";
  byId("caption").className = last?.event.kind ?? "";
  const reached = selected.events.indexOf(last?.event);
  [...byId("events").children].forEach((item, i) => item.classList.toggle("ahead", i > reached));
  if (!following) return;
  scrollWithin(byId("events"), byId("events").children[reached]);
  scrollWithin(byId("domains"), byId("domains").querySelector(".now"));
}

function showNode(node) {
  board.steps = stepsOf(node);
  board.start = domainsBefore(node);
  byId("title").textContent = node.label;
  byId("events").replaceChildren();
  for (const event of node.events.slice(0, MOST_EVENTS)) {
    const item = add(byId("events"), "li", {class: event.kind}, eventText(event));
    item.onclick = () => showStep(board.steps.findLastIndex(step => step.event === event) + 1);
  }
  if (node.events.length > MOST_EVENTS) add(byId("events"), "li", {}, `and ${node.events.length - MOST_EVENTS} more`);
  // A solution's node goes on to fail for want of a better one, but opens at the solution.
  const solution = board.steps.findIndex(step => step.event.kind === "solution");
  showStep(solution >= 0 ? solution + 1 : board.steps.length, false);
}

function plot() {
  const svg = byId("plot");
  svg.toggleAttribute("hidden", data.bounds.length === 0);
  svg.replaceChildren();
  if (data.bounds.length === 0) return;
  const {width, height} = svg.getBoundingClientRect();
  const [end, ...finals] = data.bounds.at(-1);
  const values = data.bounds.flatMap(point => point.slice(1));
  const [lo, hi] = [Math.min, Math.max].map(extreme => values.reduce((a, b) => extreme(a, b)));
  const left = (Math.max(`${lo}`.length, `${hi}`.length) * 0.55 + 1) * em();
  const bottom = height - 1.6 * em();
  const x = seconds => left + (width - left) * seconds / (end || 1);
  const y = value => bottom - (bottom - em()) * (value - lo) / (hi - lo || 1);
  add(svg, "path", {d: `M${left},${em() / 2}V${bottom + 3}H${width}`, fill: "none", stroke: "#9aa7b6"});
  for (const [i, name, colour] of [[0, "cost", "var(--green)"], [1, "bound", "var(--blue)"]]) {
    const corners = data.bounds.map((point, j) => [data.bounds[Math.max(j - 1, 0)], point].map(p => `${x(point[0])},${y(p[i + 1])}`));
    add(svg, "polyline", {points: corners.flat().join(" "), style: `stroke:${colour}`});
    add(svg, "text", {x: width * (0.3 + 0.3 * i), y: height - 4, style: `fill:${colour}`}, `${name} ${finals[i]}`);
  }
  for (const value of [lo, hi]) add(svg, "text", {x: left / 2 - 2, y: y(value) + 4}, value);
  add(svg, "text", {x: width - 2.2 * em(), y: height - 4}, `${Number(end.toPrecision(2))} s`);
}
