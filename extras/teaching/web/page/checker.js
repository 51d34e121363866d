
// Check my solution: a field for each variable, and the constraints that its values break.

const MOST_FAULTS_SHOWN = 200;
const typedValues = new Map();  // by name; they outlast an edit of the model

async function openChecker(model) {
  const names = (await inspect(model, ["--verdict"]))?.variables;
  if (!names) return;
  const view = openPanel("Check my solution");
  const [fields, report] = [add(view, "div"), add(view, "div", {id: "report", role: "status"})];
  let checks = 0;
  const check = async () => {
    checks += 1;
    const own = checks;
    const verdict = await inspect(model, ["--verdict", ...names.map(name => typedValues.get(name)?.trim().replace("−", "-") || "*")]);
    if (verdict && own === checks) showVerdict(report, verdict, model, names.some(name => !typedValues.get(name)?.trim()));
  };
  const fieldFor = name => parent => {
    const field = add(parent, "input", {"aria-label": name, value: typedValues.get(name) ?? "", autocapitalize: "off"});
    field.oninput = () => {
      typedValues.set(name, field.value);
      check();
    };
  };
  drawCells(fields, cellsOfDomains(names).map((cell, x) => ({...cell, fill: fieldFor(names[x])})));
  fields.querySelector("input")?.focus();
  await check();
}

function showVerdict(report, {broken, unchecked, cost}, model, hasBlanks) {
  const waiting = unchecked > 0 ? ` Constraints that still lack a value: ${unchecked}.` : "";
  report.replaceChildren();
  if (broken.length > 0) add(report, "p", {class: "verdict bad"}, `That is no solution. Faults: ${broken.length}.${waiting}`);
  else if (hasBlanks || unchecked > 0) add(report, "p", {class: "verdict"}, `Nothing is broken so far.${waiting}`);
  else add(report, "p", {class: "verdict good"}, cost ? `That is a solution, of cost ${cost}.` : "That is a solution.");
  const list = add(report, "ul");
  for (const line of broken.slice(0, MOST_FAULTS_SHOWN)) addMention(add(list, "li"), line, model);
}
