import type { Source } from "../errors/source.ts";
import type { Runtime } from "../runtime/program.ts";
import type { SandboxRuntime } from "../runtime/sandbox.ts";
import type { BaseTemplate } from "../runtime/template.ts";
import type { Builtin } from "../values/builtin.ts";
import type { BuiltinKind } from "../values/callable.ts";
import type { MaybePromise } from "../values/maybe-promise.ts";
import { active } from "../values/render.ts";
import type { Guard } from "../values/settings.ts";
import { dissected } from "../values/texts.ts";
import type { UndefinedClass } from "../values/undefined.ts";
import type { Library } from "./language.ts";
import { Layer } from "./layer.ts";
import type { OptionsOf } from "./option-schema.ts";
import type { BaseOptions } from "./options.ts";
import type { TIME_ZONE_OPTION } from "./render-options.ts";
import type { TemplateCache } from "./template-cache.ts";

/** All that a sandbox changes in an environment. */
export interface Sandbox extends SandboxRuntime {
  readonly guard: Guard;
  /** What templates get in place of a filter, test or method. Asked at each look-up, so it should remember. */
  adapt(builtin: Builtin, name: string): Builtin;
  /** Throws for a template that is too long to be parsed. */
  checkSource(source: Source): void;
  /** Throws for a template of too many nodes to be compiled. */
  checkSize(source: Source, nodes: number): void;
}

type Templates = Pick<TemplateCache, "named" | "loaderOf">;

/** The side of an environment that its running templates see. */
export class LayeredRuntime implements Runtime {
  readonly environment: Pick<Runtime, "joinPath">;
  readonly options: BaseOptions;
  readonly timeZone: string | undefined;
  readonly globals: Layer<unknown>;
  filters: ReadonlyMap<string, Builtin>;
  tests: ReadonlyMap<string, Builtin>;
  undefined: UndefinedClass | undefined = undefined;
  policies: object = {};
  guard: Guard | undefined = undefined;
  sandbox: Sandbox | undefined = undefined;
  readonly markupMethods: Library["markupMethods"];
  readonly memberHint: Library["memberHint"];
  readonly #builtins: Readonly<Record<BuiltinKind, Layer<Builtin>>>;
  readonly #findMember: Library["findMember"];
  readonly #templates: Templates;
  #changes = 0;
  #parent: LayeredRuntime | undefined = undefined;

  constructor(environment: Pick<Runtime, "joinPath">, options: BaseOptions, library: Library, templates: Templates) {
    this.environment = environment;
    this.options = options;
    this.timeZone = (options as OptionsOf<typeof TIME_ZONE_OPTION>).timeZone;
    this.globals = new Layer(library.globals);
    this.#builtins = { filter: new Layer(library.filters), test: new Layer(library.tests) };
    this.filters = this.#builtins.filter;
    this.tests = this.#builtins.test;
    this.#findMember = library.findMember;
    this.markupMethods = library.markupMethods;
    this.memberHint = library.memberHint;
    this.#templates = templates;
  }

  get revision(): number {
    return this.#parent ? this.#changes + this.#parent.revision : this.#changes;
  }

  define(kind: BuiltinKind, name: string, builtin: Builtin): void {
    this.#builtins[kind].own.set(name, builtin);
    this.#changes++;
  }

  /** Has every template link its filters, tests and loads again. */
  relink(): void {
    this.#changes++;
  }

  /** Makes this the runtime of an overlay. */
  inherit(parent: LayeredRuntime): void {
    this.#parent = parent;
    for (const kind of ["filter", "test"] as const) {
      // What the inherited extensions have added again would hide the parent's replacements.
      this.#builtins[kind].own.clear();
      this.#builtins[kind].below = parent.#builtins[kind];
    }
    this.globals.below = parent.globals;
  }

  useSandbox(sandbox: Sandbox): void {
    const adapt = (builtin: Builtin, name: string): Builtin => sandbox.adapt(builtin, name);
    this.sandbox = sandbox;
    this.guard = sandbox.guard;
    this.filters = new Layer(this.#builtins.filter, adapt);
    this.tests = new Layer(this.#builtins.test, adapt);
    this.#changes++;
  }

  findMember(owner: unknown, name: string): Builtin | undefined {
    const member = this.#findMember?.(owner, name);
    return member && this.sandbox ? this.sandbox.adapt(member, name) : member;
  }

  load(name: string): MaybePromise<BaseTemplate> {
    return this.#templates.named(dissected(name), active.canWait);
  }

  loaderOf(name: string): () => MaybePromise<BaseTemplate> {
    return this.#templates.loaderOf(dissected(name));
  }

  readonly joinPath = (name: string, parent: string): string =>
    this.environment.joinPath(dissected(name, 1 / 8), parent);
}
