import { dictEntries } from "../../../core/values/dict.ts";
import type { PlainObject } from "../../../core/values/kinds.ts";
import type { Environment } from "../../../languages/jinja/environment.ts";
import type { SyntaxOptions } from "../../../languages/jinja/syntax/options.ts";
import { resolveSyntax } from "../../../languages/jinja/syntax/options.ts";
import type { RunVariables } from "../../data/definitions.ts";
import type { Inventory } from "./inventory.ts";
import { type LazyMapping, lazyMapping } from "./lazy-mapping.ts";
import type { Variables } from "./overriding.ts";
import { define, override } from "./overriding.ts";
import { Templating } from "./templating.ts";

/** The variables of an inventory's hosts, for templates that follow Jinja's rules and not Ansible's. */
export class Hosts {
  readonly #inventory: Inventory;
  readonly #templating: Templating;
  readonly #call: RunVariables;
  readonly #groups: LazyMapping;
  readonly #hostvars: LazyMapping;

  constructor(inventory: Inventory, call: RunVariables, environment: Environment) {
    this.#inventory = inventory;
    this.#templating = new Templating(environment, resolveSyntax(environment.options as Partial<SyntaxOptions>));
    this.#call = call;
    this.#groups = lazyMapping(inventory.groups, (names) => [...names]);
    this.#hostvars = lazyMapping(inventory.graph.hosts, ({ name }) => this.#scope(name, []));
  }

  /** Drops what `groups` and `hostvars` have resolved, and with it what a template may have changed in them. */
  forget(): void {
    this.#groups.forget();
    this.#hostvars.forget();
  }

  contextOf({ name = "" }: { readonly name?: string | undefined }): PlainObject {
    return this.#scope(name, [
      ["ansible_host", name],
      ["ansible_managed", "Ansible managed"],
    ]);
  }

  #scope(host: string, defaults: Iterable<readonly [string, unknown]>): PlainObject {
    const variables: Variables = new Map(defaults);
    for (const layer of [dictEntries(this.#call.shared), this.#inventory.variablesOf(host)]) {
      override(variables, layer, this.#inventory.mergesDicts);
    }
    define(variables, this.#call.definitions, this.#inventory.mergesDicts);
    for (const [name, value] of this.#inventory.identityOf(host)) variables.set(name, value);
    variables.set("groups", this.#groups.object).set("hostvars", this.#hostvars.object);
    return this.#templating.scope(variables);
  }
}
