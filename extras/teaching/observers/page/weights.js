
// The weights of dom/wdeg at the selected step: one more than the conflicts that each constraint has had so far.

const HEAVIEST = 5;  // constraints are shown

// `last` is the latest event of the selected node that has happened, if any has.
function weightsAt(node, last) {
  const earlier = nodes.slice(0, node.time).flatMap(other => other.events);
  const own = node.events.slice(0, node.events.indexOf(last) + 1);
  const raised = [...earlier, ...own].filter(event => event.weight).map(event => event.weight);
  const latest = new Map(raised.map(weight => [weight[0], weight]));
  return [...latest.values()].sort((a, b) => b[2] - a[2]).slice(0, HEAVIEST);
}

function drawWeights(last) {
  const weights = weightsAt(selected, last);
  const table = byId("weights").querySelector("table");
  byId("weights").hidden = weights.length === 0;
  table.replaceChildren();
  for (const weight of weights) {
    const [, name, value] = weight;
    const line = add(table, "tr");
    add(line, "th", {title: name}, name);
    const style = `width:${100 * value / weights[0][2]}%`;
    add(add(line, "td"), "div", {style, class: weight === last?.weight ? "now" : ""}, value);
  }
}
