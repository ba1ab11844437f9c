import { TemplateNotFound } from "../../errors/errors.ts";
import { checkOptionNames } from "../../errors/option-names.ts";
import type { BaseEnvironment } from "../base-environment.ts";
import { BaseLoader, notFound, type TemplateSource } from "./base.ts";
import { delegate } from "./delegation.ts";
import { type Named, namesIn, valueNamed } from "./dict-loader.ts";

/** Picks a loader by the start of the name: `admin/users.html` is `users.html` of the loader named `admin`. */
export class PrefixLoader extends BaseLoader {
  /** The loaders by prefix. */
  readonly mapping: Named<BaseLoader>;
  /** What separates the prefix from the rest of a name. */
  readonly delimiter: string;

  constructor(mapping: Named<BaseLoader>, options: { readonly delimiter?: string | undefined } = {}) {
    super();
    checkOptionNames(options, { owner: "PrefixLoader", known: ["delimiter"] });
    const { delimiter = "/" } = options;
    this.mapping = mapping;
    this.delimiter = delimiter;
  }

  getSource(environment: BaseEnvironment, name: string): TemplateSource | PromiseLike<TemplateSource> {
    const [prefix = "", ...rest] = name.split(this.delimiter);
    const loader = valueNamed(this.mapping, prefix);
    if (!loader || rest.length === 0) throw notFound(this, name);
    return delegate(loader, environment, rest.join(this.delimiter), (tried) => {
      throw new TemplateNotFound(name, tried);
    });
  }

  override listTemplates(): string[] {
    const namesUnder = (prefix: string): string[] =>
      (valueNamed(this.mapping, prefix)?.listTemplates() ?? []).map((name) => prefix + this.delimiter + name);
    return namesIn(this.mapping).flatMap(namesUnder).sort();
  }
}
