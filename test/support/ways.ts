import { DictLoader, Environment } from "jingu";
import { MODES, WAYS } from "./cases.ts";

function way([backend, mode]) {
  const environment = ({ templates = {}, ...options } = {}) =>
    new Environment({ loader: new DictLoader(templates), backend, ...options });
  const run = MODES[mode];
  /** `options` are those of `Environment`, with `templates` for its loader and `name` for the template. */
  const render = async (source, context = {}, { name, ...options } = {}) =>
    run(environment(options).fromString(source, { name }), context);
  const failure = (...args) =>
    render(...args).then(
      (text) => Promise.reject(new Error(`expected an error, got the text ${JSON.stringify(text)}`)),
      (error) => error,
    );
  return { title: `${backend}, ${mode}`, mode, environment, run, render, failure };
}

/** For `describe.each(…)("$title", ({ render }) => …)`: each back end in each mode. */
export const ALL_WAYS = WAYS.map(way);
export const ASYNC_WAYS = ALL_WAYS.filter(({ mode }) => mode.endsWith("Async"));
export const SYNC_WAYS = ALL_WAYS.filter(({ mode }) => !mode.endsWith("Async"));
