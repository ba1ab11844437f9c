/** `jingu/django`: Django's template language. */

export * from "../../engine/loaders/index.ts";
export { DjangoEnvironment } from "./environment.ts";
export type { DjangoOptions } from "./options.ts";
export * from "./public.ts";
