
// What has been typed, in the browser's storage. Each draft has a key of its own, and a tab writes only to drafts that
// it has begun or has found unchanged, so two tabs never overwrite each other's.

const DRAFT = "mini draft ";
const SHOWN = "mini shown";

class Drafts {
  hasFailed = false;  // the storage is full or forbidden
  #unsaved = new Map();

  // Each is {key, name, text}, the oldest first.
  all() {
    const keys = new Set([...this.#attempt(() => Object.keys(localStorage)) ?? [], ...this.#unsaved.keys()]);
    return [...keys].filter(key => key.startsWith(DRAFT)).sort().map(key => this.read(key)).filter(Boolean);
  }

  read(key) {
    const draft = this.#unsaved.get(key) ?? this.#attempt(() => JSON.parse(localStorage.getItem(key)));
    return typeof draft?.text === "string" ? {key, name: String(draft.name), text: draft.text} : null;
  }

  // `old` is the draft as this tab knows it, or null. Returns the new one.
  save(old, name, text) {
    const isOwn = old && this.read(old.key)?.text === old.text;
    const key = isOwn ? old.key : `${DRAFT}${Date.now()} ${Math.random()}`;
    this.#unsaved.set(key, {name, text});
    this.#attempt(() => {
      localStorage.setItem(key, JSON.stringify({name, text}));
      this.#unsaved.delete(key);
    });
    this.hasFailed = this.#unsaved.size > 0;
    return {key, name, text};
  }

  remove(key) {
    this.#unsaved.delete(key);
    this.#attempt(() => localStorage.removeItem(key));
  }

  // What to show after a reload: this tab's own, or else the last of any tab.
  remember(state) {
    this.#attempt(() => [sessionStorage, localStorage].forEach(storage => storage.setItem(SHOWN, JSON.stringify(state))));
  }

  recall() {
    return this.#attempt(() => JSON.parse(sessionStorage.getItem(SHOWN) ?? localStorage.getItem(SHOWN))) ?? {};
  }

  #attempt(job) {
    try {
      return job();
    } catch {
      return null;
    }
  }
}

const drafts = new Drafts();
