
// Replays the changes to the domains, and shows them: a two-dimensional array as a grid, other variables as a list.

const MOST_SHOWN = 2500;  // variables
const MOST_SPELT = {list: 32, grid: 16};  // values; a larger domain is shown as ranges

function restrict(ranges, relation, v) {
  const clip = (lo, hi) => ranges.map(([a, b]) => [Math.max(a, lo), Math.min(b, hi)]).filter(([a, b]) => a <= b);
  if (relation === 0) return clip(v, v);
  if (relation === 1) return [...clip(-Infinity, v - 1), ...clip(v + 1, Infinity)];
  return relation === 2 ? clip(v, Infinity) : clip(-Infinity, v);
}

function without(ranges, removed) {
  return removed.reduce((rest, [lo, hi]) => [...restrict(rest, 3, lo - 1), ...restrict(rest, 2, hi + 1)], ranges);
}

const sizeOf = ranges => ranges.reduce((sum, [lo, hi]) => sum + hi - lo + 1, 0);
const holds = (ranges, v) => ranges.some(([lo, hi]) => lo <= v && v <= hi);
const valuesOf = ranges => ranges.flatMap(([lo, hi]) => Array.from({length: hi - lo + 1}, (_, i) => lo + i));
const spell = ranges => ranges.map(([lo, hi]) => lo === hi ? lo : `${lo}..${hi}`).join(" ");

// One for each removal, and one for each other event.
function stepsOf(node) {
  return node.events.flatMap(event => {
    if (event.kind === "learn" || event.atoms.length === 0) return [{event, x: event.wipedOut}];
    return event.atoms.map(atom => ({event, atom, x: atom[0]}));
  });
}

function replay(domains, steps) {
  for (const {x, atom} of steps)
    if (domains[x]) domains[x] = atom ? restrict(domains[x], atom[1], atom[2]) : [];
  return domains;
}

function domainsBefore(node) {
  const domains = data.variables.map(variable => variable.domain);
  for (let source = node.source; source; source = source.source) replay(domains, stepsOf(source));
  return domains;
}

// `states` has the domains at the start of the node, before the last step, and now.
function drawDomain(cell, variable, states, form) {
  const [start, previous, now] = states.map(domains => domains[variable.alias] ?? variable.domain);
  const box = add(cell, "div", {class: "values"});
  cell.classList.toggle("fixed", sizeOf(now) === 1);
  cell.classList.toggle("changed", sizeOf(now) < sizeOf(start));
  cell.title = `${variable.name}: ${spell(now) || "empty"}`;
  const justChanged = sizeOf(now) < sizeOf(previous);
  if (form === "grid" && sizeOf(now) === 1) {
    add(box, "span", {class: "kept"}, valueText(variable, now[0][0]));
    cell.classList.toggle("now", justChanged);
  } else if (sizeOf(variable.domain) <= MOST_SPELT[form]) {
    box.style.setProperty("--across", Math.ceil(Math.sqrt(sizeOf(variable.domain))));
    for (const v of valuesOf(variable.domain)) {
      let state = "kept";
      if (!holds(now, v)) state = holds(start, v) ? "lost" : "gone";
      if (!holds(now, v) && holds(previous, v)) state = "lost now";
      add(box, "span", {class: state}, valueText(variable, v));
    }
  } else {
    add(box, "span", {class: "kept"}, form === "grid" && now.length > 2 ? `${sizeOf(now)} values` : spell(now));
    if (form === "list") add(box, "span", {class: "lost"}, spell(without(start, now)));
    cell.classList.toggle("now", justChanged);
  }
}

// An array of more dimensions is a series of grids.
function sectionsOf(variables) {
  const sections = new Map();
  for (const variable of variables) {
    const [, array, row, column] = variable.name.match(/^(.*)\[(\d+)\]\[(\d+)\]$/) ?? [];
    const title = array ?? (variable.meaning ? "Introduced by mini" : "");
    if (!sections.has(title)) sections.set(title, []);
    sections.get(title).push({variable, row: Number(row), column: Number(column)});
  }
  return sections;
}

function drawGrid(cells, states) {
  const table = add(byId("domains"), "table", {class: "grid"});
  const indices = key => [...new Set(cells.map(cell => cell[key]))].sort((a, b) => a - b);
  const byPlace = new Map(cells.map(({variable, row, column}) => [`${row},${column}`, variable]));
  const columns = indices("column");
  const head = add(table, "tr");
  for (const column of ["", ...columns]) add(head, "th", {}, column);
  for (const row of indices("row")) {
    const line = add(table, "tr");
    add(line, "th", {}, row);
    for (const column of columns) {
      const variable = byPlace.get(`${row},${column}`);
      const cell = add(line, "td", variable ? {} : {class: "hole"});
      if (variable) drawDomain(cell, variable, states, "grid");
    }
  }
}

// A brief meaning is its variable's name already.
const definitionOf = ({name, meaning}) => meaning && name !== `(${meaning})` ? `${name} stands for ${meaning}` : "";

function drawList(cells, states) {
  const table = add(byId("domains"), "table", {class: "list"});
  for (const {variable} of cells) {
    const line = add(table, "tr");
    add(line, "th", {}, definitionOf(variable) || variable.name);
    drawDomain(add(line, "td"), variable, states, "list");
  }
}

// Of too many variables, those that the node changes come first.
function drawDomains(states, changed) {
  let variables = data.variables.filter(variable => !variable.meaning || sizeOf(variable.domain) > 1);
  const rank = variable => changed.has(variable.alias) ? 0 : 1;
  const excess = variables.length - MOST_SHOWN;
  if (excess > 0) variables = variables.sort((a, b) => rank(a) - rank(b)).slice(0, MOST_SHOWN);
  byId("domains").replaceChildren();
  drawGantts(states);
  for (const [title, cells] of sectionsOf(variables)) {
    if (title) add(byId("domains"), "h3", {}, title);
    if (Number.isNaN(cells[0].row)) drawList(cells, states);
    else drawGrid(cells, states);
  }
  if (excess > 0) add(byId("domains"), "p", {class: "hint"}, `and ${excess} more variables`);
}
