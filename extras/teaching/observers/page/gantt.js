
// Each resource as a Gantt chart: a row for each task, with its window and its compulsory part, and below them the
// load that those parts add up to.

const GANTT = {charts: 12, tasks: 60, width: 400, margin: 76, row: 13, profile: 40};

function taskOf([start, length, height], domains) {
  const [starts, lengths, heights] = [start, length, height].map(x => domains[x] ?? []);
  const task = {name: data.variables[start]?.name ?? "", start};
  if ([starts, lengths, heights].some(domain => domain.length === 0)) return {...task, wipedOut: true};
  const [est, lst] = [starts[0][0], starts.at(-1)[1]];
  return {...task, est, lst, ect: est + lengths[0][0], lct: lst + Math.max(lengths.at(-1)[1], 0), height: heights[0][0]};
}

const hasPart = task => task.lst < task.ect && task.height > 0;

function profileOf(tasks) {
  const parts = tasks.filter(hasPart);
  const times = [...new Set(parts.flatMap(task => [task.lst, task.ect]))].sort((a, b) => a - b);
  const loadAt = time => parts.reduce((sum, task) => sum + (task.lst <= time && time < task.ect ? task.height : 0), 0);
  return times.slice(1).map((to, i) => ({from: times[i], to, load: loadAt(times[i])})).filter(step => step.load > 0);
}

function drawBar(svg, x, from, to, attributes, title) {
  add(add(svg, "rect", {x: x(from), width: Math.max(x(to) - x(from), 1), ...attributes}), "title", {}, title);
}

function drawTask(svg, x, task, y, justChanged) {
  add(svg, "text", {x: GANTT.margin - 4, y: y + GANTT.row - 3, class: task.wipedOut ? "name lost" : "name"}, task.name);
  if (task.wipedOut) return;
  const row = {y: y + 1, height: GANTT.row - 2};
  const kind = justChanged ? "window moved" : "window";
  drawBar(svg, x, task.est, task.lct, {...row, class: kind}, `${task.name} runs between ${task.est} and ${task.lct}`);
  if (hasPart(task))
    drawBar(svg, x, task.lst, task.ect, {...row, class: "part"}, `${task.name} must run from ${task.lst} to ${task.ect}`);
}

function drawProfile(svg, x, tasks, limit, floor) {
  const steps = profileOf(tasks);
  const top = steps.reduce((most, step) => Math.max(most, step.load), Math.max(limit, 1));
  const y = load => floor - (GANTT.profile - GANTT.row) * load / top;
  for (const {from, to, load} of steps) {
    const bar = {y: y(load), height: floor - y(load), class: load > limit ? "load over" : "load"};
    drawBar(svg, x, from, to, bar, `load ${load} from ${from} to ${to}`);
  }
  add(svg, "path", {d: `M${GANTT.margin},${y(limit)}H${GANTT.width}`, class: "limit"});
  add(svg, "text", {x: GANTT.margin - 4, y: y(limit) + 3, class: "name"}, `limit ${limit}`);
}

// Its axis spans the windows on arriving at the node, so it stays put while the node is replayed.
function drawGantt(resource, [start, previous, now]) {
  const first = resource.tasks.map(task => taskOf(task, start)).filter(task => !task.wipedOut);
  const lo = first.reduce((least, task) => Math.min(least, task.est), Infinity);
  const hi = first.reduce((most, task) => Math.max(most, task.lct), lo + 1);
  if (first.length === 0) return;
  const x = time => GANTT.margin + (GANTT.width - GANTT.margin) * (time - lo) / (hi - lo);
  const tasks = resource.tasks.map(task => taskOf(task, now));
  const shown = tasks.slice(0, GANTT.tasks);
  const floor = shown.length * GANTT.row + GANTT.profile;
  const box = add(byId("domains"), "div", {class: "gantt"});
  add(box, "h3", {title: resource.name}, resource.name);
  const svg = box.appendChild(document.createElementNS(byId("plot").namespaceURI, "svg"));
  svg.setAttribute("viewBox", `0 0 ${GANTT.width} ${floor + GANTT.row}`);
  shown.forEach((task, i) => drawTask(svg, x, task, i * GANTT.row, sizeOf(now[task.start] ?? []) < sizeOf(previous[task.start] ?? [])));
  drawProfile(svg, x, tasks, now[resource.limit]?.at(-1)?.[1] ?? 0, floor);
  add(svg, "text", {x: GANTT.margin, y: floor + GANTT.row - 2, class: "first"}, lo);
  add(svg, "text", {x: GANTT.width, y: floor + GANTT.row - 2, class: "name"}, hi);
  if (tasks.length > shown.length) add(box, "p", {class: "hint"}, `and ${tasks.length - shown.length} more tasks, in the load`);
}

function drawGantts(states) {
  for (const resource of data.resources.slice(0, GANTT.charts)) drawGantt(resource, states);
  if (data.resources.length === 0) return;
  const excess = data.resources.length > GANTT.charts ? ` ${data.resources.length - GANTT.charts} more resources are not drawn.` : "";
  add(byId("domains"), "p", {class: "hint"}, `A pale bar is a task's window, and a dark one its compulsory part.${excess}`);
}
