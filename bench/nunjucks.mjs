import nunjucks from "nunjucks";
import jingu from "../dist/node/nunjucks.js";
import { GOVUK, govukFixtures } from "../test/languages/nunjucks/govuk.mjs";
import { jinjaSources } from "./jingu.mjs";
import { printTable, timeAll } from "./timing.mjs";
import { page } from "./workloads/page.mjs";

const [sources, pageData, fixtures] = [jinjaSources(page), page.data(), govukFixtures()];
const fromMemory = (library) => new library.Environment({ getSource: (path) => ({ src: sources[path], path }) });
const fromFiles = (library, options) => new library.Environment(new library.FileSystemLoader(GOVUK), options);
const accordion = fixtures[0];

function allFixtures(library, options) {
  const env = fromFiles(library, options);
  const templates = fixtures.map(({ source }) => library.compile(source, env));
  return () => templates.map((template, index) => template.render(fixtures[index].context)).join("");
}

/** Each sets a library up, and gives the work to time. A first render starts from a new environment. */
const WORKLOADS = {
  page(library) {
    const env = fromMemory(library);
    return () => env.render("main.html", pageData);
  },
  [`${fixtures.length} govuk fixtures`]: (library) => allFixtures(library, {}),
  "the same with trimBlocks and lstripBlocks": (library) =>
    allFixtures(library, { trimBlocks: true, lstripBlocks: true }),
  "page, first render": (library) => () => fromMemory(library).render("main.html", pageData),
  "govuk accordion, first render": (library) => () =>
    fromFiles(library).renderString(accordion.source, accordion.context),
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
