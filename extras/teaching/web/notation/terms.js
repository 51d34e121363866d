
// What an expression can stand for: a number, a list, a Span, a star or a Term. A term has variables, so it is kept as
// its text in XCSP3. Operators on numbers are worked out at once. Whatever is wrong is thrown as a Refusal.

class Refusal extends Error {}

const STAR = "*";
const LARGEST_NUMBER = 2 ** 31 - 1;

class Span {
  constructor(lo, hi) {
    Object.assign(this, {lo, hi, size: Math.max(hi - lo + 1, 0)});
  }

  toString() {
    return `${this.lo}..${this.hi}`;
  }
}

// It may also know that it is a variable with `bounds`, a `scaled` term, a sum of `parts` or an `element`, and the XML
// `form` that it takes as a constraint.
class Term {
  constructor(text, facts = {}) {
    Object.assign(this, {text, ...facts});
  }

  toString() {
    return this.text;
  }
}

const isNumber = value => typeof value === "number";
const isVariable = value => value.bounds !== undefined;
const isLeaf = value => isNumber(value) || isVariable(value);

function exact(value) {
  if (!Number.isInteger(value)) throw new Refusal("this divides by zero, or has a negative power");
  if (Math.abs(value) > LARGEST_NUMBER) throw new Refusal(`a number passes the limit of ${LARGEST_NUMBER}`);
  return value + 0;  // never -0
}

function constant(value, role) {
  if (!isNumber(value)) throw new Refusal(`${role} must be a known number`);
  return value;
}

const ARITHMETIC = {
  add: (...all) => all.reduce((a, b) => a + b, 0), sub: (a, b) => a - b, mul: (a, b) => a * b, neg: a => -a,
  div: (a, b) => b === 0 ? NaN : Math.trunc(a / b), mod: (a, b) => a % b, pow: (a, b) => b < 0 ? NaN : a ** b,
  abs: Math.abs, dist: (a, b) => Math.abs(a - b), min: Math.min, max: Math.max, if: (a, b, c) => a ? b : c,
};
const CONDITIONS = {
  eq: (a, b) => a === b, ne: (...all) => new Set(all).size === all.length, lt: (a, b) => a < b, le: (a, b) => a <= b,
  gt: (a, b) => a > b, ge: (a, b) => a >= b, not: a => !a, and: (...all) => all.every(Boolean),
  or: (...all) => all.some(Boolean), imp: (a, b) => !a || b, iff: (a, b) => a === b,
};
const LOGICAL = new Set(["not", "and", "or", "imp", "iff"]);

function isCondition(value) {
  const [lo, hi] = isNumber(value) ? [value, value] : value.bounds ?? [];
  return value.isCondition || (lo >= 0 && hi <= 1);
}

function apply(name, operands) {
  if (!operands.every(operand => isNumber(operand) || operand instanceof Term))
    throw new Refusal("a list stands where a number or a variable should");
  const conditions = LOGICAL.has(name) ? operands : operands.slice(0, name === "if" ? 1 : 0);
  if (!conditions.every(isCondition)) throw new Refusal("a number stands where a condition should");
  if (operands.every(isNumber)) return exact(Number((ARITHMETIC[name] ?? CONDITIONS[name])(...operands)));
  if (operands.length === 1 && ["add", "min", "max", "and", "or"].includes(name)) return operands[0];
  const factor = name === "mul" ? operands.find(isNumber) : undefined;
  const scaled = factor === undefined ? undefined : [factor, operands.find(operand => !isNumber(operand))];
  return new Term(`${name}(${operands.join(",")})`, {isCondition: name in CONDITIONS, scaled});
}
