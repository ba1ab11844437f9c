import fc from "fast-check";
import { expect, test } from "vitest";
import { DictLoader } from "../../../src/index.ts";
import { Refusal } from "../../../src/tooling/editor/refusal.ts";
import { ENVIRONMENTS, editing, LANGUAGES, rewritten } from "./editor.ts";
import { DATA, NAMES, projectFrom } from "./rename-programs.ts";

const RUNS = Number(process.env.RENAME_RUNS ?? 15);

/** Each name is also data, so that a read which comes to miss its variable shows. */
const FULL_DATA = { ...DATA, ...Object.fromEntries([...NAMES, "fresh"].map((name) => [name, `data ${name}`])) };

function outputsOf(language, texts) {
  const environment = ENVIRONMENTS[language]({ loader: new DictLoader(texts) });
  // A template that another extends counts on that one for its variables, so it is no page.
  const pages = texts.page.includes('extends "other"') ? ["page"] : ["page", "other"];
  return pages.map((name) => {
    try {
      return environment.getTemplate(name).render(FULL_DATA);
    } catch {
      return undefined;
    }
  });
}

/** The projects that come of renaming each name that can be, to a fresh name and to one that is in use. */
function* renamed(language, texts) {
  const { editor, workspace } = editing(language, texts);
  const done = new Set();
  for (const [template, text] of Object.entries(texts)) {
    for (const { 0: old, index } of text.matchAll(/\b[abcfmnp]\b/g)) {
      for (const name of ["fresh", NAMES[index % NAMES.length]]) {
        if (name === old || done.has(`${template} ${index} ${name}`)) continue;
        try {
          const places = editor.rename(workspace.fileOf(template), index, name);
          for (const { document, start } of places) done.add(`${document.path} ${start} ${name}`);
          yield rewritten(workspace, places, () => name);
        } catch (error) {
          if (!(error instanceof Refusal)) throw error;
        }
      }
    }
  }
}

test.each(LANGUAGES)("no rename changes what a project in %s renders", { timeout: RUNS * 5000 }, (language) => {
  let renames = 0;
  const property = fc.property(fc.noShrink(fc.infiniteStream(fc.noBias(fc.nat(9999)))), (numbers) => {
    const before = projectFrom(() => numbers.next().value / 10_000, language);
    const wanted = outputsOf(language, before);
    if (!wanted.some(Boolean)) return;
    for (const after of renamed(language, before)) {
      const outputs = outputsOf(language, after).map((output, place) => wanted[place] && output);
      expect(outputs, JSON.stringify({ before, after }, undefined, 2)).toEqual(wanted);
      renames++;
    }
  });
  fc.assert(property, { seed: 21, numRuns: RUNS });
  // To refuse everything would be safe too.
  expect(renames).toBeGreaterThan(RUNS * 5);
});
