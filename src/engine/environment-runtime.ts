import type { Source } from "../errors/source.ts";
import type { Environment } from "../languages/jinja/environment.ts";
import type { Extension } from "../languages/jinja/extensions/extension.ts";
import { FILTERS, GLOBALS, TESTS } from "../languages/jinja/library/registry.ts";
import type { EnvironmentOptions } from "../languages/jinja/options.ts";
import { findHtmlMember } from "../python/methods/html.ts";
import { findPythonMember } from "../python/methods/index.ts";
import type { Runtime, Sandbox } from "../runtime/runtime.ts";
import type { CompiledTemplate } from "../runtime/template.ts";
import { applicationBuiltin } from "../values/application.ts";
import type { Builtin, BuiltinKind } from "../values/callable.ts";
import type { MaybePromise } from "../values/maybe-promise.ts";
import { active, spend } from "../values/render.ts";
import { defaultPolicies, type Guard, type Policies } from "../values/settings.ts";
import type { UndefinedClass } from "../values/undefined.ts";
import { Layer } from "./layer.ts";
import type { TemplateCache } from "./template-cache.ts";

const STANDARD_FILTERS = /* @__PURE__ */ new Map(Object.entries(FILTERS));
const STANDARD_TESTS = /* @__PURE__ */ new Map(Object.entries(TESTS));
const STANDARD_GLOBALS = /* @__PURE__ */ new Map(Object.entries(GLOBALS));

/** All that a sandbox changes in an environment. */
export interface Enclosure extends Sandbox {
  readonly guard: Guard;
  /** What templates get in place of a filter, test or method. Asked at each look-up, so it should remember. */
  adapt(builtin: Builtin, name: string): Builtin;
  /** Throws for a template that is too long to be parsed. */
  checkSource(source: Source): void;
  /** Throws for a template of too many nodes to be compiled. */
  checkSize(source: Source, nodes: number): void;
}

/** The side of an environment that its running templates see. */
export class EnvironmentRuntime implements Runtime {
  readonly environment: Environment;
  readonly undefined: UndefinedClass | undefined;
  readonly timeZone: string | undefined;
  readonly newlineSequence: string;
  readonly policies: Policies;
  readonly finalize: Builtin | undefined;
  readonly globals = new Layer(STANDARD_GLOBALS);
  readonly extensions = new Map<string, Extension>();
  readonly #builtins = { filter: new Layer(STANDARD_FILTERS), test: new Layer(STANDARD_TESTS) };
  filters: ReadonlyMap<string, Builtin> = this.#builtins.filter;
  tests: ReadonlyMap<string, Builtin> = this.#builtins.test;
  guard: Guard | undefined = undefined;
  sandbox: Enclosure | undefined = undefined;
  readonly #templates: TemplateCache;
  #changes = 0;
  #parent: EnvironmentRuntime | undefined = undefined;

  constructor(environment: Environment, options: EnvironmentOptions, templates: TemplateCache) {
    this.environment = environment;
    this.undefined = options.undefined;
    this.timeZone = options.timeZone;
    this.newlineSequence = options.newlineSequence ?? "\n";
    this.policies = { ...defaultPolicies(), ...options.policies };
    this.finalize = options.finalize && applicationBuiltin(options.finalize);
    this.#templates = templates;
  }

  get revision(): number {
    return this.#parent ? this.#changes + this.#parent.revision : this.#changes;
  }

  define(kind: BuiltinKind, name: string, builtin: Builtin): void {
    this.#builtins[kind].own.set(name, builtin);
    this.#changes++;
  }

  /** Makes this the application of an overlay. */
  restOn(parent: EnvironmentRuntime): void {
    this.#parent = parent;
    for (const kind of ["filter", "test"] as const) {
      // What the inherited extensions have added again would hide the parent's replacements.
      this.#builtins[kind].own.clear();
      this.#builtins[kind].below = parent.#builtins[kind];
    }
    this.globals.below = parent.globals;
  }

  enclose(sandbox: Enclosure): void {
    const adapt = (builtin: Builtin, name: string): Builtin => sandbox.adapt(builtin, name);
    this.sandbox = sandbox;
    this.guard = sandbox.guard;
    this.filters = new Layer(this.#builtins.filter, adapt);
    this.tests = new Layer(this.#builtins.test, adapt);
    this.#changes++;
  }

  findMember(owner: unknown, name: string): Builtin | undefined {
    const member = findPythonMember(owner, name) ?? findHtmlMember(owner, name);
    return member && this.sandbox ? this.sandbox.adapt(member, name) : member;
  }

  load(name: string, parent: string | undefined): MaybePromise<CompiledTemplate> {
    spend(name.length);
    return this.#templates.named(parent === undefined ? name : this.environment.joinPath(name, parent), active.canWait);
  }

  extension(identifier: string): Extension | undefined {
    return this.extensions.get(identifier);
  }
}
