/** Random projects that use a few names in every way that a language lets a value travel. */

export const NAMES = ["a", "b", "c"];
export const TEMPLATES = ["page", "other", "base", "part", "lib"];
/** Those that a template may include. A later one never includes an earlier one, so every render ends. */
const INCLUDED = { page: ["part", "lib"], other: ["part"], base: ["part"], part: ["lib"], lib: [] };

export const DATA = {
  rows: [1, 2],
  nothing: [],
  yes: true,
  no: false,
  partName: "part",
  libName: "lib",
  baseName: "base",
  otherName: "other",
};

export function projectFrom(random, language) {
  const pick = (...items) => items[Math.floor(random() * items.length)];
  const chance = (odds) => random() < odds;
  const name = () => pick(...NAMES);
  const target = (template) => (chance(0.1) ? `${template}Name` : `"${template}"`);
  let serial = 0;
  const value = () => (chance(0.15) && language !== "nunjucks" ? name() : `"v${++serial}"`);

  const inherited = (text) =>
    `{% for ${name()} in rows %}${text}{{ ${language === "django" ? "block.super" : "super()"} }}{% endfor %}`;

  function template(self) {
    const blocks = ["a", "b"];
    const body = (depth) => Array.from({ length: pick(1, 2, 2, 3) }, () => statement(depth + 1)).join("");
    const include = (rest) => (INCLUDED[self][0] ? `{% include ${target(pick(...INCLUDED[self]))}${rest} %}` : "");
    const block = (depth, rest = "") =>
      blocks[0] && INCLUDED[self].includes("part")
        ? `{% block ${blocks.shift()}${rest} %}${body(depth)}${self === "page" && chance(0.3) ? inherited(body(2)) : ""}{% endblock %}`
        : "";
    const call = (callee) =>
      `${callee}(${pick("", value(), `${name()}=${value()}`, language === "jinja" ? `**{"${name()}": 7}` : "")})`;
    const callee = () => pick("m", "m", "n", "f.m");
    const leaves = [() => `[{{ ${name()} }}]`, () => `[{{ ${name()} }}]`, () => include("")];
    const nested = [
      (depth) => `{% for ${name()} in rows %}${body(depth)}{% endfor %}`,
      (depth) => `{% if ${pick("yes", "no")} %}${body(depth)}${pick("", `{% else %}${body(depth)}`)}{% endif %}`,
      (depth) => block(depth),
      (depth) =>
        `{% for ${name()} in nothing %}{% ${language === "django" ? "empty" : "else"} %}${body(depth)}{% endfor %}`,
      (depth) => `{% filter lower %}${body(depth)}{% endfilter %}`,
    ];
    if (language === "django") {
      leaves.push(
        () => `{% firstof ${value()} as ${name()} %}`,
        () => `{% cycle "x" "y" as ${name()} %}`,
        () => `{% regroup rows by ${name()} as ${name()} %}`,
        () => include(` with ${name()}=${value()}${pick("", " only")}`),
      );
      nested.push((depth) => `{% with ${name()}=${value()} %}${body(depth)}{% endwith %}`);
    } else {
      leaves.push(
        () => `{% set ${name()} = ${value()} %}`,
        () => `{% set ${name()} = ${value()} %}`,
      );
      nested.push(
        (depth) => `{% set ${name()} %}${body(depth)}{% endset %}`,
        () => `{% macro p() %}[{{ ${name()} }}]{% endmacro %}${body(2)}{{ p() }}`,
      );
    }
    if (language === "jinja") {
      nested.push(
        (depth) => `{% with ${name()} = ${value()} %}${body(depth)}{% endwith %}`,
        (depth) => `{% for ${name()} in rows if ${name()} %}${body(depth)}{% endfor %}`,
        () => `{{ rows|map(${name()} => ${name()})|join }}`,
        (depth) => block(depth, " scoped"),
      );
    }
    const statement = (depth) => (depth < 3 && chance(0.45) ? pick(...nested)(depth) : pick(...leaves)());

    const parent = self === "page" ? pick("base", "base", "other") : self === "other" && chance(0.5) && "base";
    let head = parent ? `{% extends ${target(parent)} %}` : "";
    if (parent && language !== "django" && chance(0.1)) head = `{% if ${pick("yes", "no")} %}${head}{% endif %}`;
    if (language === "django" && chance(0.3)) {
      head += `{% partialdef p %}${body(2)}{% endpartialdef %}`;
      leaves.push(() => "{% partial p %}");
    } else if (language !== "django" && (self === "lib" || chance(0.5))) {
      const [first, second] = pick(["a", "b"], ["b", "c"], ["c", "a"]);
      const inner = `${body(2)}{% if caller %}{{ ${call("caller")} }}{% endif %}`;
      const own = `{% macro m(${first}="p", ${second}=${chance(0.2) ? name() : '"q"'}) %}[{{ ${first} }}]${inner}{% endmacro %}`;
      if (self === "lib") return `${own}{% set ${name()} = "top" %}${body(2)}`;
      const context = pick("", " with context");
      head += `{% import ${target("lib")} as f${context} %}${pick(own, `{% from ${target("lib")} import m${context} %}`)}`;
      head += pick("{% set n = m %}", "{% set n = f.m %}", "{% set n = [m][0] %}", '{% from "lib" import m as n %}');
      leaves.push(
        () => `{{ ${call(callee())} }}`,
        () => `{{ ${call(callee())} }}`,
        () => pick(`{{ f.${name()} }}`, `{{ f.${name()} }}`, `{{ f["${name()}"] }}`),
      );
      nested.push(() => `{% call(${name()}="d") ${call(callee())} %}[{{ ${name()} }}]{% endcall %}`);
    }
    return head + body(0) + block(0);
  }

  return Object.fromEntries(TEMPLATES.map((self) => [self, template(self)]));
}
