import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Template as HuggingFaceTemplate } from "@huggingface/jinja";
import { Eta } from "eta";
import Handlebars from "handlebars";
import minijinja from "minijinja-js";
import nunjucks from "nunjucks";
import pug from "pug";
import { jinjaSources } from "./jingu.mjs";

/** Each peer, set up for production, turns a workload into a function of the data, or into nothing if it cannot. */
export const peers = {
  Pug({ pug: sources }) {
    const folder = mkdtempSync(join(tmpdir(), "jingu-bench-"));
    for (const [name, source] of Object.entries(sources)) writeFileSync(join(folder, `${name}.pug`), source);
    const render = pug.compileFile(join(folder, "main.pug"), { compileDebug: false });
    rmSync(folder, { recursive: true });
    return render;
  },

  Eta({ eta: sources }) {
    const eta = new Eta({ autoTrim: false, cache: true });
    for (const [name, source] of Object.entries(sources)) eta.loadTemplate(`@${name}`, source);
    return (data) => eta.render("@main", data);
  },

  Handlebars({ handlebars: { main, helpers = {}, ...partials }, autoescape }) {
    const handlebars = Handlebars.create();
    const e = handlebars.escapeExpression;
    handlebars.registerPartial(partials);
    handlebars.registerHelper({
      add: (a, b) => a + b,
      multiply: (a, b) => a * b,
      equals: (a, b) => a === b,
      default: (value, fallback) => value ?? fallback,
      replace: (text, old, replacement) => text.replaceAll(old, replacement),
      upper: (text) => text.toUpperCase(),
      trim: (text) => text.trim(),
      badge: (text, kind) => new handlebars.SafeString(`<span class="${e(kind)}">${e(text)}</span>`),
      ...helpers,
    });
    return handlebars.compile(main, { noEscape: !autoescape, ignoreStandalone: true });
  },

  Nunjucks(workload) {
    const sources = jinjaSources(workload);
    const adapt = workload.nunjucks ?? ((source) => source);
    const loader = { getSource: (path) => ({ src: adapt(sources[path]), path }) };
    const template = new nunjucks.Environment(loader, { autoescape: workload.autoescape ?? false }).getTemplate(
      "main.html",
      true,
    );
    return (data) => template.render(data);
  },

  "@huggingface/jinja"({ huggingface, jinja }) {
    if (!huggingface) return undefined;
    // It always trims blocks, so the whitespace next to them is written as values.
    const source = jinja.main.replace(/%\}\n/g, "%}{{ '\\n' }}");
    const template = new HuggingFaceTemplate(source);
    return (data) => template.render(data);
  },

  "minijinja-js"(workload) {
    const env = new minijinja.Environment();
    for (const [name, source] of Object.entries(jinjaSources(workload))) env.addTemplate(name, source);
    // It escapes by the ending of the name.
    if (!workload.autoescape) env.addTemplate("main.txt", workload.jinja.main);
    return (data) => env.renderTemplate(workload.autoescape ? "main.html" : "main.txt", data);
  },
};

/** Engines spell the same entities differently, and some escape more characters than they must. */
export function withPlainEntities(text) {
  return text
    .replaceAll("&quot;", "&#34;")
    .replaceAll("&#x27;", "&#39;")
    .replaceAll("&#x2f;", "/")
    .replaceAll("&#x3D;", "=");
}
