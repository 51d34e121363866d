
// The constraint graph: variables on a circle, a line for a constraint on two, and a small square for any other.

const GRAPH = {size: 400, radius: 150, mostLabelled: 16, longestLabel: 16};

function drawGraph(svg, revisions, domains, step) {
  const shown = [...revisions.variables.keys()].filter(x => revisions.isShown(x));
  const onCircle = (turn, radius) => [Math.sin(2 * Math.PI * turn) * radius, -Math.cos(2 * Math.PI * turn) * radius];
  const places = new Map(shown.map((x, i) => [x, onCircle(i / shown.length, GRAPH.radius)]));
  const drawEdge = ({scope}, number) => {
    const group = add(svg, "g", {class: number === step.constraint ? "edge now" : "edge"});
    const ends = scope.map(x => places.get(x));
    const aside = onCircle(number / revisions.constraints.length, GRAPH.radius / 4);
    const hub = ends.length === 2 ? ends[0] : aside.map((shift, axis) => shift + ends.reduce((sum, end) => sum + end[axis], 0) / (ends.length + 1));
    for (const [x2, y2] of ends) add(group, "line", {x1: hub[0], y1: hub[1], x2, y2});
    if (ends.length !== 2) add(group, "rect", {x: hub[0] - 4, y: hub[1] - 4, width: 8, height: 8});
    return group;
  };
  const brief = text => text.length > GRAPH.longestLabel ? `${text.slice(0, GRAPH.longestLabel - 1)}…` : text;
  svg.replaceChildren();
  svg.setAttribute("viewBox", `${-GRAPH.size / 2} ${-GRAPH.size / 2} ${GRAPH.size} ${GRAPH.size}`);
  const edges = revisions.constraints.map(drawEdge);
  if (edges[step.constraint]) svg.append(edges[step.constraint]);  // on top
  for (const [x, place] of places) {
    const node = add(svg, "g", {class: x === step.x ? "vertex now" : "vertex", transform: `translate(${place})`});
    add(node, "circle", {r: 7});
    if (shown.length > GRAPH.mostLabelled && x !== step.x) continue;
    const top = place[1] < 0 ? -27 : 23;
    add(node, "text", {y: top, class: "name"}, brief(revisions.variables[x].name));
    add(node, "text", {y: top + 15}, brief(`{${revisions.domainText(x, domains[x])}}`));
  }
}
