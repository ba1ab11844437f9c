import { readdirSync, readFileSync } from "node:fs";
import { extname, join } from "node:path";
import { UsageError } from "../../core/errors/describe.ts";
import { realPath } from "../../features/ansible/filters/machine.ts";
import { statsOf } from "../../features/files/paths.ts";
import { noteInput } from "../../features/files/protected-inputs.ts";
import { languageNamed } from "../../languages/index.ts";
import { readTemplate } from "./authoring/template-files.ts";
import type { Settings } from "./settings/schema.ts";

/** One file of a folder of templates. */
export interface TreeFile {
  readonly path: string;
  readonly output: string;
  /** Those of a file that is no text, such as an image, and is copied. */
  readonly bytes: Buffer | undefined;
}

/** The files under a folder, each with its place under `output`. An ending such as `.j2` is dropped there. */
export function treeOf(folder: string, output: string, settings: Settings): TreeFile[] {
  if (statsOf(output)?.isDirectory() === false)
    throw new UsageError(`${folder} is a folder, so --output must be one too`);
  const { endings } = languageNamed(settings.language);
  const realOutput = realPath(output);
  if (realOutput === realPath(folder))
    throw new UsageError(`${output} holds the templates, and cannot take the output too`);
  const files = new Map<string, TreeFile>();
  const search = (from: string, to: string, above: readonly string[]): void => {
    const real = realPath(from);
    if (real === realOutput || above.includes(real)) return;
    for (const name of readdirSync(from).sort()) {
      const path = join(from, name);
      if (statsOf(path)?.isDirectory()) {
        if (name !== ".git") search(path, join(to, name), [...above, real]);
        continue;
      }
      const ending = extname(name);
      const place = join(to, endings.includes(ending.slice(1)) ? name.slice(0, -ending.length) : name);
      if (files.has(place))
        throw new UsageError(`both ${files.get(place)?.path} and ${path} would be written to ${place}`);
      noteInput(path);
      files.set(place, {
        path,
        output: place,
        bytes: readTemplate({ path, folder }, settings) ? undefined : readFileSync(path),
      });
    }
  };
  search(folder, output, []);
  if (files.size === 0) throw new UsageError(`${folder} holds no templates`);
  return [...files.values()];
}
