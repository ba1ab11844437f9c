import { positionAt } from "../../../core/errors/source.ts";
import { partValue, rootPart } from "../../../core/runtime/parts.ts";
import type { RunnableTemplate } from "../../../core/runtime/program.ts";
import { EngineObject } from "../../../core/values/engine-object.ts";
import { after, type MaybePromise } from "../../../core/values/maybe-promise.ts";
import { dissected } from "../../../core/values/texts.ts";
import { makeUndefined } from "../../../core/values/undefined.ts";
import { repr } from "../../../python/text.ts";
import type { Context } from "./context.ts";

/** What importing a template gives: its top-level macros and variables, and its text. */
export class Module extends EngineObject {
  readonly exports = new Map<string, unknown>();
  readonly context: Context;
  readonly #text: string;

  constructor(context: Context, text: string) {
    super();
    this.context = context;
    this.#text = text;
    for (const { code } of context.lineage) {
      for (const name of code.outline.exports) {
        if (context.assigned?.has(name)) this.exports.set(name, context.assigned.get(name));
      }
    }
  }

  get typeName(): string {
    return "TemplateModule";
  }

  override getAttribute(name: string): unknown {
    return this.exports.get(name);
  }

  override text(): string {
    return this.#text;
  }

  override html(): string {
    return this.#text;
  }

  override repr(): string {
    return `<TemplateModule ${repr(this.context.template.name ?? null)}>`;
  }
}

export function evaluateModule(context: Context): MaybePromise<Module> {
  return after(partValue(rootPart(context)), (text) => new Module(context, text));
}

/** What `from … import name` binds. The tag stands at `offset` in the template `from`. */
export function importedName(module: Module, name: string, from: RunnableTemplate, offset: number): unknown {
  const value = module.exports.get(name);
  if (value !== undefined) return value;
  // `DebugUndefined` prints the hint, so it is Jinja's.
  const owner = repr(module.context.template.name ?? null);
  const line = `line ${positionAt(dissected(from.code.source.text.slice(0, offset), 0.25), offset).lineno}`;
  const place = from.name === undefined ? line : `${line} in ${repr(from.name)}`;
  const hint = `the template ${owner} (imported on ${place}) does not export the requested name ${repr(name)}`;
  return makeUndefined({ name, hint });
}
