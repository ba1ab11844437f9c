import { DjangoEnvironment } from "../dist/node/django.js";
import { DictLoader, Environment } from "../dist/node/index.js";
import nunjucks from "../dist/node/nunjucks.js";
import { section, smallPage } from "./cold-start.mjs";
import { jinguTemplate } from "./jingu.mjs";
import { printTable, timeAll } from "./timing.mjs";
import { workloads } from "./workloads/index.mjs";

const names = (count) => Array.from({ length: count }, (_, index) => `k${index}`);
const keys = (count) => ({ d: Object.fromEntries(names(count).map((name) => [name, 1])) });
const text = (char) => (count) => ({ s: `${char}abc`.repeat(count) });

/** Loops that ask the same question of a large value in every round: the source, and the data of a given size. */
const LOOPS = {
  "`{% if d %}` for each key": ["{% for k in d %}{% if d %}x{% endif %}{% endfor %}", keys],
  "`d or {}` for each key": ["{% for k in d %}{{ (d or {})[k] }}{% endfor %}", keys],
  "the length of `d` for each key": ["{% for k in d %}{{ d|length }}{% endfor %}", keys],
  "`s[i]` with `€`": ["{% for i in range(s|length) %}{{ s[i] }}{% endfor %}", text("€")],
  "`s[i]` with emoji": ["{% for i in range(s|length) %}{{ s[i] }}{% endfor %}", text("😀")],
  "`s[i:i+64]` with emoji": ["{% for i in range(0, s|length, 64) %}{{ s[i:i+64] }}{% endfor %}", text("😀")],
};

export async function scaling() {
  const rows = [];
  const compare = async (name, make) => {
    const { small, large } = await timeAll({ small: make(1), large: make(10) });
    rows.push([name, small, large, large / small]);
  };
  for (const name of ["page", "table", "config", "chat"]) {
    const template = jinguTemplate(workloads[name]);
    await compare(`data of \`${name}\``, (scale) => {
      const data = workloads[name].data(scale);
      return () => template.render(data);
    });
    await compare("… by hand", (scale) => {
      const data = workloads[name].data(scale);
      return () => workloads[name].hand(data);
    });
  }
  // With one back end, since the two sizes would otherwise be in different tiers.
  const loops = new Environment({ loader: new DictLoader({ part: "{{ k0 }}" }), backend: "compiler" });
  for (const [name, [source, dataOf]] of Object.entries(LOOPS)) {
    const template = loops.fromString(source);
    await compare(name, (scale) => {
      const data = dataOf(500 * scale);
      return () => template.render(data);
    });
  }
  await compare("N `set`s and N includes in a loop", (scale) => {
    const body = names(50 * scale).map((name) => `{% set ${name} = i %}{% include "part" %}`);
    const template = loops.fromString(`{% for i in range(3) %}${body.join("")}{% endfor %}`);
    return () => template.render();
  });
  let serial = 0;
  const env = new Environment({ autoescape: true, cacheSize: 0, backend: "compiler" });
  for (const sections of [4, 40]) {
    const sourceOf = (scale) => Array.from({ length: sections * scale }, (_, id) => section(id)).join("");
    await compare(`source of ${sections / 2} kB, compiling`, (scale) => {
      const source = sourceOf(scale);
      return () => env.fromString(`${serial++}${source}`).render(smallPage);
    });
    await compare(`source of ${sections / 2} kB, rendering`, (scale) => {
      const template = env.fromString(sourceOf(scale));
      for (let round = 0; round < 5000; round++) template.render(smallPage);
      return () => template.render(smallPage);
    });
  }
  printTable("Ten times the input", ["", "µs", "µs for 10 ×", "ratio"], rows);
}

/** Text that might make a parser search all the rest again and again: the start, what repeats, and the end. */
const BROKEN_SOURCES = [
  ...["{% raw %}", "{%- raw %}", "{% verbatim %}", "{% comment %}", "{% if a %}", "{% endif %}", "{% x %}"].map(
    (tag) => ["", tag, ""],
  ),
  ...["{{ ", "{% ", "{# ", '{{ "', "{{ a( }}", "{{ r/"].map((opener) => ["", opener, ""]),
  ...['\\" ', "( ", "a, ", " "].map((part) => ["{% cycle ", part, " %}"]),
];

/** The least CPU time of several runs, in microseconds. Other processes hardly change it. */
function cpuTime(work) {
  const times = Array.from({ length: 5 }, () => {
    const start = process.cpuUsage();
    work();
    const { user, system } = process.cpuUsage(start);
    return user + system;
  });
  return Math.min(...times);
}

/** With the parse that tools use, which goes on after an error. A ratio near 10 is linear, and near 100 quadratic. */
export function parsing() {
  const languages = {
    Jinja: new Environment(),
    Django: new DjangoEnvironment(),
    Nunjucks: new nunjucks.Environment().engine,
  };
  const rows = BROKEN_SOURCES.map(([start, part, end]) => [
    `\`${start}${part}…${end}\``,
    ...Object.values(languages).flatMap(({ frontEnd }) => {
      const timeOf = (count) => cpuTime(() => frontEnd.inspect({ text: start + part.repeat(count) + end }));
      const large = timeOf(10_000);
      return [large / 1000, large / timeOf(1000)];
    }),
  ]);
  const header = Object.keys(languages).flatMap((name) => [`${name}, ms`, "ratio"]);
  printTable("Parsing broken source: 10,000 repeats, and the ratio to 1,000", ["", ...header], rows);
}

export function streaming() {
  const template = new Environment().fromString("{% for i in range(n) %}{{ i }} {{ text }}\n{% endfor %}");
  globalThis.gc?.();
  const before = process.memoryUsage().heapUsed;
  let [bytes, chunks, peak] = [0, 0, 0];
  const start = performance.now();
  for (const chunk of template.generate({ n: 1e7, text: "x".repeat(100) })) {
    bytes += Buffer.byteLength(chunk);
    if (++chunks % 10_000 === 0) peak = Math.max(peak, process.memoryUsage().heapUsed);
  }
  const row = ["`generate`", bytes / 1e6, (performance.now() - start) / 1000, before / 1e6, peak / 1e6];
  printTable("Streaming", ["", "MB written", "seconds", "MB of heap before", "MB of heap at most"], [row]);
}
