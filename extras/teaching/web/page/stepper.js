
// Arc consistency step by step, and branching by hand. Each decision runs the solver again, with all those before it.

const MOST_VALUES_SHOWN = 40;
const MOST_ARCS_SHOWN = 40;

// Why values go, by the kind of propagator. `others` says what the constraint's other variables can still be.
const REASONS = {
  "sum": others => `even the most favourable bounds of the others leave no room: ${others}`,
  "arithmetic": others => `the bounds of the others rule that out: ${others}`,
  "alldiff-value": (others, fixed) => `another variable has taken it: ${fixed}`,
};
const noSupport = others => others ? `there is no support in ${others}` : "the constraint does not allow it";

class Stepper {
  #model;
  #decisions = [];  // [variable, value]
  #revisions;
  #position = 0;
  #parts = {};

  constructor(model) {
    this.#model = model;
  }

  async open() {
    if (!await this.#propagate([])) return;
    const view = openPanel("Arc consistency, step by step");
    const bar = add(view, "p", {class: "bar"});
    const moves = {
      "Start": () => this.#show(0), "‹ Back": () => this.#show(this.#position - 1), "Step ›": () => this.#show(this.#position + 1),
      "Next removal": () => this.#show(this.#nextChange()), "To the end": () => this.#show(Infinity),
      "Undo the decision": () => this.#branch(this.#decisions.slice(0, -1)),
    };
    for (const [label, move] of Object.entries(moves)) add(bar, "button", {}, label).onclick = move;
    const [place, caption] = [add(bar, "span", {class: "hint"}), add(view, "div", {id: "caption", role: "status"})];
    const board = add(view, "div", {id: "board"});
    const column = (title, tag, id) => {
      const box = add(board, "div");
      add(box, "h3", {}, title);
      return add(box, tag, {id});
    };
    this.#parts = {
      place, caption, undo: bar.children[5], graph: column("Constraint graph", "svg", "graph"),
      domains: column("Domains: click a value to branch on it", "table", "domains"), queue: column("Queue of arcs", "ol", "queue"),
    };
    this.#show(0);
    bar.children[2].focus();
    view.scrollIntoView({block: "nearest"});
  }

  // False after an error.
  async #propagate(decisions) {
    const log = await inspect(this.#model, ["--steps", ...decisions.flat().map(String)]);
    if (log) [this.#revisions, this.#decisions] = [new Revisions(log), decisions];
    return Boolean(log);
  }

  async #branch(decisions) {
    if (!await this.#propagate(decisions)) return;
    this.#show(Infinity);
    if (decisions.length > 0) this.#parts.undo.focus({preventScroll: true});
  }

  #nextChange() {
    const found = this.#revisions.steps.findIndex((step, i) => i > this.#position && step.lost?.length > 0);
    return found < 0 ? Infinity : found;
  }

  #show(position) {
    const {steps} = this.#revisions;
    this.#position = Math.max(0, Math.min(position, steps.length - 1));
    const step = steps[this.#position];
    const [before, now] = [this.#position - 1, this.#position].map(at => this.#revisions.stateAfter(at));
    const decided = this.#decisions.map(([x, v]) => `${this.#revisions.variables[x].name} = ${this.#revisions.valueText(x, v)}`);
    this.#parts.place.textContent = `step ${this.#position} of ${steps.length - 1}${decided.length > 0 ? `; decisions: ${decided.join(", ")}` : ""}`;
    this.#parts.undo.disabled = decided.length === 0;
    this.#showCaption(step, before.domains, now);
    this.#showDomains(before.domains, now.domains);
    this.#showQueue(now.queue, step);
    drawGraph(this.#parts.graph, this.#revisions, now.domains, step);
  }

  #showCaption(step, before, now) {
    const {caption} = this.#parts;
    const isLast = step === this.#revisions.steps.at(-1);
    caption.replaceChildren();
    add(caption, "p", {class: step.kind === "fail" ? "verdict bad" : ""}, this.#storyOf(step, before, now.domains));
    const constraint = this.#revisions.constraints[step.constraint];
    if (constraint) addMention(add(caption, "p"), constraint.text, this.#model);
    if (!isLast || step.kind === "fail") return;
    const isSolved = now.domains.every(domain => sizeOf(domain) === 1);
    add(caption, "p", {class: "verdict good"}, isSolved ? "Each variable has one value left: a solution." : "The queue is empty: nothing more can be removed.");
  }

  #storyOf({kind, constraint, x, value}, before, after) {
    const name = this.#revisions.variables[x]?.name;
    if (kind === "start") return "The domains, after the constraints on one variable. Each arc waits in the queue.";
    if (kind === "decide") return `Decide ${name} = ${this.#revisions.valueText(x, value)}.`;
    if (name === undefined) return "This cannot hold on the domains that are left: a failure.";
    const lost = this.#revisions.domainText(x, without(before[x], after[x]));
    if (!lost) return `Revise ${name}: nothing is removed.`;
    const removal = `${name} loses ${lost}, since ${this.#reasonOf(constraint, x, before)}.`;
    if (kind === "fail") return `${removal} Its domain is wiped out: a failure.`;
    return kind === "revise" ? `Revise ${name}: ${removal}` : `At once, without the queue: ${removal}`;
  }

  #reasonOf(number, x, domains) {
    const {kind, scope} = this.#revisions.constraints[number] ?? {scope: []};
    const stateOf = y => `${this.#revisions.variables[y].name} ∈ {${this.#revisions.domainText(y, domains[y])}}`;
    const others = scope.filter(y => y !== x);
    const fixed = others.filter(y => sizeOf(domains[y]) === 1 && has(domains[x], domains[y][0][0]));
    return (REASONS[kind] ?? noSupport)(others.map(stateOf).join(", "), fixed.map(stateOf).join(", "));
  }

  // What has gone since the last decision is struck out.
  #showDomains(before, now) {
    const {steps, variables} = this.#revisions;
    const lastDecision = steps.findLastIndex((step, i) => i <= this.#position && step.kind === "decide");
    const atNode = this.#revisions.stateAfter(lastDecision - 1 < 0 ? 0 : lastDecision - 1).domains;
    const atEnd = this.#revisions.stateAfter(steps.length).domains;
    this.#parts.domains.replaceChildren();
    for (const x of [...variables.keys()].filter(y => this.#revisions.isShown(y))) {
      const row = add(this.#parts.domains, "tr");
      add(row, "th", {}, variables[x].name);
      const cell = add(row, "td");
      const isWide = sizeOf(variables[x].domain) > MOST_VALUES_SHOWN;
      for (const v of isWide ? boundsOf(now[x]) : valuesIn(variables[x].domain)) {
        const fate = has(now[x], v) ? "kept" : has(before[x], v) ? "lost now" : has(atNode[x], v) ? "lost" : "gone";
        const button = add(cell, "button", {class: fate}, this.#revisions.valueText(x, v));
        button.disabled = !has(atEnd[x], v) || sizeOf(atEnd[x]) === 1 || steps.at(-1).kind === "fail";
        button.onclick = () => this.#branch([...this.#decisions, [x, v]]);
      }
      if (isWide) add(cell, "span", {class: "hint"}, ` ${this.#revisions.domainText(x, now[x])}`);
    }
  }

  #showQueue(queue, step) {
    const {constraints, variables} = this.#revisions;
    this.#parts.queue.replaceChildren();
    for (const {constraint, x} of queue.slice(0, MOST_ARCS_SHOWN)) {
      const text = `${variables[x].name} against ${constraints[constraint].text}`;
      add(this.#parts.queue, "li", {class: step.queued.includes(constraint) ? "new" : "", title: text}, text);
    }
    if (queue.length > MOST_ARCS_SHOWN) add(this.#parts.queue, "li", {class: "hint"}, `and ${queue.length - MOST_ARCS_SHOWN} more`);
  }
}

const valuesIn = ranges => ranges.flatMap(([lo, hi]) => Array.from({length: hi - lo + 1}, (_, i) => lo + i));
const boundsOf = ranges => ranges.length === 0 ? [] : [...new Set([ranges[0][0], ranges.at(-1)[1]])];
