
// Which text is in the editor: an example, a draft, a file or a link. The first edit of any other makes a draft.

const library = {draft: null};

function rememberState() {
  drafts.remember({choice: byId("example").value, settings: settingsAsWords()});
}

function listTexts(chosen) {
  const list = byId("example");
  list.replaceChildren();
  const addGroup = (label, entries) => {
    const group = entries.length > 0 && add(list, "optgroup", {label});
    for (const [value, text] of entries) add(group, "option", {value}, text);
  };
  const examples = Object.keys(bundle.examples);
  addGroup("Your texts", drafts.all().map(({key, name}, i) => [key, `${i + 1}. ${name}`]));
  for (const [label, ending] of [["In the notation", ".txt"], ["In XCSP3", ".xml"]])
    addGroup(label, examples.filter(name => name.endsWith(ending)).map(name => [name, name.slice(0, -ending.length)]));
  list.value = chosen;
  byId("forget").hidden = !library.draft;
  rememberState();
}

function showChoice(choice) {
  library.draft = drafts.read(choice);
  const example = Object.hasOwn(bundle.examples, choice) ? choice : Object.keys(bundle.examples)[0];
  setInstance(library.draft?.name ?? example, library.draft?.text ?? bundle.examples[example]);
  listTexts(library.draft?.key ?? example);
}

function keepText() {
  const key = library.draft?.key;
  library.draft = drafts.save(library.draft, instance.name, instanceText());
  byId("unsaved").hidden = !drafts.hasFailed;
  if (library.draft.key !== key) listTexts(library.draft.key);
}

// A text that is too long to edit has not been typed, and is still in its file.
function showForeign(name, text) {
  setInstance(name.replace(/[^\p{L}\p{N}._-]|^[.-]/gu, "_").slice(0, 100) || "model", text);
  library.draft = drafts.all().find(draft => draft.name === instance.name && draft.text === instanceText()) ?? null;
  if (instance.whole === null) keepText();
  listTexts(library.draft?.key ?? "");
}

async function openFile(file) {
  const job = new Job("file", new Uint8Array(await file.arrayBuffer()), ["--unpack"]);
  await job.ended;
  if (job.end.status !== 0) return showError(job.end.error.replace(/^file/, () => file.name), false);
  showForeign(file.name.replace(/(?<=.)\.(gz|xz|lzma)$/, ""), job.end.files.text);
}

// The model stands after the #, which a browser sends to no server.
function showLink() {
  const parts = new URLSearchParams({name: instance.name, model: instanceText(), settings: JSON.stringify(settingsAsWords())});
  byId("address").value = `${location.href.split("#")[0]}#${parts}`;
  byId("address").hidden = false;
  byId("address").select();
  navigator.clipboard?.writeText(byId("address").value).catch(() => {});  // it can still be copied by hand
}

function followLink() {
  const parts = new URLSearchParams(location.hash.slice(1));
  if (!parts.has("model")) return;
  history.replaceState(null, "", location.href.split("#")[0]);  // so that a reload keeps the edits
  showForeign(parts.get("name") ?? "", parts.get("model"));
  try {
    restoreSettings(JSON.parse(parts.get("settings")));
  } catch {
    showError("The link's settings are damaged, so its model may be cut short too.", false);
  }
  rememberState();
}

function forgetDraft() {
  if (!confirm(`Delete your text "${library.draft.name}"?`)) return;
  drafts.remove(library.draft.key);
  showChoice("");
}

function acceptFiles() {
  const open = file => file && openFile(file).catch(error => showError(`${file.name}: ${error.message}`, false));
  byId("open").onclick = () => byId("file").click();
  byId("file").onchange = ({target}) => {
    open(target.files[0]);
    target.value = "";  // so that the same file can be opened again
  };
  for (const type of ["dragover", "dragleave", "drop"]) {
    document.addEventListener(type, event => {
      if (!event.dataTransfer.types.includes("Files")) return;
      event.preventDefault();
      document.body.classList.toggle("dropping", type === "dragover");
      if (type === "drop") open(event.dataTransfer.files[0]);
    });
  }
}

function setUpLibrary() {
  const {choice, settings} = drafts.recall();
  restoreSettings(settings);
  showChoice(choice ?? "");
  followLink();
  acceptFiles();
  byId("example").onchange = () => showChoice(byId("example").value);
  byId("text").addEventListener("input", keepText);
  byId("control").addEventListener("change", rememberState);
  byId("control").addEventListener("input", rememberState);
  byId("save").onclick = () => download(instance.name.replace(/(\.xml|\.txt)?$/, isNotation() ? ".txt" : ".xml"), instanceText());
  byId("link").onclick = showLink;
  byId("forget").onclick = forgetDraft;
  window.onhashchange = followLink;
  window.onbeforeunload = event => { if (drafts.hasFailed) event.preventDefault(); };
}
