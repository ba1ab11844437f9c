import type { Filter } from "./filters/filter.ts";
import { libraryFilters } from "./filters/registry.ts";
import { BUILTINS_ID, type Library } from "./library.ts";
import type { FilterSyntax } from "./syntax/expressions.ts";
import type { Dialect, TagParser, Vocabulary } from "./syntax/parser.ts";
import { applicationTag } from "./syntax/tags/application.ts";
import { COMPOSITION_TAGS } from "./syntax/tags/composition.ts";
import { parseCache, staticTags } from "./syntax/tags/files.ts";
import { FLOW_TAGS } from "./syntax/tags/flow.ts";
import { getterTag, i18nTags } from "./syntax/tags/i18n.ts";
import { OUTPUT_TAGS, settingTag, switchTag } from "./syntax/tags/output.ts";

/** Which tags and filters an environment's templates have, and which they can load. */

function standard(tags: Readonly<Record<string, TagParser>>, filters: readonly [string, Filter][] = []): Vocabulary {
  const syntaxOf = ([id, { params }]: [string, Filter]): [string, FilterSyntax] => {
    const param = params?.[0];
    return [id, { id, argument: param === undefined ? "none" : param.endsWith("?") ? "optional" : "required" }];
  };
  return { tags: new Map(Object.entries(tags)), filters: new Map(filters.map(syntaxOf)) };
}

let standardDialect: Dialect | undefined;

function createStandardDialect(): Dialect {
  const tz = {
    localtime: switchTag("localtime", true),
    timezone: settingTag("timeZone"),
    get_current_timezone: getterTag("currentTimeZone"),
  };
  return {
    builtins: standard({ ...FLOW_TAGS, ...COMPOSITION_TAGS, ...OUTPUT_TAGS }, libraryFilters()),
    libraries: new Map([
      ["cache", standard({ cache: parseCache })],
      ["humanize", standard({}, libraryFilters("humanize"))],
      ["i18n", standard(i18nTags(), libraryFilters("i18n"))],
      ["l10n", standard({ localize: switchTag("localize", true) }, libraryFilters("l10n"))],
      ["static", standard(staticTags())],
      ["tz", standard(tz, libraryFilters("tz"))],
    ]),
  };
}

function vocabularyOf(owner: string, { tags, filters }: Library): Vocabulary {
  return {
    tags: new Map([...tags].map(([name, tag]) => [name, applicationTag(`${owner}.${name}`, tag)])),
    filters: new Map([...filters].map(([name, { argument }]) => [name, { id: `${owner}.${name}`, argument }])),
  };
}

/** `libraries` are the application's, as `Settings` holds them. */
export function dialectOf(libraries: ReadonlyMap<string, Library>): Dialect {
  standardDialect ??= createStandardDialect();
  let { builtins } = standardDialect;
  const loadable = new Map(standardDialect.libraries);
  for (const [name, library] of libraries) {
    const { tags, filters } = vocabularyOf(name, library);
    if (name !== BUILTINS_ID) loadable.set(name, { tags, filters });
    else builtins = { tags: new Map([...builtins.tags, ...tags]), filters: new Map([...builtins.filters, ...filters]) };
  }
  return { builtins, libraries: loadable };
}
