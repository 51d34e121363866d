
// The choice of algorithm and heuristics, as words of mini's command line.

const USUAL = ["", "default"];
const valuesOf = (name, labels) => [USUAL, ...Object.entries(labels).map(([value, label]) => [`--${name}=${value}`, label])];

const CHOICES = {
  "Algorithm": [
    ["--preset=classic", "MAC"], ["--algorithm=gt", "generate-and-test"], ["--algorithm=bt", "backtracking"],
    ["--algorithm=fc", "forward checking"], ["--algorithm=sac", "singleton arc consistency"],
    ["--preset=default", "all that mini has"],
  ],
  "Tables": valuesOf("table", {ac3: "AC3", ac2001: "AC2001", ac3rm: "AC3rm", str1: "STR1", str2: "STR2", ct: "Compact-Table"}),
  "Variable order": valuesOf("var", {
    lex: "as declared", random: "random", deg: "deg", dom: "dom", "dom-deg": "dom/deg", wdeg: "dom/wdeg", activity: "activity",
  }),
  "Value order": valuesOf("val", {min: "least first", max: "greatest first", random: "random", split: "split the domain"}),
  "Last-conflict": valuesOf("last-conflict", {on: "on", off: "off"}),
  "Restarts": valuesOf("restarts", {off: "off", geometric: "geometric", luby: "Luby"}),
  "Clause learning": valuesOf("learn", {on: "on", off: "off"}),
};

function addSetting(title, algorithm) {
  const box = add(byId("settings"), "fieldset");
  add(box, "legend", {}, title);
  for (const [name, choices] of Object.entries(CHOICES)) {
    const select = add(add(box, "label", {}, name), "select", {"aria-label": `${title}: ${name}`});
    for (const [value, label] of choices) add(select, "option", {value}, label);
  }
  box.querySelector("select").value = algorithm;
  const attributes = {"aria-label": `${title}: Other options`, placeholder: "--seed=1", autocapitalize: "off"};
  add(add(box, "label", {}, "Other options"), "input", attributes);
  return box;
}

function chosenSettings() {
  const wordsOf = box => [...box.querySelectorAll("select, input")].flatMap(field => field.value.split(/\s+/)).filter(Boolean);
  return [...byId("settings").children].filter(box => !box.hidden).map(wordsOf);
}

function setUpSettings() {
  addSetting("Setting A", "--preset=classic");
  const second = addSetting("Setting B", "--algorithm=fc");
  byId("compare").onchange = () => { second.hidden = !byId("compare").checked; };
  byId("compare").onchange();
}
