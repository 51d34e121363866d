
// The editor: its text as the solver gets it, and the line of an error.

const LONGEST_EDITED = 200_000;  // characters
const instance = {name: "", whole: null};  // `whole` is the text of one that is too long to edit

const instanceText = () => instance.whole ?? byId("text").value;
const isNotation = () => !/^\s*</.test(instanceText());
const lineHeight = () => parseFloat(getComputedStyle(byId("text")).lineHeight);

// Or null, once the error has been shown.
function translation() {
  try {
    return new Translator(instanceText());
  } catch (error) {
    if (!(error instanceof NotationError)) throw error;
    showError(`model:${error.line}: ${error.message}`);
    return null;
  }
}

// It is {name, xml, quotations}, or null after an error. Only a text in the notation has quotations.
function currentModel() {
  clearError();
  const xml = isNotation() ? translation()?.aligned() : instanceText();
  return xml ? {name: instance.name, xml, quotations: isNotation() ? quotationsOf(instanceText()) : []} : null;
}

function showXml() {
  clearError();
  const xml = isNotation() ? translation()?.readable() : instanceText();
  if (!xml) return;
  const view = openPanel("The model in XCSP3");
  add(add(view, "p"), "button", {}, "Save as XCSP3").onclick = () => download(instance.name.replace(/(\.xml|\.txt)?$/, ".xml"), xml);
  add(view, "pre", {id: "xml"}, xml.length > LONGEST_EDITED ? `${xml.slice(0, LONGEST_EDITED)}\n…` : xml);
}

function onEdit() {
  const count = byId("text").value.split("\n").length;
  byId("numbers").textContent = Array.from({length: count}, (_, i) => i + 1).join("\n");
  byId("show-xml").hidden = !isNotation();
  byId("address").hidden = true;
  clearError();
}

function clearError() {
  byId("error").hidden = true;
  byId("fault").hidden = true;
}

function setInstance(name, text) {
  const isLong = text.length > LONGEST_EDITED;
  Object.assign(instance, {name, whole: isLong ? text : null});
  Object.assign(byId("text"), {value: text.slice(0, LONGEST_EDITED), readOnly: isLong, scrollTop: 0});
  byId("abridged").hidden = !isLong;
  onEdit();
}

// The caret goes to the line's end. A selected line would be lost at the next key.
function markLine(number) {
  const lines = byId("text").value.split("\n");
  if (number > lines.length) return;
  const end = lines.slice(0, number).join("\n").length;
  byId("text").focus();
  byId("text").setSelectionRange(end, end);
  byId("text").scrollTo(0, (number - 4) * lineHeight());
  byId("fault").style.top = `${(number - 1) * lineHeight()}px`;
  byId("fault").hidden = false;
}

// The solver writes "file:line: cause".
function showError(message, isInEditor = true) {
  const [, line, cause] = message.match(/^[^:]*:(\d+): (.*)$/s) ?? [];
  byId("error").textContent = line && isInEditor ? `Line ${line}: ${cause}` : message;
  byId("error").hidden = false;
  if (line && isInEditor) markLine(Number(line));
}

// A constraint in the solver's words, with a button that leads to its line, and that line in the student's own.
function addMention(parent, text, model) {
  const [, number] = text.match(/\(line (\d+)\): /) ?? [];
  if (!number) return parent.append(text);
  add(parent, "button", {class: "line"}, `line ${number}`).onclick = () => markLine(Number(number));
  const own = model.quotations[number];
  if (own) add(parent, "code", {}, own);
  add(parent, "span", {class: own ? "hint" : ""}, text.replace(` (line ${number})`, ""));
}

function setUpEditor() {
  byId("text").addEventListener("input", onEdit);
  byId("text").onscroll = () => { byId("gutter").scrollTop = byId("text").scrollTop; };
  byId("show-xml").onclick = showXml;
}
