import { describeError } from "../../../core/errors/describe.ts";
import { SecurityError, TemplateError, TemplateLimitError, TemplateRuntimeError } from "../../../core/errors/errors.ts";
import { dictEntries } from "../../../core/values/dict.ts";
import { isMapping, type Mapping } from "../../../core/values/kinds.ts";
import { StrictChainableUndefined } from "../../../core/values/undefined.ts";
import { toText } from "../../../python/text.ts";
import type { Variables } from "../inventory/overriding.ts";
import type { FolderKind } from "../play/search-path.ts";
import type { Vault } from "../vault/vault.ts";
import { type Layer, stacked } from "./layers.ts";
import { copied, LazyDict, lazyList } from "./lazy-copy.ts";
import { Failure, isMissing, orMissing } from "./missing.ts";
import { currentSecrets } from "./secrets.ts";
import { isEncrypted, isUnsafe } from "./tags.ts";
import { Unknown, UnknownError } from "./unknown.ts";

/** What a scope needs for the values that are not plain data. */
export interface Resolver {
  readonly vault: Vault;
  isTemplate(text: string): boolean;
  evaluate(text: string, scope: Scope): unknown;
}

/** A variable that is made anew for each template that reads it. */
export class Computed {
  readonly make: (scope: Scope) => unknown;

  constructor(make: (scope: Scope) => unknown) {
    this.make = make;
  }
}

/** Whether it arises depends on which variable is read first, so it is not remembered. */
class CircleError extends TemplateRuntimeError {}

/** The variables of one host. Their values may hold templates, each of which runs when its part is first read. */
export class Scope {
  readonly variables: Variables;
  /** That of the template that is being rendered, where look-ups search last. */
  folder: string | undefined;
  /** The folder in which `first_found` looks, which depends on how the task calls it. */
  kind: FolderKind = "templates";
  readonly #resolver: Resolver;
  readonly #unlisted: Mapping | undefined;
  /** What each template has given, or thrown. */
  readonly #results = new Map<string, unknown>();
  /** The variable of each template that is running, outermost first. */
  readonly #running = new Map<string, string>();

  /** Templates see the `unlisted` variables too, but `dict` lacks them. */
  constructor(variables: Variables, resolver: Resolver, unlisted?: Mapping) {
    this.#unlisted = unlisted;
    this.variables = variables;
    this.#resolver = resolver;
  }

  /** Another scope, with more variables on top. */
  with(...layers: Layer[]): Scope {
    const inner = new Scope(stacked([this.variables, ...layers]), this.#resolver);
    inner.kind = this.kind;
    return inner;
  }

  /** The variables as a dict. What a template changes in one, no other template sees. */
  dict(): LazyDict {
    return new LazyDict(this.variables, (value, name) => this.expand(value, String(name)));
  }

  /** Like `dict`, for the names of a template: reading one never throws. */
  context(): LazyDict {
    const variables = this.#unlisted ? new Map([...this.variables, ...dictEntries(this.#unlisted)]) : this.variables;
    return new LazyDict(variables, (value, name) => {
      try {
        return this.expand(value, String(name));
      } catch (error) {
        if (error instanceof TemplateLimitError || !(error instanceof TemplateRuntimeError)) throw error;
        return new Failure(error);
      }
    });
  }

  /** What a template would get for a value that is stored under this name. */
  expand(stored: unknown, name: string): unknown {
    const value = this.#resolver.vault.shown(stored);
    if (typeof value === "string") return this.#resolver.isTemplate(value) ? this.#resultOf(value, name) : value;
    if (value instanceof Computed) return value.make(this);
    if (value instanceof Unknown) value.fail();
    if (isUnsafe(value)) return copied(value.__ansible_unsafe);
    if (isEncrypted(value)) return naming(name, () => this.#open(toText(value.__ansible_vault)));
    const expand = (part: unknown): unknown => this.expand(part, name);
    if (Array.isArray(value)) return lazyList(value, expand, this.#mayFail);
    return isMapping(value) ? new LazyDict(value, expand) : value;
  }

  #open(encrypted: string): string {
    const text = this.#resolver.vault.openValue(encrypted);
    currentSecrets()?.noteRead(text, encrypted);
    return text;
  }

  readonly #mayFail = (item: unknown): boolean =>
    typeof item === "string" ? this.#resolver.isTemplate(item) : item instanceof Unknown || isEncrypted(item);

  #resultOf(text: string, name: string): unknown {
    if (!this.#results.has(text)) this.#results.set(text, this.#run(text, name));
    const result = this.#results.get(text);
    if (result instanceof TemplateError) throw new (result.constructor as typeof TemplateError)(result.reason);
    if (result instanceof Failure) result.fail();
    // A variable that needs an undefined one is itself undefined, and `default` can stand in.
    if (!isMissing(result)) return copied(result);
    return new StrictChainableUndefined({ name, hint: `${result.message}, in the value of '${name}'` });
  }

  #run(text: string, name: string): unknown {
    if (this.#running.has(text)) {
      const circle = [...this.#running.values(), name].slice([...this.#running.keys()].indexOf(text));
      throw new CircleError(`the variables refer to one another in a circle: ${circle.join(" → ")}`);
    }
    this.#running.set(text, name);
    try {
      return naming(name, () => orMissing(() => this.#resolver.evaluate(text, this)));
    } catch (error) {
      if (error instanceof CircleError || error instanceof TemplateLimitError) throw error;
      return error;
    } finally {
      this.#running.delete(text);
    }
  }
}

/** Says in an error which variable it arose in. */
function naming(name: string, work: () => unknown): unknown {
  try {
    return work();
  } catch (error) {
    if (error instanceof CircleError) throw new CircleError(error.reason);
    if (error instanceof UnknownError) throw new UnknownError(error.reason);
    if (error instanceof TemplateLimitError) throw new TemplateLimitError(error.reason);
    const reason = error instanceof TemplateError ? error.reason : describeError(error);
    const Kind = error instanceof SecurityError ? SecurityError : TemplateRuntimeError;
    throw new Kind(`${reason}, in the value of '${name}'`);
  }
}
