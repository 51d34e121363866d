
// Gives the nodes of an expression their values. It counts its steps and the text that it makes, and refuses a model
// that expands too far.

const LARGEST_EXPANSION = 3_000_000;
const LONGEST_LIST = 20_000;
const OPERATORS = {
  "<->": "iff", "->": "imp", "or": "or", "and": "and", "+": "add", "-": "sub", "*": "mul", "/": "div", "%": "mod", "^": "pow",
  "=": "eq", "!=": "ne", "<": "lt", "<=": "le", ">": "gt", ">=": "ge",
};
const ARITIES = new Map([["abs", 1], ["dist", 2], ["if", 3], ["not", 1], ["neg", 1]]);
const OVER_LISTS = new Map([
  ["allDifferent", allDifferent], ["sum", sumOf], ["min", items => apply("min", items)], ["max", items => apply("max", items)],
  ["any", items => apply("or", items)], ["all", items => apply("and", items)],
]);

class Evaluator {
  #names = new Map();
  #spent = 0;

  spend(amount) {
    this.#spent += amount;
    if (this.#spent > LARGEST_EXPANSION)
      throw new Refusal(`the model expands past the limit of ${LARGEST_EXPANSION.toLocaleString("en")} steps and characters`);
  }

  define(name, value) {
    if (this.#names.has(name)) throw new Refusal(`'${name}' is already in use`);
    this.#names.set(name, value);
  }

  valueOf(node) {
    const value = this.#compute(node);
    this.spend(1 + (node.kind === "index" && node.indices.length === 0 ? 0 : value.text?.length ?? 0));
    return value;
  }

  // Calls `body` for each choice of the counters that passes the filter.
  repeat({counters, filter}, body) {
    const [counter, ...inner] = counters;
    if (!counter) {
      if (!filter || constant(this.valueOf(filter), "the condition of a loop")) body();
      return;
    }
    for (const value of this.#listOf(this.valueOf(counter.range))) {
      this.define(counter.name, value);
      this.repeat({counters: inner, filter}, body);
      this.#names.delete(counter.name);
    }
  }

  #listOf(value) {
    if (!Array.isArray(value) && !(value instanceof Span)) throw new Refusal("a range or a list is needed here");
    this.spend(value.size ?? value.length);
    return Array.isArray(value) ? value : Array.from({length: value.size}, (_, i) => value.lo + i);
  }

  #flattened(value) {
    if (Array.isArray(value) || value instanceof Span) return this.#listOf(value).flatMap(item => this.#flattened(item));
    this.spend(value.text?.length ?? 0);
    return [value];
  }

  #compute(node) {
    switch (node.kind) {
      case "number": return exact(node.value);
      case "star": return STAR;
      case "list": return this.#itemsOf(node);
      case "call": return this.#call(node.name, this.#itemsOf(node));
      case "index": return node.indices.reduce((list, index) => this.#itemAt(list, this.valueOf(index)), this.valueOf(node.base));
      case "chain": return node.isComparison ? this.#comparisons(node) : this.#operations(node);
      default:
        if (!this.#names.has(node.name)) throw new Refusal(`'${node.name}' has not been declared`);
        return this.#names.get(node.name);
    }
  }

  #itemsOf({items, loop}) {
    const values = [];
    this.repeat(loop ?? {counters: []}, () => items.forEach(item => values.push(this.valueOf(item))));
    return values;
  }

  #call(name, operands) {
    if (ARITIES.has(name) && ARITIES.get(name) !== operands.length) throw new Refusal(`${name} takes ${ARITIES.get(name)} operands`);
    if (ARITIES.has(name)) return apply(name, operands);
    if (!OVER_LISTS.has(name)) throw new Refusal(`'${name}' is no function: there are abs, dist, if, ${[...OVER_LISTS.keys()].join(", ")}`);
    const items = this.#flattened(operands);
    if (items.length > LONGEST_LIST) throw new Refusal(`a list passes the limit of ${LONGEST_LIST} items`);
    if (items.length === 0 && ["min", "max"].includes(name)) throw new Refusal(`${name} needs an operand`);
    return OVER_LISTS.get(name)(items);
  }

  #itemAt(collection, index) {
    const list = Array.isArray(collection) ? collection : this.#listOf(collection);
    if (index instanceof Term) {
      this.spend(this.#flattened(list).length * index.text.length);
      return elementOf(list, index);
    }
    if (list[constant(index, "an index")] === undefined) throw new Refusal(`the index ${index} is outside 0..${list.length - 1}`);
    return list[index];
  }

  // a < b < c means both.
  #comparisons({first, links}) {
    let left = this.valueOf(first);
    return apply("and", links.map(({operator, operand}) => {
      const [a, b] = [left, this.valueOf(operand)];
      left = b;
      if (!operator.endsWith("in")) return compare(OPERATORS[operator], a, b);
      this.spend(this.#sizeOf(a) * this.#sizeOf(b));
      return membership(a, b, operator === "in");
    }));
  }

  #sizeOf(value) {
    this.spend(1);
    return Array.isArray(value) ? Math.max(value.length, ...value.slice(0, 1).map(item => this.#sizeOf(item))) : `${value}`.length;
  }

  // A run of +, - or `and` or `or` makes one call, so that it is not deep.
  #operations({first, links}) {
    const operands = [first, ...links.map(link => link.operand)].map(node => this.valueOf(node));
    const operator = links[0].operator;
    if (operands.length > LONGEST_LIST) throw new Refusal(`a list passes the limit of ${LONGEST_LIST} items`);
    if (operator === ".." && links.length > 1) throw new Refusal("a range has two ends");
    if (operator === "..") return new Span(...operands.map(end => constant(end, "the end of a range")));
    if (operator === "and" || operator === "or") return apply(operator, operands);
    if ("+-".includes(operator) && links.length > 1)
      return apply("add", operands.map((operand, i) => links[i - 1]?.operator === "-" ? apply("neg", [operand]) : operand));
    return links.reduce((left, link, i) => {
      this.spend(left.text?.length ?? 0);
      return apply(OPERATORS[link.operator], [left, operands[i + 1]]);
    }, operands[0]);
  }
}
