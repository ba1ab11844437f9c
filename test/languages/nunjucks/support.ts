import { posix } from "node:path";

export function environment(library, templates = {}, options = {}) {
  const loader = {
    isRelative: (name) => name.startsWith("."),
    resolve: (from, name) => posix.join(posix.dirname(from), name),
    getSource: (path) => (Object.hasOwn(templates, path) ? { src: templates[path], path } : null),
  };
  return new library.Environment(loader, { ...options });
}

/** What a render gives to its callback. */
export function calledBack(start) {
  return new Promise((resolve, reject) => start((error, text) => (error ? reject(error) : resolve(text))));
}

/** An async filter makes the renders that have a callback resumable. */
export function withLater(env) {
  return env.addFilter("later", (value, done) => setTimeout(done, 0, null, value), true);
}

export const BACKENDS = ["compiler", "interpreter"];
