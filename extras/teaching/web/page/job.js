
// One run of the solver, in a worker of its own.

async function compileSolver() {
  const packed = Uint8Array.from(atob(bundle.code), letter => letter.charCodeAt(0));
  const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"));
  return WebAssembly.compile(await new Response(stream).arrayBuffer());
}

const compiled = compileSolver();
const workerAddress = URL.createObjectURL(new Blob([bundle.worker], {type: "text/javascript"}));

class Job {
  solutions = [];  // the first ones
  latest = null;
  remarks = [];
  progress = "";
  statistics = "";  // as JSON
  end = null;  // {status, error, files, wasStopped}

  #worker = new Worker(workerAddress);
  #resolve;

  constructor(name, content, words, onNews = () => {}) {
    this.ended = new Promise(resolve => { this.#resolve = resolve; });
    this.#worker.onmessage = ({data}) => data.end ? this.#finish(data.end) : this.#hear(data.news, onNews);
    const fail = error => this.#finish({error: `this browser cannot run the solver: ${error.message}`, files: {}});
    this.#worker.onerror = fail;
    compiled.then(code => this.#worker.postMessage({code, name, content, words}), fail);
  }

  // A busy worker hears no messages, and a page from file:// cannot share memory with it. So it is simply ended.
  stop() {
    this.#finish({error: "", files: {}, wasStopped: true});
  }

  #hear({solutions, latest, remarks, progress, statistics}, onNews) {
    if (this.end) return;
    this.solutions.push(...solutions);
    this.remarks.push(...remarks);
    Object.assign(this, {latest, progress, statistics});
    onNews();
  }

  #finish(end) {
    this.end ??= end;
    this.#worker.terminate();
    this.#resolve();
  }
}

const SECONDS_TO_INSPECT = 10;

// What the solver says of a model without a search, or null once an error has been shown.
async function inspect(model, words) {
  const job = new Job(model.name, model.xml, words);
  const timer = setTimeout(() => job.stop(), 1000 * SECONDS_TO_INSPECT);
  await job.ended;
  clearTimeout(timer);
  const {error, files} = job.end;
  if (!files.json) showError(error || `That would take more than ${SECONDS_TO_INSPECT} seconds.`, !/:1: (step by step|for values)/.test(error));
  return files.json ? JSON.parse(files.json) : null;
}
