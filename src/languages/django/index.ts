/** `jingu/django`: Django's template language. */

export * from "../../engine/loaders/index.ts";
export { DjangoEnvironment, type DjangoOptions } from "./environment.ts";
export * from "./public.ts";
