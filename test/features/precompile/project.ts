import { mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { DictLoader, Environment, selectAutoescape } from "jingu";
import { scratch } from "../../core/loaders/scratch.ts";
import { ROOT } from "../../tooling/commands/scratch.ts";

/** A folder with these files, in which the built package is installed. */
export function project(files = {}) {
  const folder = scratch(files);
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(ROOT, join(folder, "node_modules/jingu"), "junction");
  return folder;
}

/** The module that these templates compile to. */
export function precompiled(templates, options = {}, prepare = (_environment) => {}) {
  const target = pathToFileURL(join(project(), "templates.mjs"));
  const environment = new Environment({
    autoescape: selectAutoescape(),
    ...options,
    loader: new DictLoader(templates),
  });
  prepare(environment);
  environment.compileTemplates(target);
  return import(target.href);
}
