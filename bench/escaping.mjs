import nunjucks from "../dist/node/nunjucks.js";
import { GOVUK, govukFixtures } from "../test/languages/nunjucks/govuk.mjs";
import { jinguTemplate } from "./jingu.mjs";
import { printTable, timeAll } from "./timing.mjs";
import { page } from "./workloads/page.mjs";

const WORKLOADS = {
  page(options) {
    const [template, data] = [jinguTemplate(page, options), page.data()];
    return () => template.render(data);
  },
  "GOV.UK's fixtures"(options) {
    const [env, fixtures] = [new nunjucks.Environment(new nunjucks.FileSystemLoader(GOVUK), options), govukFixtures()];
    return () => fixtures.map(({ source, context }) => env.renderString(source, context)).join("");
  },
};

/** What `contextualEscaping` costs a warm render. */
export async function escapingByPlace() {
  const rows = [];
  for (const [name, prepare] of Object.entries(WORKLOADS)) {
    const contenders = { off: prepare({}), on: prepare({ contextualEscaping: true }) };
    if (contenders.off() !== contenders.on()) throw new Error(`${name} does not give the same bytes`);
    const { off, on } = await timeAll(contenders);
    rows.push([name, off, on, on / off]);
  }
  printTable("Contextual escaping, in µs", ["workload", "off", "on", "ratio"], rows);
}
