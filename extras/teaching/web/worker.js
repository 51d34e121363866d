
// Runs the solver once, off the page's thread. Emscripten's createSolver() stands before this text.

const MOST_KEPT = 200;  // solutions; beyond that, only the latest
const MILLISECONDS_BETWEEN_NEWS = 100;

const news = {solutions: [], latest: null, progress: "", statistics: "", remarks: []};
let solver = null;
let solutionsSeen = 0;
let lastSent = 0;

const output = name => new TextDecoder().decode(solver.FS.readFile(`/out/${name}`));

function sendNews() {
  postMessage({news});
  Object.assign(news, {solutions: [], remarks: []});
  lastSent = performance.now();
}

function hear(line) {
  const text = line.slice(2);
  if (line.startsWith("p ")) Object.assign(news, {progress: text.slice(2), statistics: output("statistics")});
  if (line.startsWith("c ")) news.remarks.push(text);
  if (line.startsWith("v ")) {
    solutionsSeen += 1;
    news.latest = text;
    if (solutionsSeen <= MOST_KEPT) news.solutions.push(text);
  }
  if (line.startsWith("p ") || performance.now() > lastSent + MILLISECONDS_BETWEEN_NEWS) sendNews();
}

onmessage = async ({data: {code, name, content, words}}) => {
  const errors = [];
  const files = {};
  let status = null;
  try {
    solver = await createSolver({
      instantiateWasm: (imports, done) => void WebAssembly.instantiate(code, imports).then(done),
      locateFile: path => path,
      print: hear,
      printErr: line => errors.push(line),
    });
    for (const folder of ["/in", "/out"]) solver.FS.mkdir(folder);
    solver.FS.chdir("/in");
    solver.FS.writeFile(name, content);
    status = solver.callMain([...words, name]);
    for (const file of solver.FS.readdir("/out").filter(entry => !entry.startsWith("."))) files[file] = output(file);
  } catch (error) {
    errors.push(`the browser stopped the solver: ${error.message}`);
  }
  sendNews();
  postMessage({end: {status, error: errors.join("\n"), files}});
};
