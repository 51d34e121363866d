
// The track's constraints. Each is a term, so that it can stand within another. On a line of its own, it is written in
// its own form if XCSP3 has one for those operands.

const MIRRORED = {eq: "eq", ne: "ne", lt: "gt", le: "ge", gt: "lt", ge: "le"};
const UNDEFINED = new Term("div(0,0)");  // it makes the nearest comparison false

const tagged = (tag, ...parts) => `<${tag}> ${parts.join(" ")} </${tag}>`;
const knowing = (value, facts) => isNumber(value) ? value : new Term(value.text, {isCondition: value.isCondition, ...facts});

function allDifferent(items) {
  if (items.length < 2) return 1;
  return knowing(apply("ne", items), {form: items.some(isNumber) ? undefined : tagged("allDifferent", items.join(" "))});
}

function sumOf(items) {
  return knowing(apply("add", items), {parts: items});
}

function sumForm({parts}, relation, limit) {
  if (!parts || !isLeaf(limit) || parts.some(isNumber)) return undefined;
  const terms = parts.map(part => part.scaled ?? [1, part]);
  const coeffs = terms.every(([coeff]) => coeff === 1) ? [] : [tagged("coeffs", terms.map(([coeff]) => coeff).join(" "))];
  const list = tagged("list", terms.map(([, term]) => term).join(" "));
  return tagged("sum", list, ...coeffs, tagged("condition", `(${relation},${limit})`));
}

function elementForm({element}, relation, value) {
  if (!element || relation !== "eq" || !isLeaf(value)) return undefined;
  const {items, index} = element;
  if (!isVariable(index) || !(items.every(isVariable) || (items.every(isNumber) && isVariable(value)))) return undefined;
  return tagged("element", tagged("list", items.join(" ")), tagged("index", index), tagged("value", value));
}

function compare(relation, a, b) {
  const term = apply(relation, [a, b]);
  const formOf = make => make(a, relation, b) ?? make(b, MIRRORED[relation], a);
  return knowing(term, {form: formOf(sumForm) ?? formOf(elementForm)});
}

// The items from `first` on, by halving, so that a long list is not deep.
function choice(items, index, first) {
  if (items.length === 1) return items[0];
  const half = Math.floor(items.length / 2);
  const halves = [choice(items.slice(0, half), index, first), choice(items.slice(half), index, first + half)];
  return apply("if", [apply("lt", [index, first + half]), ...halves]);
}

// The index has variables. The rows of a matrix make one row of elements.
function elementOf(items, index) {
  if (items.length === 0) throw new Refusal("the list is empty");
  if (items.every(row => Array.isArray(row) && row.length === items[0].length))
    return items[0].map((_, column) => elementOf(items.map(row => row[column]), index));
  const [lo, hi] = index.bounds ?? [];
  const isWithin = apply("and", [apply("ge", [index, 0]), apply("lt", [index, items.length])]);
  const item = choice(items, index, 0);
  return knowing(lo >= 0 && hi < items.length ? item : apply("if", [isWithin, item, UNDEFINED]), {element: {items, index}});
}

function tableOf(scope, tuples, isAllowed) {
  const isRow = tuple => Array.isArray(tuple) && tuple.length === scope.length && tuple.every(v => isNumber(v) || v === STAR);
  if (!Array.isArray(tuples) || !tuples.every(isRow)) throw new Refusal(`each tuple needs ${scope.length} numbers or stars`);
  const matches = tuple => apply("and", tuple.flatMap((v, i) => v === STAR ? [] : [apply("eq", [scope[i], v])]));
  const isListed = apply("or", tuples.map(matches));
  const rows = tagged(isAllowed ? "supports" : "conflicts", tuples.map(tuple => `(${tuple})`).join(""));
  const form = scope.length > 1 && scope.every(isVariable) ? tagged("extension", tagged("list", scope.join(" ")), rows) : undefined;
  return knowing(isAllowed ? isListed : apply("not", [isListed]), {form});
}

function membership(value, collection, isIn) {
  if (Array.isArray(value)) return tableOf(value, collection, isIn);
  if (!Array.isArray(collection) && !(collection instanceof Span)) throw new Refusal("'in' needs a range or a set after it");
  const isAt = part => part instanceof Span ? apply("and", [apply("ge", [value, part.lo]), apply("le", [value, part.hi])])
    : apply("eq", [value, part]);
  const isMember = apply("or", [collection].flat().map(isAt));
  return isIn ? isMember : apply("not", [isMember]);
}
