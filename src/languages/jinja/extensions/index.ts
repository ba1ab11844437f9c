import type { Environment } from "../environment.ts";
import { Extension as BaseExtension } from "./extension.ts";

export type { Span } from "../../../core/errors/source.ts";
export { Catalogue, type CatalogueOptions } from "../../../python/gettext/catalogue.ts";
export type { TranslationsSource } from "../../../python/gettext/locales.ts";
export type { Translations } from "../../../python/gettext/translations.ts";
export type { Parser } from "../syntax/parser.ts";
export type { TokenStream } from "../syntax/token-stream.ts";
export type { Token, TokenType } from "../syntax/tokens.ts";
export type { Body, Expression, Statement } from "../syntax/tree.ts";
export type { CacheMembers } from "./cache.ts";
export type { TranslationOptions } from "./i18n/extension.ts";
export { type CallOptions, nodes } from "./nodes.ts";

/** Adds tags, filters or globals to an environment, or rewrites its templates. Each environment has its own instance. */
export const Extension: typeof BaseExtension<Environment> = BaseExtension;
export type Extension = BaseExtension<Environment>;

/** A subclass of `Extension`, as the option `extensions` takes it. */
export type ExtensionClass = new (environment: Environment) => Extension;
