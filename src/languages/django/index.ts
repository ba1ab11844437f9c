/** `jingu/django`: Django's template language. */

export * from "../../core/engine/loaders/index.ts";
export { DjangoEnvironment } from "./django-environment.ts";
export type { DjangoOptions } from "./options.ts";
export * from "./public.ts";
