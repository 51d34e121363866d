
// One statement's tokens, as a tree. Expressions are read by precedence climbing. A node is {kind, line, ...}.

const PRECEDENCE = new Map([
  ["<->"], ["->"], ["or"], ["and"], [], ["=", "!=", "<", "<=", ">", ">=", "in", "not"], [".."], ["+", "-"], ["*", "/", "%"],
  [], ["^"],
].flatMap((words, level) => words.map(word => [word, level])));
const COMPARING = PRECEDENCE.get("=");
const KEYWORDS = new Set(["var", "let", "for", "in", "if", "and", "or", "not", "minimize", "maximize"]);
const DEEPEST = 100;

class Parser {
  #tokens;
  #next = 0;
  #depth = 0;

  constructor(tokens) {
    this.#tokens = tokens;
  }

  whole() {
    const statement = this.#statement();
    if (this.#word() !== undefined) this.#fail("an operator or the end of the line");
    return statement;
  }

  #word() {
    return this.#tokens[this.#next]?.word;
  }

  #line() {
    return (this.#tokens[this.#next] ?? this.#tokens.at(-1)).line;
  }

  #take() {
    this.#next += 1;
    return this.#tokens[this.#next - 1].word;
  }

  #fail(expected) {
    const found = this.#word() === undefined ? "the line ends" : `found '${this.#word()}'`;
    throw new NotationError(this.#line(), `expected ${expected}, but ${found}`);
  }

  #accept(word) {
    return this.#word() === word && Boolean(this.#take());
  }

  #expect(word) {
    if (!this.#accept(word)) this.#fail(`'${word}'`);
  }

  #name() {
    if (!/^[A-Za-z]/.test(this.#word() ?? "") || KEYWORDS.has(this.#word())) this.#fail("a name");
    return this.#take();
  }

  #several(read) {
    const items = [read()];
    while (this.#accept(",")) items.push(read());
    return items;
  }

  #nested(read) {
    this.#depth += 1;
    if (this.#depth > DEEPEST) throw new NotationError(this.#line(), `the nesting passes the limit of ${DEEPEST}`);
    const node = read();
    this.#depth -= 1;
    return node;
  }

  #statement() {
    const line = this.#line();
    if (this.#accept("var")) {
      const names = this.#several(() => ({name: this.#name(), sizes: this.#indices()}));
      this.#expect("in");
      return {kind: "var", line, names, domain: this.#expression()};
    }
    if (this.#accept("let")) {
      const name = this.#name();
      this.#expect("=");
      return {kind: "let", line, name, value: this.#expression()};
    }
    if (["minimize", "maximize"].includes(this.#word())) return {kind: "goal", line, sense: this.#take(), value: this.#expression()};
    return this.#constraint();
  }

  #constraint() {
    const line = this.#line();
    if (!this.#accept("for")) return {kind: "constraint", line, value: this.#expression()};
    const loop = this.#loop();
    this.#expect(":");
    return {kind: "for", line, ...loop, body: this.#nested(() => this.#constraint())};
  }

  #loop() {
    const counters = this.#several(() => {
      const name = this.#name();
      this.#expect("in");
      return {name, range: this.#expression(COMPARING + 1)};
    });
    if (counters.length > DEEPEST) throw new NotationError(this.#line(), `the nesting passes the limit of ${DEEPEST}`);
    return {counters, filter: this.#accept("if") ? this.#expression() : null};
  }

  #indices() {
    const indices = [];
    while (this.#accept("[")) {
      indices.push(...this.#several(() => this.#expression()));
      this.#expect("]");
    }
    return indices;
  }

  // Operators of one level make one chain, so a long sum is not deep.
  #expression(least = 0) {
    let node = this.#nested(() => this.#prefixed());
    while (PRECEDENCE.get(this.#word()) >= least) {
      const level = PRECEDENCE.get(this.#word());
      node = {kind: "chain", line: this.#line(), isComparison: level === COMPARING, first: node, links: []};
      while (PRECEDENCE.get(this.#word()) === level) node.links.push(this.#link(level));
    }
    return node;
  }

  #link(level) {
    const word = this.#take();
    if (word === "not") this.#expect("in");
    const groupsToTheRight = word === "->" || word === "^";
    const operand = this.#nested(() => this.#expression(groupsToTheRight ? level : level + 1));
    return {operator: word === "not" ? "not in" : word, operand};
  }

  #prefixed() {
    const line = this.#line();
    if (this.#accept("not")) return {kind: "call", line, name: "not", items: [this.#expression(COMPARING)]};
    if (this.#accept("-")) return {kind: "call", line, name: "neg", items: [this.#expression(PRECEDENCE.get("^"))]};
    const base = this.#primary();
    return {kind: "index", line, base, indices: this.#indices()};
  }

  #primary() {
    const line = this.#line();
    if (/^\d/.test(this.#word() ?? "")) return {kind: "number", line, value: Number(this.#take())};
    if (this.#accept("[")) return {kind: "list", line, ...this.#items("]")};
    if (this.#accept("{")) return {kind: "list", line, ...this.#items("}")};
    if (this.#accept("(")) {
      const {items, loop} = this.#items(")");
      return items.length === 1 && !loop && items[0].kind !== "star" ? items[0] : {kind: "list", line, items, loop};
    }
    if (this.#word() !== "if" && !/^[A-Za-z]/.test(this.#word() ?? "")) this.#fail("a number, a name or a bracket");
    const name = this.#word() === "if" ? this.#take() : this.#name();
    return this.#accept("(") ? {kind: "call", line, name, ...this.#items(")")} : {kind: "name", line, name};
  }

  #items(closer) {
    const item = () => this.#accept("*") ? {kind: "star", line: this.#line()} : this.#expression();
    const items = this.#word() === closer ? [] : this.#several(item);
    const loop = this.#accept("for") ? this.#loop() : null;
    this.#expect(closer);
    return {items, loop};
  }
}
