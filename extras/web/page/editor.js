
// The instance: examples, files, and the line of an error.

const LONGEST_EDITED = 200_000;  // characters
const instance = {name: "", whole: null};  // `whole` is the text of one that is too long to edit

const instanceText = () => instance.whole ?? byId("text").value;
const lineHeight = () => parseFloat(getComputedStyle(byId("text")).lineHeight);

function numberLines() {
  const count = byId("text").value.split("\n").length;
  byId("numbers").textContent = Array.from({length: count}, (_, i) => i + 1).join("\n");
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
  numberLines();
  clearError();
}

function markLine(number) {
  const lines = byId("text").value.split("\n");
  if (number > lines.length) return;
  const start = lines.slice(0, number - 1).reduce((sum, line) => sum + line.length + 1, 0);
  byId("text").focus();
  byId("text").setSelectionRange(start, start + lines[number - 1].length);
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

async function openFile(file) {
  const name = file.name.replace(/[^\p{L}\p{N}._-]|^[.-]/gu, "_");
  const job = new Job(name, new Uint8Array(await file.arrayBuffer()), ["--unpack"]);
  await job.ended;
  if (job.end.status !== 0) return showError(job.end.error, false);
  setInstance(name.replace(/(?<=.)\.(gz|xz|lzma)$/, ""), job.end.files.text);
  byId("example").selectedIndex = -1;
}

function setUpEditor() {
  const showExample = () => setInstance(`${byId("example").value}.xml`, bundle.examples[byId("example").value]);
  const open = file => file && openFile(file).catch(error => showError(`${file.name}: ${error.message}`, false));
  for (const name of Object.keys(bundle.examples)) add(byId("example"), "option", {}, name);
  byId("example").onchange = showExample;
  byId("open").onclick = () => byId("file").click();
  byId("file").onchange = ({target}) => {
    open(target.files[0]);
    target.value = "";  // so that the same file can be opened again
  };
  byId("text").oninput = () => {
    numberLines();
    clearError();
  };
  byId("text").onscroll = () => { byId("gutter").scrollTop = byId("text").scrollTop; };
  for (const type of ["dragover", "dragleave", "drop"]) {
    document.addEventListener(type, event => {
      if (!event.dataTransfer.types.includes("Files")) return;
      event.preventDefault();
      document.body.classList.toggle("dropping", type === "dragover");
      if (type === "drop") open(event.dataTransfer.files[0]);
    });
  }
  showExample();
}
