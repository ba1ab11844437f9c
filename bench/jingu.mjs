import { DictLoader, Environment } from "../dist/node/index.js";

export function jinjaSources({ jinja }) {
  return Object.fromEntries(Object.entries(jinja).map(([name, source]) => [`${name}.html`, source]));
}

export function jinguTemplate(workload, options = {}, Kind = Environment) {
  const loader = new DictLoader(jinjaSources(workload));
  const env = new Kind({ loader, autoescape: workload.autoescape ?? false, ...options });
  for (const [name, filter] of Object.entries(workload.filters ?? {})) env.addFilter(name, filter);
  return env.getTemplate("main.html");
}
