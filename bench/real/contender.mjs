// One engine on the job that it reads from standard input. Without passes it prints the outputs, otherwise the times.
import { readFileSync } from "node:fs";

const { templates, renders, passes } = JSON.parse(readFileSync(0, "utf8"));

function onDemand(compile) {
  const compiled = new Map();
  return (name) => compiled.get(name) ?? compiled.set(name, compile(templates[name])).get(name);
}

/** Each loads its engine, and gives the function from a name to a template. */
const ENGINES = {
  async jingu() {
    const { ChainableUndefined, DictLoader, Environment } = await import("../../dist/node/index.js");
    const options = { autoescape: false, undefined: ChainableUndefined, extensions: ["do", "loopcontrols"] };
    const environment = new Environment({ loader: new DictLoader(templates), cacheSize: -1, ...options });
    return (name) => environment.getTemplate(name);
  },
  async chat() {
    const { ChatTemplate } = await import("../../dist/node/chat.js");
    return onDemand((source) => new ChatTemplate(source));
  },
  async huggingface() {
    const { Template } = await import("@huggingface/jinja");
    return onDemand((source) => new Template(source));
  },
};

function cpuMs() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

const start = cpuMs();
const templateOf = await ENGINES[process.argv[2]]();
const loaded = cpuMs();
const render = ([name, context]) => templateOf(name).render(context);

function outputOf(job) {
  try {
    return render(job);
  } catch {
    return null;
  }
}

function timePasses(count) {
  const before = cpuMs();
  for (let pass = 0; pass < count; pass++) for (const job of renders) Buffer.byteLength(render(job));
  return (cpuMs() - before) / count;
}

const timeAll = () => ({
  "loading the engine": loaded - start,
  "first pass, with compiling": timePasses(1),
  [`each of the next ${passes} passes`]: timePasses(passes),
  [`each of ${passes} more`]: timePasses(passes),
});

console.log(JSON.stringify(passes === 0 ? { outputs: renders.map(outputOf) } : { times: timeAll() }));
