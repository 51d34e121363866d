
// The choice of algorithm and heuristics, as words of mini's command line.

const [MAC, PORTFOLIO] = ["--preset=classic", "--preset=default"];
const ONLY_CHECKS = /=(gt|bt|cbj|fc)$/;
const OWN_ORDER = "--var=auto";
const FIRST_ORDER = "--var=wdeg";

const wordsFor = (name, labels) => Object.entries(labels).map(([value, label]) => [`--${name}=${value}`, label]);
const valuesOf = (name, labels) => [["", ""], ...wordsFor(name, labels)];

// What the classic solver does where nothing is chosen.
const USUAL = {"Tables": "AC3rm and STR2", "Value order": "least first", "Last-conflict": "on", "Restarts": "off", "Clause learning": "off"};

const CHOICES = {
  "Algorithm": [
    [MAC, "MAC"], ["--algorithm=gt", "generate-and-test"], ["--algorithm=bt", "backtracking"],
    ["--algorithm=cbj", "backjumping (CBJ)"], ["--algorithm=fc", "forward checking"],
    ["--algorithm=sac", "singleton arc consistency"], [PORTFOLIO, "all that mini has"],
  ],
  "Tables": valuesOf("table", {ac3: "AC3", ac2001: "AC2001", ac3rm: "AC3rm", str1: "STR1", str2: "STR2", ct: "Compact-Table"}),
  "Variable order": wordsFor("var", {
    wdeg: "dom/wdeg", lex: "as declared", random: "random", deg: "deg", dom: "dom", "dom-deg": "dom/deg", activity: "activity",
    auto: "mini's choice",
  }),
  "Value order": valuesOf("val", {min: "least first", max: "greatest first", random: "random", split: "split the domain"}),
  "Last-conflict": valuesOf("last-conflict", {on: "on", off: "off"}),
  "Restarts": valuesOf("restarts", {off: "off", geometric: "geometric", luby: "Luby"}),
  "Clause learning": valuesOf("learn", {on: "on", off: "off"}),
};

// Each list says what will happen, also where nothing has been chosen.
function suitAlgorithm(box, changed) {
  const lists = new Map(Object.keys(CHOICES).map((name, i) => [name, box.querySelectorAll("select")[i]]));
  const [algorithm, order] = [lists.get("Algorithm").value, lists.get("Variable order")];
  for (const [name, usual] of Object.entries(USUAL)) {
    const list = lists.get(name);
    list.disabled = ONLY_CHECKS.test(algorithm) && name !== "Value order";
    if (list.disabled) list.value = "";
    list.options[0].textContent = list.disabled ? "none" : algorithm === PORTFOLIO ? "mini's choice" : `${usual} (usual)`;
  }
  order.lastChild.disabled = algorithm !== PORTFOLIO;
  if (algorithm === PORTFOLIO && changed === lists.get("Algorithm")) order.value = OWN_ORDER;
  if (algorithm !== PORTFOLIO && order.value === OWN_ORDER) order.value = FIRST_ORDER;
}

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
  box.onchange = ({target}) => suitAlgorithm(box, target);
  suitAlgorithm(box);
  return box;
}

const fieldsOf = box => [...box.querySelectorAll("select, input")];
const shownSettings = () => [...byId("settings").children].filter(box => !box.hidden);

// By setting: the value of each field.
const settingsAsWords = () => shownSettings().map(box => fieldsOf(box).map(field => field.value));
const chosenSettings = () => settingsAsWords().map(values => values.flatMap(value => value.split(/\s+/)).filter(Boolean));

// They may come from a link, so a list takes only a value that it offers.
function restoreSettings(settings) {
  if (!Array.isArray(settings)) return;
  [...byId("settings").children].forEach((box, side) => {
    fieldsOf(box).forEach((field, i) => {
      const value = settings[side]?.[i];
      if (typeof value === "string" && (!field.options || [...field.options].some(option => option.value === value))) field.value = value;
    });
    suitAlgorithm(box);
  });
  byId("compare").checked = settings.length > 1;
  byId("settings").lastChild.hidden = settings.length <= 1;
}

// The second setting opens with the first one's order, so that only the algorithms differ.
function setUpSettings() {
  const [first, second] = [addSetting("Setting A", MAC), addSetting("Setting B", "--algorithm=fc")];
  const orderOf = box => fieldsOf(box)[Object.keys(CHOICES).indexOf("Variable order")];
  second.hidden = true;
  byId("compare").onchange = () => {
    second.hidden = !byId("compare").checked;
    orderOf(second).value = orderOf(first).value;
    suitAlgorithm(second);
  };
}
