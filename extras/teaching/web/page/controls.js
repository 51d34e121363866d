
// The buttons and the tabs.

const VIEWS = ["Answer", "Statistics", "Trace", "Tree"];
const GOALS = {solve: [], count: ["--count"], all: ["--all"], propagate: ["--propagate"], why: ["--why"]};
let shownView = VIEWS[0];

// A tree lays itself out to fit its frame, so it is loaded only once that can be seen.
function showView(name = shownView) {
  shownView = name;
  for (const tab of byId("tabs").children) tab.setAttribute("aria-selected", tab.textContent === name);
  for (const view of document.querySelectorAll(".view")) {
    view.hidden = view.dataset.view !== name;
    if (view.hidden || !view.page || view.querySelector("iframe")) continue;
    add(view, "iframe", {title: "Search tree", sandbox: "allow-scripts allow-downloads", srcdoc: view.page});
  }
}

// A button that is disabled would lose the focus.
function setBusy(isBusy) {
  for (const button of byId("actions").children) button.setAttribute("aria-disabled", isBusy !== (button.id === "stop"));
}

// The action gets the model, unless that has an error.
function onPress(id, action) {
  byId(id).onclick = () => {
    const model = byId(id).ariaDisabled === "true" ? null : currentModel();
    if (model) action(model);
  };
}

function onKey(event) {
  if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  byId("solve").click();
}

async function run(goal, model) {
  const settings = chosenSettings();
  const titles = settings.length > 1 ? ["A: ", "B: "] : [""];
  setBusy(true);
  byId("results").replaceChildren();
  byId("panel").hidden = true;
  byId("output").hidden = false;
  const results = settings.map((words, i) => new Result(titles[i], model, [...words, ...GOALS[goal]], goal));
  showView();
  byId("tabs").scrollIntoView({block: "nearest"});
  byId("stop").onclick = () => results.forEach(result => result.stop());
  await Promise.allSettled(results.map(result => result.ended));
  setBusy(false);
}

setUpEditor();
setUpSettings();
setUpLibrary();
setBusy(false);
for (const goal of Object.keys(GOALS)) onPress(goal, model => run(goal, model));
onPress("steps", model => new Stepper(model).open());
onPress("check", openChecker);
document.onkeydown = onKey;
for (const name of VIEWS) add(byId("tabs"), "button", {role: "tab"}, name).onclick = () => showView(name);
