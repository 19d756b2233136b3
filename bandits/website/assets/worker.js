/** Starts Python in a web worker, and passes messages between it and the page. See worker.py. */

/** @import { Runtime } from "./python.js" */

/** @param {string} address */
async function bytesOf(address) {
  const response = await fetch(address);
  if (!response.ok) throw new Error(`The server gave ${response.status} for ${address}`);
  return response.arrayBuffer();
}

/** @param {unknown} error */
function fail(error) {
  postMessage({ text: JSON.stringify({ failure: String(error).trim().split("\n").pop() }) });
}

/** Some servers do not know WebAssembly's media type, and on a failure Pyodide waits for ever. */
function guardWebAssembly() {
  const instantiate = WebAssembly.instantiateStreaming;
  const headers = { "Content-Type": "application/wasm" };
  WebAssembly.instantiateStreaming = async (source, imports) => {
    const started = instantiate(new Response((await source).body, { headers }), imports);
    started.catch(fail);
    return started;
  };
}

/** @param {Runtime} runtime */
async function start({ folder, archives }) {
  guardWebAssembly();
  const contents = Promise.all(archives.map(bytesOf));
  const [{ loadPyodide }, { default: createPyodideModule }] = await Promise.all([
    import(`${folder}/pyodide.js`),
    import(`${folder}/pyodide.asm.js`),
  ]);
  // Pyodide would wait for ever for a standard library that did not come, too.
  const library = new Blob([await bytesOf(`${folder}/python_stdlib.zip`)]);
  const [pyodide, unpacked] = await Promise.all([
    loadPyodide({
      indexURL: folder,
      stdLibURL: URL.createObjectURL(library),
      createPyodideModule,
    }),
    contents,
  ]);
  for (const archive of unpacked) pyodide.unpackArchive(archive, "zip");
  /** @type {(text: string, content: any) => void} */
  const post = (text, content) => postMessage({ text, bytes: content?.toJs() });
  return pyodide.pyimport("bandits.website.worker").SiteWorker.from_file(post);
}

/** @param {any} python a `SiteWorker` */
function serve(python) {
  // A timer would wait 4 ms a slice, and far longer in a hidden tab.
  const { port1, port2 } = new MessageChannel();
  let isWorking = false;
  port1.onmessage = () => {
    isWorking = python.work();
    if (isWorking) port2.postMessage(null);
  };
  self.onmessage = ({ data }) => {
    for (const text of data) python.receive(text);
    if (!isWorking) port2.postMessage(null);
    isWorking = true;
  };
  postMessage({ text: JSON.stringify({ isReady: true }) });
}

addEventListener("unhandledrejection", ({ reason }) => fail(reason));
self.onmessage = ({ data }) => start(data).then(serve).catch(fail);
