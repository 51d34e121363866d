
// What one run shows, while it goes on and when it has ended.

const FIGURES = {
  nodes: "Nodes (decisions)", conflicts: "Conflicts", checks: "Constraint checks", revisions: "Revisions",
  restarts: "Restarts", solutions: "Solutions", cost: "Best cost", bound: "Bound on the cost",
};
const REPLAY = {nodes: 5000, seconds: 2};
const costOf = instantiation => instantiation?.match(/^<instantiation[^>]* cost="(-?\d+)"/)?.[1];

class Result {
  #job;
  #model;
  #goal;
  #shapes;
  #verdict;
  #views = {};

  // `goal` is the id of the button that started it.
  constructor(title, model, words, goal) {
    const {name, xml: text} = model;
    const box = add(byId("results"), "div", {class: "result"});
    add(box, "h2", {}, `${title}mini ${words.join(" ")} ${name}`);
    this.#model = model;
    this.#goal = goal;
    this.#shapes = shapesIn(text);
    this.#verdict = add(box, "p", {class: "verdict", role: "status"}, "Reading…");
    for (const view of VIEWS) this.#views[view] = add(box, "div", {class: "view", "data-view": view});
    const watch = byId("watch").checked ? ["--trace"] : [];
    this.#job = new Job(name, text, [...words, ...watch], () => this.#showProgress());
    this.ended = this.#job.ended.then(async () => {
      this.#showEnd();
      const isLost = this.#job.end.wasStopped && watch.length > 0 && this.#job.statistics;
      this.#showRecord(isLost ? await this.#replay(name, text, [...words, ...watch]) : this.#job);
    });
  }

  // The trace and the tree of a stopped run are lost with its worker. But the same search can begin again.
  async #replay(name, text, words) {
    const nodes = Math.min(this.#figure("nodes"), REPLAY.nodes);
    const job = new Job(name, text, [...words, `--node-limit=${nodes}`, `--time-limit=${REPLAY.seconds}`]);
    for (const view of [this.#views.Trace, this.#views.Tree]) add(view, "p", {class: "hint"}, "The beginning of the search:");
    await job.ended;
    return job;
  }

  // Counts and costs may pass what JavaScript's numbers hold, so they are taken as text.
  #figure(key) {
    return this.#job.statistics.match(new RegExp(`^ "${key}": (-?\\d+)`, "m"))?.[1];
  }

  stop() {
    this.#job.stop();
  }

  #showProgress() {
    this.#verdict.textContent = `Searching: ${this.#job.progress}`;
  }

  #linesOf(kind) {
    const lines = (this.#job.end.files.answer ?? "").split("\n");
    return lines.filter(line => line.startsWith(`${kind} `)).map(line => line.slice(kind.length + 1));
  }

  #showEnd() {
    const {status, error} = this.#job.end;
    const statistics = JSON.parse(this.#job.statistics || "{}");
    if (error) showError(error);
    const [text, mood] = error ? [status === 3 ? "mini does not support this." : "There is an error.", "bad"]
      : this.#verdictOf(statistics);
    this.#verdict.textContent = text;
    this.#verdict.className = `verdict ${mood}`;
    this.#showAnswer();
    if (this.#job.statistics) this.#showStatistics(statistics);
  }

  #showRecord({end: {files}}) {
    if (files.trace) add(this.#views.Trace, "pre", {}, files.trace.replace(/^c /gm, ""));
    if (files.tree) this.#views.Tree.page = files.tree;
    for (const view of [this.#views.Trace, this.#views.Tree])
      if (!view.page && view.childElementCount === 0) add(view, "p", {class: "hint"}, "Nothing was recorded.");
    showView();
  }

  #verdictOf({status, complete}) {
    const cost = costOf(this.#job.latest);
    const count = ["count", "all"].includes(this.#goal) && this.#figure("solutions");
    const solutions = `${count} solution${count === "1" ? "" : "s"}`;
    if (status === "UNSATISFIABLE") return ["There is no solution.", "bad"];
    if (count) return complete ? [`${solutions}.`, "good"] : [`Stopped after ${solutions}.`, ""];
    if (status === "OPTIMUM FOUND") return [`The optimum is ${cost}.`, "good"];
    if (cost) return [`Stopped. The best solution so far has the cost ${cost}.`, ""];
    if (this.#job.latest) return [complete ? "A solution." : "Stopped.", "good"];
    return [complete ? "Propagation leaves these domains." : "Stopped without a solution.", ""];
  }

  #showAnswer() {
    const view = this.#views.Answer;
    const comments = [...this.#job.remarks, ...this.#linesOf("c")];
    const isClashing = line => line.startsWith("  ");
    for (const line of comments.filter(comment => !isClashing(comment))) add(view, "p", {}, line);
    const list = add(view, "ul");
    for (const line of comments.filter(isClashing)) addMention(add(list, "li"), line.trim(), this.#model);
    if (this.#goal === "all") this.#showList(view);
    else if (this.#job.latest) drawCells(view, cellsOfSolution(this.#job.latest, this.#shapes));
    else drawCells(view, cellsOfDomains(this.#linesOf("d DOMAIN")));
  }

  #showList(view) {
    const {solutions} = this.#job;
    if (solutions.length === 0) return;
    const label = add(add(view, "p"), "label", {}, "Solution ");
    const number = add(label, "input", {type: "number", min: 1, max: solutions.length, value: 1});
    const isAll = this.#figure("solutions") === String(solutions.length);
    label.append(isAll ? ` of ${solutions.length}` : ` of the first ${solutions.length}`);
    const board = add(view, "div");
    number.oninput = () => {
      const solution = solutions[number.value - 1];
      board.replaceChildren();
      if (costOf(solution)) add(board, "p", {}, `Its cost is ${costOf(solution)}.`);
      if (solution) drawCells(board, cellsOfSolution(solution, this.#shapes));
    };
    number.oninput();
  }

  #showStatistics(statistics) {
    const addRow = (table, name, ...figures) => {
      const line = add(table, "tr");
      add(line, "th", {}, name);
      for (const figure of figures) add(line, "td", {}, figure);
    };
    const totals = add(this.#views.Statistics, "table", {class: "figures"});
    for (const [key, name] of Object.entries(FIGURES))
      if (this.#figure(key)) addRow(totals, name, this.#figure(key));
    addRow(totals, "Seconds", statistics.seconds.total.toFixed(3));
    const kinds = Object.entries(statistics.propagators);
    if (kinds.length === 0) return;
    add(this.#views.Statistics, "h3", {}, "Propagators");
    const table = add(this.#views.Statistics, "table", {class: "figures"});
    addRow(table, "", "calls", "removals");
    for (const [name, {calls, removals}] of kinds) addRow(table, name, calls, removals);
  }
}
