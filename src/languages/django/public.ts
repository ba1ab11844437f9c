/** What `jingu/django` and `jingu/django/runtime` both export. */

export {
  TemplateError,
  TemplateLimitError,
  TemplateNotFound,
  TemplateRuntimeError,
  TemplateSyntaxError,
} from "../../core/errors/errors.ts";
export { Catalogue } from "../../python/gettext/catalogue.ts";
export { plainDate } from "../../python/plain-dates.ts";
export type { DjangoLocale } from "./formats/django-locale.ts";
export type { Formats } from "./formats/locale.ts";
export {
  type BlockTagOptions,
  type FilterExpression,
  type FilterOptions,
  type InclusionTagOptions,
  Library,
  type TagContext,
  type TagNode,
  type TagOptions,
  type TagParser,
  type TagToken,
} from "./library.ts";
export type { DjangoRuntimeOptions, UrlResolver } from "./runtime/options.ts";
export { conditionalEscape, markSafe } from "./runtime/text.ts";
export type { DjangoTemplate, NamedDjangoTemplate } from "./template.ts";
