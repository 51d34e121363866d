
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

function setBusy(isBusy) {
  for (const button of byId("actions").children) button.disabled = isBusy !== (button.id === "stop");
}

async function run(goal) {
  const settings = chosenSettings();
  const titles = settings.length > 1 ? ["A: ", "B: "] : [""];
  clearError();
  setBusy(true);
  byId("results").replaceChildren();
  byId("output").hidden = false;
  const results = settings.map((words, i) => new Result(titles[i], [...words, ...GOALS[goal]], goal));
  showView();
  byId("tabs").scrollIntoView({block: "nearest"});
  byId("stop").onclick = () => results.forEach(result => result.stop());
  await Promise.allSettled(results.map(result => result.ended));
  setBusy(false);
}

setUpEditor();
setUpSettings();
for (const goal of Object.keys(GOALS)) byId(goal).onclick = () => run(goal);
for (const name of VIEWS) add(byId("tabs"), "button", {role: "tab"}, name).onclick = () => showView(name);
