
// Which nodes are shown, and in which column and row. Nothing recurses, since a tree may be thousands of nodes deep.

const isLeaf = node => node.folded || node.children.length === 0;

// A parent comes before its children.
function descendants(top, through = () => true) {
  const found = [];
  for (const stack = [top]; stack.length > 0;) {
    const node = stack.pop();
    found.push(node);
    if (through(node)) stack.push(...[...node.children].reverse());
  }
  return found;
}

function layOut() {
  const shown = descendants(root, node => !node.folded);
  let columns = 0;
  let rows = 0;
  for (const node of shown) {
    node.row = node.parent ? node.parent.row + 1 : 0;
    rows = Math.max(rows, node.row + 1);
    if (!isLeaf(node)) continue;
    node.column = columns;
    columns += 1;
  }
  for (const node of [...shown].reverse())
    if (!isLeaf(node)) node.column = (node.children[0].column + node.children.at(-1).column) / 2;
  return {shown, columns, rows};
}

function setFolded(top, folded) {
  for (const node of descendants(top)) node.folded = folded && node.children.length > 0;
}

// Shows as much of a subtree as fits in so many columns and rows. If that is not all of it, the ways to solutions are
// opened first, the latest first. Failed subtrees then stay folded, unless there is nothing else to see.
function foldToFit(top, mostColumns, mostRows) {
  const all = descendants(top);
  for (const node of all) node.depth = node === top ? 0 : node.parent.depth + 1;
  const fits = all.filter(node => node.children.length === 0).length <= mostColumns && all.every(node => node.depth < mostRows);
  setFolded(top, !fits);
  const isWanted = node => node.folded && node.depth + 1 < mostRows && (node.solutions > 0 || top.solutions === 0);
  const urgency = node => node.best ? node.time : node.size;
  let columns = 1;
  for (let next = [top]; next.length > 0;) {
    const node = next.sort((a, b) => urgency(a) - urgency(b)).pop();
    if (node !== top && columns + node.children.length - 1 > mostColumns) continue;
    columns += node.children.length - 1;
    node.folded = false;
    next.push(...node.children.filter(isWanted));
  }
}

function unfoldTo(node) {
  for (let above = node.parent; above; above = above.parent) above.folded = false;
}
