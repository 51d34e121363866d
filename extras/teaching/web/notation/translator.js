
// From the notation to XCSP3. It writes the instance twice: laid out for the student, and for the solver with each
// constraint on the line of its statement. So whatever the solver says of a line is true of the student's text.

const STEPS_PER_VARIABLE = 20;
const RESERVED = new Set([...Object.keys(ARITHMETIC), ...Object.keys(CONDITIONS), "sqr", "xor", "set", "notin"]);

class Translator {
  #evaluator = new Evaluator();
  #declarations = [];
  #constraints = [];  // {line, xml}
  #goal = null;  // the same

  constructor(text) {
    for (const tokens of statementsIn(text)) this.#run(new Parser(tokens).whole());
    if (this.#declarations.length === 0) throw new NotationError(1, "the model has no variable: begin with 'var x in 1..9'");
  }

  readable() {
    const block = (tag, lines) => lines.length === 0 && tag === "objectives" ? []
      : [`  <${tag}>`, ...lines.map(line => `    ${line}`), `  </${tag}>`];
    const constraints = block("constraints", this.#constraints.map(({xml}) => xml));
    const objectives = block("objectives", this.#goal ? [this.#goal.xml] : []);
    return [this.#opener(), ...block("variables", this.#declarations), ...constraints, ...objectives, "</instance>\n"].join("\n");
  }

  aligned() {
    const goal = this.#goal ? [{line: this.#goal.line, xml: tagged("objectives", this.#goal.xml)}] : [];
    let text = `${this.#opener()}${tagged("variables", this.#declarations.join(""))}<constraints>`;
    let reached = 1;
    for (const {line, xml} of [...this.#constraints, {line: 1, xml: "</constraints>"}, ...goal]) {
      text += "\n".repeat(Math.max(line - reached, 0)) + xml;
      reached = Math.max(line, reached);
    }
    return `${text}</instance>\n`;
  }

  #opener() {
    return `<instance format="XCSP3" type="${this.#goal ? "COP" : "CSP"}">`;
  }

  #run(statement) {
    try {
      if (statement.kind === "var") this.#declare(statement);
      else if (statement.kind === "let") this.#evaluator.define(statement.name, this.#evaluator.valueOf(statement.value));
      else if (statement.kind === "for") this.#evaluator.repeat(statement, () => this.#run(statement.body));
      else if (statement.kind === "goal") this.#aim(statement);
      else this.#require(statement);
    } catch (error) {
      if (error instanceof RangeError) throw new NotationError(statement.line, "this is too long, or nested too deeply");
      throw error instanceof Refusal ? new NotationError(statement.line, error.message) : error;
    }
  }

  #declare({names, domain}) {
    const given = [this.#evaluator.valueOf(domain)].flat();
    if (!given.every(part => isNumber(part) || part instanceof Span)) throw new Refusal("a domain is a range or a set of numbers");
    const spans = given.map(part => isNumber(part) ? new Span(part, part) : part).filter(span => span.size > 0);
    if (spans.length === 0) throw new Refusal("the domain is empty");
    const merged = mergedSpans(spans);
    const values = merged.map(span => span.size === 1 ? span.lo : span).join(" ");
    for (const {name, sizes} of names) {
      if (RESERVED.has(name)) throw new Refusal(`'${name}' is a word of XCSP3, so no variable may have that name`);
      const shape = sizes.map(size => constant(this.#evaluator.valueOf(size), "the size of an array"));
      if (shape.some(size => size < 1)) throw new Refusal("an array needs at least one variable");
      this.#evaluator.spend(values.length + shape.reduce((a, b) => a * b, STEPS_PER_VARIABLE + name.length + shape.length));
      this.#evaluator.define(name, cellsOf(name, shape, [merged[0].lo, merged.at(-1).hi]));
      const size = shape.map(length => `[${length}]`).join("");
      this.#declarations.push(size ? `<array id="${name}" size="${size}"> ${values} </array>` : `<var id="${name}"> ${values} </var>`);
    }
  }

  #require({line, value}) {
    const condition = this.#evaluator.valueOf(value);
    if (condition === 1) return;
    if (condition === 0) throw new Refusal("this is false, whatever the variables are");
    if (!isCondition(condition)) throw new Refusal("this is no constraint: compare it with something, as in x + 1 != y");
    const xml = condition.form ?? tagged("intension", isVariable(condition) ? `eq(${condition},1)` : condition);
    this.#evaluator.spend(xml.length);
    this.#constraints.push({line, xml});
  }

  #aim({line, sense, value}) {
    const cost = this.#evaluator.valueOf(value);
    if (this.#goal) throw new Refusal(`there is an objective already, on line ${this.#goal.line}`);
    if (!(cost instanceof Term)) throw new Refusal("the objective must be one expression with a variable");
    this.#goal = {line, xml: tagged(sense, cost)};
  }
}

function mergedSpans(spans) {
  const merged = [];
  for (const span of [...spans].sort((a, b) => a.lo - b.lo)) {
    const last = merged.at(-1);
    if (last && span.lo <= last.hi + 1) merged[merged.length - 1] = new Span(last.lo, Math.max(last.hi, span.hi));
    else merged.push(span);
  }
  return merged;
}

function cellsOf(name, [size, ...inner], bounds) {
  return size === undefined ? new Term(name, {bounds}) : Array.from({length: size}, (_, i) => cellsOf(`${name}[${i}]`, inner, bounds));
}
