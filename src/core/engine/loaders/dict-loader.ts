import { isMap } from "../../errors/realms.ts";
import type { BaseEnvironment } from "../base-environment.ts";
import { BaseLoader, notFound, type TemplateSource } from "./base.ts";

/** Values by name, in an object or a `Map`. */
export type Named<T> = Readonly<Record<string, T>> | ReadonlyMap<string, T>;

export function valueNamed<T>(values: Named<T>, name: string): T | undefined {
  if (isMap(values)) return values.get(name);
  return Object.hasOwn(values, name) ? (values as Record<string, T>)[name] : undefined;
}

export function namesIn(values: Named<unknown>): string[] {
  return isMap(values) ? [...values.keys()] : Object.keys(values);
}

/** Loads templates from an object or a `Map` of sources, and sees later changes to it. */
export class DictLoader extends BaseLoader {
  /** The sources by name. Changes to it are seen. */
  readonly mapping: Named<string>;

  constructor(mapping: Named<string>) {
    super();
    this.mapping = mapping;
  }

  getSource(_environment: BaseEnvironment, name: string): TemplateSource {
    const source = valueNamed(this.mapping, name);
    if (source === undefined) throw notFound(this, name);
    return { source, isUpToDate: () => valueNamed(this.mapping, name) === source };
  }

  override listTemplates(): string[] {
    return namesIn(this.mapping).sort();
  }
}
