import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { TemplateError } from "../../errors/errors.ts";
import { statsOf, toPath } from "../../files/paths.ts";
import { Environment, type ListOptions } from "../../languages/jinja/environment.ts";
import { moduleText, templateText } from "../../precompile/module-text.ts";
import { isThenable } from "../../values/maybe-promise.ts";
import { isSingleModule, modulePath } from "./paths.ts";

// Added here, and not in the class, so that only Node pays for it: precompiling is a step of a build.

export interface CompileOptions extends ListOptions {
  /** Leaves out the templates that do not compile. Otherwise the first of them throws, and nothing is written. */
  readonly ignoreErrors?: boolean | undefined;
}

declare module "../../languages/jinja/environment.ts" {
  interface Environment {
    /**
     * Node only. Writes the loader's templates as ES modules that import only `jingu/runtime`, and gives their names.
     * A target that ends in `.mjs` or `.js` becomes one module for all; any other is a folder, with a module for each.
     */
    compileTemplates(target: string | URL, options?: CompileOptions): string[];
  }
}

const DECLARATION = `import type { PrecompiledTemplate } from "jingu/runtime";
declare const templates: readonly PrecompiledTemplate[];
export default templates;
`;

/** The expression for one of the loader's templates. */
export function precompile(environment: Environment, name: string): string {
  const found = environment.loader?.getSource(environment, name);
  if (!found || isThenable(found)) throw new TypeError("precompiling needs a loader that is not async");
  return templateText(environment.analyse({ text: found.source, name, filename: found.filename }), environment);
}

/** Hands `write` each file that the target gets. `templates` holds the result of `precompile` for each name. */
export function writeModules(
  target: string,
  templates: ReadonlyMap<string, string>,
  write: (path: string, text: string) => void,
): void {
  if (isSingleModule(target)) {
    write(target, moduleText([...templates.values()]));
    write(target.replace(/(m?)js$/, "d.$1ts"), DECLARATION);
    return;
  }
  const lookalikes = new Map<string, string>();
  const fileOf = (name: string): number | undefined => statsOf(join(target, modulePath(name)))?.ino;
  for (const [name, text] of templates) {
    const folded = name.normalize().toLowerCase();
    const earlier = lookalikes.get(folded);
    if (earlier !== undefined && fileOf(earlier) === fileOf(name)) {
      throw new Error(`this file system cannot tell '${earlier}' from '${name}'; compile to one .mjs file`);
    }
    lookalikes.set(folded, name);
    write(join(target, modulePath(name)), moduleText(text));
  }
}

function compileTemplates(this: Environment, target: string | URL, options: CompileOptions = {}): string[] {
  if (!target) throw new TypeError("compileTemplates needs a folder, or the path of a .mjs file");
  const templates = new Map<string, string>();
  for (const name of this.listTemplates(options)) {
    try {
      templates.set(name, precompile(this, name));
    } catch (error) {
      if (!(options.ignoreErrors && error instanceof TemplateError)) throw error;
    }
  }
  writeModules(toPath(target), templates, (path, text) => {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
  });
  return [...templates.keys()];
}

Object.defineProperty(Environment.prototype, "compileTemplates", {
  value: compileTemplates,
  writable: true,
  configurable: true,
});
