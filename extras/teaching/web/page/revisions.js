
// The solver's log of propagation, cut into steps, and the domains and the queue after any of them. One run of a
// constraint revises each of its variables in turn, and each of those *arcs* is a step. A domain is a list of ranges.

const sizeOf = ranges => ranges.reduce((size, [lo, hi]) => size + hi - lo + 1, 0);
const has = (ranges, v) => ranges.some(([lo, hi]) => lo <= v && v <= hi);
const without = (ranges, lost) => lost.reduce(
  (rest, [first, last]) => rest.flatMap(([lo, hi]) => [[lo, Math.min(hi, first - 1)], [Math.max(lo, last + 1), hi]]).filter(([lo, hi]) => lo <= hi),
  ranges);
const EVERYTHING = [[-Infinity, Infinity]];

class Revisions {
  // Each is {kind, constraint, x, lost, queued}. The kind is start, decide, revise, react or fail.
  steps = [{kind: "start", queued: []}];

  constructor({variables, symbols, constraints, events}) {
    Object.assign(this, {variables, symbols, constraints});
    for (const constraint of constraints) constraint.scope = [...new Set(constraint.scope)].filter(x => this.isShown(x));
    for (let at = 0; at < events.length;) at = this.#read(events, at);
  }

  // The solver keeps constants as variables of its own.
  isShown(x) {
    return this.variables[x].own || sizeOf(this.variables[x].domain) > 1;
  }

  valueText(x, v) {
    return this.variables[x].symbolic ? this.symbols[v] : String(v);
  }

  domainText(x, ranges) {
    const isBrief = this.variables[x].symbolic || sizeOf(ranges) <= 4;
    const spelt = ([lo, hi]) => isBrief || hi - lo < 2 ? Array.from({length: hi - lo + 1}, (_, i) => this.valueText(x, lo + i)) : [`${lo}..${hi}`];
    return ranges.flatMap(spelt).join(", ");
  }

  // The queue holds arcs, as {constraint, x}.
  stateAfter(position) {
    const domains = this.variables.map(({domain}) => domain);
    const queue = new Map();
    for (const {kind, constraint, x, lost, queued} of this.steps.slice(0, position + 1)) {
      if (lost && domains[x]) domains[x] = without(domains[x], lost);
      if (kind === "revise") queue.delete(`${constraint} ${x}`);
      if (kind === "fail") queue.clear();
      for (const c of queued)
        for (const y of this.constraints[c].scope) queue.set(`${c} ${y}`, {constraint: c, x: y});
    }
    return {domains, queue: [...queue.values()]};
  }

  #add(step) {
    this.steps.push({...step, queued: []});
  }

  // Returns where the next events begin.
  #read(events, at) {
    const [kind, first, second, ranges] = events[at];
    const last = this.steps.at(-1);
    if (kind === "run") return this.#readRun(events, at);
    if (kind === "queue") last.queued.push(first);
    else if (kind === "decide") this.#add({kind, x: first, value: second, lost: without(EVERYTHING, [[second, second]])});
    else if (kind === "fail") this.#add({kind, constraint: first, x: second, lost: EVERYTHING});
    else if (last.kind === "react" && last.constraint === first && last.x === second) last.lost.push(...ranges);
    else this.#add({kind: "react", constraint: first, x: second, lost: [...ranges]});
    return at + 1;
  }

  // A run that fails does not reach its later arcs.
  #readRun(events, at) {
    const constraint = events[at][1];
    let end = at + 1;
    while (events[end]?.[0] === "remove" && events[end][1] === constraint) end += 1;
    const removals = events.slice(at + 1, end);
    const arcs = this.constraints[constraint].scope.map(x => ({x, lost: removals.filter(event => event[2] === x).flatMap(event => event[3])}));
    const wipedOut = events[end]?.[0] === "fail" && events[end][1] === constraint ? events[end][2] : null;
    const reached = wipedOut === null ? arcs.length : arcs.findLastIndex(({x, lost}, i) => lost.length > 0 || arcs[i + 1]?.x === wipedOut) + 1;
    for (const arc of arcs.slice(0, reached)) this.#add({kind: "revise", constraint, ...arc});
    return end;
  }
}
