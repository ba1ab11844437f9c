import { type StoredCode, storedCode, templateCode } from "../backends/tiers.ts";
import type { Source } from "../errors/source.ts";
import { closeTrace } from "../errors/trace.ts";
import type { Unit } from "../ir/nodes.ts";
import type { FrontEnd, Parsed } from "../languages/jinja/front-end.ts";
import type { Backend, EnvironmentOptions } from "../languages/jinja/options.ts";
import type { TemplateCode } from "../runtime/program.ts";
import { CompiledTemplate } from "../runtime/template.ts";
import { isThenable, type MaybePromise } from "../values/maybe-promise.ts";
import { andThen } from "./and-then.ts";
import { escapesByDefault } from "./autoescape.ts";
import { Bytecode } from "./bytecode.ts";
import type { EnvironmentRuntime } from "./environment-runtime.ts";
import type { BaseLoader, TemplateSource } from "./loaders/base.ts";
import { VERSION } from "./version.ts";

/** A JavaScript engine may take seconds over the code of a larger template, and a sandbox cannot stop it. */
const MOST_COMPILED_NODES = 10_000;

/** Makes an environment's templates: from a string, or from what a loader and the bytecode cache have. */
export class TemplateMaker {
  readonly #runtime: EnvironmentRuntime;
  readonly #frontEnd: FrontEnd;
  readonly #autoescape: EnvironmentOptions["autoescape"];
  readonly #backend: Backend;
  readonly #bytecode: Bytecode | undefined;

  constructor(
    runtime: EnvironmentRuntime,
    frontEnd: FrontEnd,
    { autoescape, backend = "auto", bytecodeCache }: EnvironmentOptions,
  ) {
    this.#runtime = runtime;
    this.#frontEnd = frontEnd;
    this.#autoescape = autoescape ?? escapesByDefault;
    this.#backend = backend;
    this.#bytecode = bytecodeCache && backend !== "interpreter" ? new Bytecode(bytecodeCache) : undefined;
  }

  escapes(name: string | undefined): boolean {
    return Boolean(typeof this.#autoescape === "function" ? this.#autoescape(name) : this.#autoescape);
  }

  fromTree(parsed: Parsed): CompiledTemplate {
    return new CompiledTemplate({ runtime: this.#runtime, code: this.#compile(parsed) });
  }

  /** Gives a promise if the loader does, or if `canWait` and the bytecode cache does. */
  load(loader: BaseLoader, name: string, canWait: boolean): MaybePromise<CompiledTemplate> {
    return andThen(loader.getSource(this.#runtime.environment, name), (found) =>
      andThen(this.#codeOf(found, name, canWait), (code) => {
        const loaderName = found.loaderName ?? loader.constructor.name;
        return new CompiledTemplate({
          runtime: this.#runtime,
          code,
          loaderName,
          isUpToDate: found.isUpToDate?.bind(found),
        });
      }),
    );
  }

  #codeOf(found: TemplateSource, name: string, canWait: boolean): MaybePromise<TemplateCode> {
    if (found.compiled) return found.compiled(this.#runtime, name);
    const written = { text: found.source, name, filename: found.filename };
    const bytecode = this.#bytecode;
    if (!bytecode) return this.#compile(this.#frontEnd.parse(written));

    const source = this.#frontEnd.preprocess(written);
    const autoescape = this.escapes(name);
    const identity = JSON.stringify([VERSION, this.#frontEnd.fingerprint(), autoescape, name, source.text]);
    const unit = (): Unit => this.#lower(this.#frontEnd.parse(written), autoescape);
    const use = (entry: string | undefined): TemplateCode => {
      const stored: StoredCode = entry === undefined ? storedCode(unit()) : JSON.parse(entry);
      if (entry === undefined) bytecode.save(identity, JSON.stringify(stored));
      return templateCode({ source, autoescape, backend: this.#backend, unit, stored });
    };
    const entry = canWait || !bytecode.isAsync ? bytecode.load(identity) : undefined;
    return canWait ? andThen(entry, use) : use(isThenable(entry) ? undefined : entry);
  }

  #compile(parsed: Parsed): TemplateCode {
    const source: Source = parsed.source;
    const autoescape = this.escapes(source.name);
    const unit = this.#lower(parsed, autoescape);
    const backend = unit.size > MOST_COMPILED_NODES ? "interpreter" : this.#backend;
    return templateCode({ source, autoescape, backend, unit: () => unit });
  }

  #lower(parsed: Parsed, autoescape: boolean): Unit {
    try {
      return this.#frontEnd.lower(parsed, autoescape);
    } catch (error) {
      // An extension can build a tree that is deeper than the parser would allow.
      throw closeTrace(error);
    }
  }
}
