/** A worker from a `data:` address has an origin of its own, and so none of the page's storage. */
const BOOTSTRAP = `data:text/javascript,${encodeURIComponent(`onmessage = ({ data, ports }) => {
  self.port = ports[0];
  importScripts(URL.createObjectURL(new Blob([data], { type: "text/javascript" })));
};`)}`;

/** All that a worker's frame runs: it hands the worker its code and its port. The page's policy names it by its hash. */
export const FRAME_SCRIPT = `onmessage = ({ source, data, ports }) => {
  if (source !== parent) return;
  self.worker = new Worker("${BOOTSTRAP}");
  worker.onerror = (event) => parent.postMessage(event.message ?? "the browser did not start it", "*");
  worker.postMessage(data, ports);
};`;
