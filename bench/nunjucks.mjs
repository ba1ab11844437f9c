import { fileURLToPath } from "node:url";
import nunjucks from "nunjucks";
import jingu from "../dist/node/nunjucks.js";
import { fixturesIn, GOVUK, govukFixtures } from "../test/languages/nunjucks/govuk.mjs";
import { jinjaSources } from "./jingu.mjs";
import { printTable, timeAll } from "./timing.mjs";
import { page } from "./workloads/page.mjs";

const [sources, pageData, fixtures] = [jinjaSources(page), page.data(), govukFixtures()];
const fromMemory = (library) => new library.Environment({ getSource: (path) => ({ src: sources[path], path }) });
const fromFiles = (library, root, options) => new library.Environment(new library.FileSystemLoader(root), options);
const installed = (folder) => fileURLToPath(new URL(`node_modules/${folder}`, import.meta.url));
const accordion = fixtures[0];
const TRIMMED = { trimBlocks: true, lstripBlocks: true };

const rendering = (root, cases, options) => (library) => {
  const env = fromFiles(library, root, options);
  const templates = cases.map(({ source }) => library.compile(source, env));
  return () => templates.map((template, index) => template.render(cases[index].context)).join("");
};

/** These are written for trimmed blocks. Only one in `every` of the fixtures is taken. */
function designSystem(root, components, key, every = 1) {
  const cases = fixturesIn(root, components, key).filter((_, index) => index % every === 0);
  return rendering(root, cases, TRIMMED);
}

/** Each sets a library up, and gives the work to time. A first render starts from a new environment. */
const WORKLOADS = {
  page(library) {
    const env = fromMemory(library);
    return () => env.render("main.html", pageData);
  },
  [`${fixtures.length} govuk fixtures`]: rendering(GOVUK, fixtures, {}),
  "the same with trimBlocks and lstripBlocks": rendering(GOVUK, fixtures, TRIMMED),
  "NHS.UK's fixtures": designSystem(installed("nhsuk-frontend/dist"), "nhsuk/components", "context", 10),
  "The National Archives' fixtures": designSystem(
    installed("@nationalarchives/frontend"),
    "nationalarchives/components",
    "options",
  ),
  "page, first render": (library) => () => fromMemory(library).render("main.html", pageData),
  "govuk accordion, first render": (library) => () =>
    fromFiles(library, GOVUK).renderString(accordion.source, accordion.context),
};

export async function dropIn() {
  const rows = [];
  for (const [name, setUp] of Object.entries(WORKLOADS)) {
    const contenders = { ours: setUp(jingu), theirs: setUp(nunjucks) };
    if (contenders.ours() !== contenders.theirs()) throw new Error(`jingu/nunjucks renders '${name}' differently`);
    const { ours, theirs } = await timeAll(contenders);
    rows.push([name, ours, theirs, theirs / ours]);
  }
  printTable("The Nunjucks drop-in, in µs", ["", "jingu/nunjucks", "Nunjucks", "× faster"], rows);
}
