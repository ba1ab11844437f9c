import { TemplateError } from "../errors/errors.ts";

export function refuse(name: string, how: string): never {
  throw new TemplateError(`'${name}' was precompiled ${how}; compile it again`);
}

/** What a module imports from an older release than its own may be missing. */
export function requireAll(name: string, imported: object): void {
  const missing = Object.entries(imported).find(([, value]) => value === undefined);
  if (missing) refuse(name, `by a later release of Jingu, and this one lacks '${missing[0]}'`);
}
