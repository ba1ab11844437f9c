/**
 * Which modules share a file in Node. Only speed depends on these lists, since importing a module changes nothing.
 * A module that they do not name goes with those that import it.
 */
import { realpathSync } from "node:fs";

/** Each file costs time to open, so only these common starts are told apart. */
const STARTS = {
  jinja: ["hosts/node/index"],
  chat: ["features/chat/index"],
  // Formatting needs the memo, and would otherwise load all of Jinja for it.
  django: ["hosts/node/django", "python/text-memo"],
  nunjucks: ["languages/nunjucks/api/node/index"],
  ansible: ["features/ansible/index"],
  command: ["hosts/cli/main", "languages/jinja/setup"],
};

/** These load most of Jinja's modules, which are therefore not set apart for them. */
const BUILT_ON_JINJA = ["ansible", "command"];

const inPython = (module) => `python/${module}`;

/**
 * What most renders never run. Each group is loaded when code first uses a name from it, and so is what only it
 * imports. A module that others need as they load, for a table or a base class, gains nothing here.
 */
const ON_DEMAND = {
  compiler: ["core/backends/compiler/compile"],
  waiting: ["core/runtime/stream", "core/values/promise-watch"],
  store: ["core/engine/store"],
  precompiler: ["features/precompile/module-text", "features/files/output", "languages/jinja/precompiled/needs"],
  hints: ["languages/jinja/library/javascript-hints"],
  cache: ["languages/jinja/extensions/cache", "python/fragment-key"],
  i18n: ["languages/jinja/extensions/i18n/babel"],
  escaping: ["features/escaping/index"],
  components: ["languages/jinja/components/extension"],
  sandbox: ["features/sandbox/sandboxed-environment"],
  formatting: ["python/formatting/percent", "python/formatting/braces"],
  dates: ["datetime", "timedelta", "timezone", "formatting/strftime", "methods/datetime"].map(inPython),
  numbers: ["exact", "number-parsing", "formatting/decimal", "bytes", "methods/number", "methods/bytes"].map(inPython),
  sets: ["sets", "methods/set", "methods/special"].map(inPython),
  encodings: ["python/encodings"],
  prose: ["python/pretty", "python/wrap", "languages/jinja/library/links", "languages/jinja/library/lipsum"],
  entities: ["python/html-text"],
  gettext: ["copies/gettext-parser"],
  yaml: ["copies/yaml"],
};

const idOf = (module) => realpathSync(`dist/${module}.js`);

export function chunkPlan() {
  const deferred = new Set(Object.values(ON_DEMAND).flat().map(idOf));
  let holders;

  /** Modules share a file if the same starts load them and, outside Jinja's start, the same groups. */
  function nameOf(id, graph) {
    const closures = (roots, follows) =>
      Object.entries(roots).map(([name, modules]) => {
        const found = new Set(modules.map(idOf));
        for (const module of found) {
          for (const next of graph.getModuleInfo(module)?.importedIds ?? []) if (follows(next)) found.add(next);
        }
        return { name, found };
      });
    const isEager = (module) => !deferred.has(module);
    holders ??= [closures(STARTS, isEager), closures(ON_DEMAND, isEager)];
    const [starts, groups] = holders.map((all) => all.flatMap(({ name, found }) => (found.has(id) ? name : [])));
    if (graph.getModuleInfo(id).isEntry) return null;
    if (starts.includes("jinja")) return starts.filter((name) => !BUILT_ON_JINJA.includes(name)).join("-");
    // Otherwise a group would load all of another start for the sake of one module.
    return [...starts, ...groups].join("-") || null;
  }

  return { nameOf, isOnDemand: ({ moduleIds }) => moduleIds.some((id) => deferred.has(id)) };
}
