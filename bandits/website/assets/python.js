/** The page's line to the Python in its worker. Events wait here until that has loaded. */

/** @typedef {{folder: string, archives: string[]}} Runtime  The addresses of its files. */
/** @typedef {{id: string, name: string, value: any}} SiteEvent */

const FROM_DISK = "A browser starts no Python for a page that is opened from disk.";

export class Python {
  /** @type {"loading" | "ready" | "failed"} */
  state = "loading";
  /** @type {SiteEvent[]} */
  waiting = [];
  /** @type {Map<string, (answer: Response) => void>} */
  #asked = new Map();
  /** @type {Worker | undefined} */
  #worker;
  #count = 0;

  /** @param {(message: any, bytes?: Uint8Array) => void} listener of all but answers to `ask` */
  constructor(listener) {
    this.listener = listener;
  }

  /**
   * @param {string} script
   * @param {Runtime} runtime
   */
  start(script, { folder, archives }) {
    if (location.protocol === "file:") return this.#hear({ failure: FROM_DISK });
    if (!globalThis.WebAssembly) return this.#hear({ failure: "This browser has no WebAssembly." });
    const whole = (/** @type {string} */ path) => new URL(path, location.href).href;
    try {
      this.#worker = new Worker(script, { type: "module" });
    } catch (error) {
      return this.#hear({ failure: String(error) });
    }
    this.#worker.onmessage = ({ data }) => this.#hear(JSON.parse(data.text), data.bytes);
    this.#worker.onerror = (event) => {
      event.preventDefault();
      this.#hear({
        failure: event.message?.trim().split("\n").pop() ?? "Its worker did not start.",
      });
    };
    this.#worker.postMessage({ folder: whole(folder), archives: archives.map(whole) });
  }

  /**
   * Returns the event's id.
   * @param {string} name
   * @param {unknown} value
   */
  send(name, value) {
    const id = String(++this.#count);
    this.waiting.push({ id, name, value: structuredClone(value) });
    this.#flush();
    return id;
  }

  /**
   * Answers as the dashboard's routes do.
   * @param {string} path
   * @param {object} question
   * @returns {Promise<Response>}
   */
  ask(path, question) {
    if (this.state !== "ready") return Promise.resolve(new Response(null, { status: 204 }));
    const id = String(++this.#count);
    this.#worker?.postMessage([JSON.stringify({ id, path, question })]);
    return new Promise((resolve) => this.#asked.set(id, resolve));
  }

  #flush() {
    if (this.state !== "ready") return;
    this.#worker?.postMessage(this.waiting.splice(0).map((event) => JSON.stringify(event)));
  }

  /**
   * @param {any} message
   * @param {Uint8Array<ArrayBuffer>} [bytes]
   */
  #hear(message, bytes) {
    if (message.status) {
      this.#asked.get(message.id)?.(new Response(bytes, { status: message.status }));
      this.#asked.delete(message.id);
    } else if (this.state !== "failed") {
      if (message.isReady) this.state = "ready";
      if (message.isReady) this.#flush();
      if (message.failure) this.state = "failed";
      if (message.failure) this.#worker?.terminate();
      this.listener(message, bytes);
    }
  }
}
