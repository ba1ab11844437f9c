import { dirname } from "node:path";
import type { BaseLoader } from "../../../core/engine/loaders/base.ts";
import { fail } from "../../../core/errors/errors.ts";
import type { Source } from "../../../core/errors/source.ts";
import { runToEnd, runToEndAsync } from "../../../core/runtime/drivers.ts";
import { partText, rootPart } from "../../../core/runtime/parts.ts";
import { isStr } from "../../../core/values/markup.ts";
import { after, type MaybePromise } from "../../../core/values/maybe-promise.ts";
import { active, newRender, renderState } from "../../../core/values/render.ts";
import type { CompiledTemplate } from "../../../languages/jinja/environment.ts";
import type { SyntaxOptions } from "../../../languages/jinja/syntax/options.ts";
import { MAX_TEMPLATES, Recent } from "../algorithms/recent.ts";
import type { Inventory } from "../inventory/inventory.ts";
import type { SearchPath } from "../play/search-path.ts";
import type { Vault } from "../vault/vault.ts";
import type { Dialect } from "./dialect.ts";
import { isTemplate, syntaxOf } from "./header.ts";
import { fileText, resultOf } from "./output.ts";
import type { Resolver, Scope } from "./scope.ts";
import { currentSecrets, SECRETS, Secrets } from "./secrets.ts";

export interface EvaluatorParts {
  readonly environment: Dialect;
  readonly syntax: SyntaxOptions;
  readonly searchPath: SearchPath;
  readonly inventory: Inventory;
  readonly vault: Vault;
  readonly loaderOf: (folders: readonly string[]) => BaseLoader;
  /** The text of a file, decrypted. */
  readonly read: (path: string) => string;
  /** Like `read`, for a file that may be binary. */
  readonly readData: (path: string) => string;
}

/** What a look-up or filter can know of the template that has called it. */
export interface Caller {
  readonly evaluator: Evaluator;
  readonly scope: Scope;
}

const CALLER = Symbol("task");
const MAX_ENVIRONMENTS = 50;
const MAX_FILES = 400;

export function currentCaller(): Caller {
  return (
    (renderState().get(CALLER) as Caller | undefined) ?? fail("this works only in a template of an AnsibleEnvironment")
  );
}

/** Runs the templates of files and variables. */
export class Evaluator implements Resolver {
  readonly parts: EvaluatorParts;
  readonly vault: Vault;
  /** By syntax and folder. */
  readonly #environments = new Recent<Dialect>(MAX_ENVIRONMENTS);
  readonly #ofVariables = new Recent<CompiledTemplate>(MAX_TEMPLATES);
  readonly #ofFiles = new Recent<CompiledTemplate>(MAX_FILES);

  constructor(parts: EvaluatorParts) {
    this.parts = parts;
    this.vault = parts.vault;
  }

  isTemplate(text: string): boolean {
    return isTemplate(text, this.parts.syntax);
  }

  /** The value of a variable's template. */
  evaluate(text: string, scope: Scope): unknown {
    const template = this.#ofVariables.get(text, () => this.#compile({ text }, this.parts.syntax, false));
    return this.run(template, scope, false, (result) => result);
  }

  /** Gives `undefined` for a file that holds no tag. */
  compileFile(source: Source, syntax = this.parts.syntax): CompiledTemplate | undefined {
    if (!isTemplate(source.text, syntax)) return undefined;
    return this.#ofFiles.get(JSON.stringify([source, syntax]), () => this.#compile(source, syntax, true));
  }

  render(template: CompiledTemplate, scope: Scope, canWait: boolean, newline?: string): MaybePromise<string> {
    return this.run(template, scope, canWait, fileText, newline);
  }

  /** `use` gets the template's result while the render lasts. One inside another counts against the same limits. */
  run<T>(
    template: CompiledTemplate,
    scope: Scope,
    canWait: boolean,
    use: (result: unknown) => T,
    newline = "\n",
  ): MaybePromise<T> {
    const { runtime, code } = template;
    const meter = (active.state?.has(CALLER) ? active.meter : undefined) ?? runtime.sandbox?.createMeter();
    const render = newRender(runtime, canWait, meter);
    const secrets = currentSecrets() ?? new Secrets(this.vault);
    secrets.noteInput(code.source.text);
    secrets.noteInput(scope.variables);
    render.state = new Map<unknown, unknown>().set(CALLER, { evaluator: this, scope }).set(SECRETS, secrets);
    const work = (): MaybePromise<T> =>
      after(partText(rootPart(template.createContext(canWait, scope.context()))), (text) =>
        use(withNewlinesOf(code.source.text, resultOf(text), newline)),
      );
    return canWait ? runToEndAsync(render, work, undefined) : runToEnd(render, work, undefined);
  }

  #compile(source: Source, given: SyntaxOptions, isFile: boolean): CompiledTemplate {
    const { environment, searchPath, loaderOf } = this.parts;
    const syntax = syntaxOf(source, given);
    const folders = searchPath.folders("templates", source.filename && dirname(source.filename));
    const key = JSON.stringify([syntax, folders]);
    const overlay = this.#environments.get(key, () => environment.overlay({ ...syntax, loader: loaderOf(folders) }));
    return overlay.compileEntry(source, isFile);
  }
}

/** A result that is text ends in at least as many newlines as its template. A carriage return ends the count. */
function withNewlinesOf(source: string, result: unknown, newline: string): unknown {
  if (!isStr(result)) return result;
  const missing = finalNewlines(source) - finalNewlines(result.toString());
  return missing > 0 ? result + newline.repeat(missing) : result;
}

function finalNewlines(text: string): number {
  let count = 0;
  while (text[text.length - 1 - count] === "\n") count++;
  return count;
}
