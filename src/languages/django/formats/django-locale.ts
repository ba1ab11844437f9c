import type { Formats } from "./locale.ts";

/** Django's own messages are in two catalogues: that of `conf/locale`, and that of its application `humanize`. */
export type Domain = "core" | "humanize";

/** What a `Catalogue` is made from. */
export interface Messages {
  readonly messages: Readonly<Record<string, readonly string[]>>;
  readonly pluralForms?: string | undefined;
}

/** What one folder of `conf/locale` holds. */
export type LanguageData = { readonly formats: Partial<Formats> } & { readonly [D in Domain]?: Messages | undefined };

/** Django's own translations and formats, as `loadDjangoLocale` reads them. It is plain data, which JSON can carry. */
export interface DjangoLocale {
  /** The catalogues that were looked for. A language may still lack one, as it then does in Django. */
  readonly domains: readonly Domain[];
  /** By code, such as `pt-br`. One that precompiled templates have not brought along is `null`. */
  readonly languages: Readonly<Record<string, LanguageData | null>>;
}

/** Those of Django's setting `LANGUAGES`. */
export const LANGUAGE_CODES: readonly string[] = /* @__PURE__ */ (
  "af ar ar-dz ast az bg be bn br bs ca ckb cs cy da de dsb el en en-au en-gb eo es es-ar es-co es-mx es-ni es-ve et eu " +
  "fa fi fr fy ga gd gl he hi hr hsb ht hu hy ia id ig io is it ja ka kab kk km kn ko ky lb lt lv mk ml mn mr ms my nb " +
  "ne nl nn os pa pl pt pt-br ro ru sk sl sq sr sr-latn sv sw ta te tg th tk tr tt udm ug uk ur uz vi zh-hans zh-hant"
).split(" ");
