
// Values or domains, drawn with each array as a grid. A cell is {array, indices, text}, and may `fill` its box itself.

const MOST_CELLS = 5000;

function shapesIn(xml) {
  const shapes = new Map();
  const declarations = xml.slice(0, xml.lastIndexOf("<\/variables")).replace(/<![-]-.*?-->/gs, "");
  for (const [opener] of declarations.matchAll(/<array\s[^>]*>/g)) {
    const attribute = name => opener.match(new RegExp(`\\s${name}\\s*=\\s*["']([^"']*)`))?.[1].trim() ?? "";
    shapes.set(attribute("id"), (attribute("size").match(/\d+/g) ?? []).map(Number));
  }
  return shapes;
}

// The solver names each array whole, and gives its values with the last index fastest.
function cellsOfSolution(instantiation, shapes) {
  const wordsIn = tag => instantiation.split(`<${tag}>`)[1].split(`</${tag}>`)[0].split(" ", MOST_CELLS + 1).filter(Boolean);
  const values = wordsIn("values");
  const cells = [];
  for (const name of wordsIn("list")) {
    const array = name.split("[")[0];
    const shape = name === array ? [] : shapes.get(array) ?? [];
    const size = shape.reduce((product, length) => product * length, 1);
    for (let rank = 0; rank < size && cells.length < values.length; rank += 1) {
      const stride = axis => shape.slice(axis + 1).reduce((product, length) => product * length, 1);
      const indices = shape.map((length, axis) => Math.floor(rank / stride(axis)) % length);
      cells.push({array, indices, text: values[cells.length]});
    }
  }
  return cells;
}

// Each line is a name and its values, as in "x[0][2] 1..3 5".
function cellsOfDomains(lines) {
  return lines.slice(0, MOST_CELLS).map(line => {
    const [name, ...values] = line.split(" ");
    const [array, ...indices] = name.split("[");
    return {array, indices: indices.map(index => parseInt(index)), text: values.join(" ")};
  });
}

function groupBy(items, keyOf) {
  const groups = new Map();
  for (const item of items) {
    if (!groups.has(keyOf(item))) groups.set(keyOf(item), []);
    groups.get(keyOf(item)).push(item);
  }
  return groups;
}

function drawGrid(parent, cells) {
  const columnOf = cell => cell.indices.at(-1) ?? cell.array;
  const columns = [...new Set(cells.map(columnOf))].sort((a, b) => a - b || 0);
  const hasRows = cells[0].indices.length > 1;
  const table = add(parent, "table", {class: "grid"});
  const head = add(table, "tr");
  for (const column of hasRows ? ["", ...columns] : columns) add(head, "th", {}, column);
  for (const [row, members] of groupBy(cells, cell => cell.indices.at(-2))) {
    const line = add(table, "tr");
    const byColumn = new Map(members.map(cell => [columnOf(cell), cell]));
    if (hasRows) add(line, "th", {}, row);
    for (const {text, fill} of columns.map(column => byColumn.get(column) ?? {text: "*"})) {
      if (fill) fill(add(line, "td"));
      else if (text === "*") add(line, "td", {class: "hole"});
      else add(line, "td", {class: / |\.\./.test(text) ? "" : "fixed"}, text);
    }
  }
}

// Plain variables share one row, and an array of more than two dimensions is a series of grids.
function drawCells(parent, cells) {
  const titleOf = ({array, indices}) => indices.length === 0 ? "" : array + indices.slice(0, -2).map(i => `[${i}]`).join("");
  const box = add(parent, "div", {class: "arrays"});
  for (const [title, members] of groupBy(cells, titleOf)) {
    const section = add(box, "div");
    add(section, "h3", {}, title || "variables");
    drawGrid(section, members);
  }
  if (cells.length >= MOST_CELLS) add(parent, "p", {class: "hint"}, `Only the first ${MOST_CELLS} variables are shown.`);
}
