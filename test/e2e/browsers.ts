import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

/** The program that the environment's `variable` names, or else the first of these on the path. */
export function findBrowser(variable, names) {
  const onPath = (name) => process.env.PATH.split(delimiter).map((folder) => join(folder, name));
  const path = process.env[variable] ?? names.flatMap(onPath).find(existsSync);
  if (!path) throw new Error(`install ${names[0]}, or set ${variable} to the browser's path`);
  return path;
}
