import { checkOptionNames } from "../errors/option-names.ts";

/** Says whether to escape in the template of this name. The name is `undefined` for a string. */
export type AutoescapeRule = (name: string | undefined) => boolean;

/** The options of `selectAutoescape`. */
export interface AutoescapeChoices {
  /** `html`, `htm` and `xml` by default. */
  readonly enabledExtensions?: readonly string[] | undefined;
  readonly disabledExtensions?: readonly string[] | undefined;
  /** For a template without a name. True by default. */
  readonly defaultForString?: boolean | undefined;
  /** For any other name. False by default. */
  readonly default?: boolean | undefined;
}

export function escapesByDefault(name: string | undefined): boolean {
  return /\.(html?|xml|xhtml|svg)(\.(j2|jinja2?))?$/i.test(name ?? "");
}

/** A rule for the `autoescape` option that goes by the end of a name, in any letter case. A list is the enabled ones. */
export function selectAutoescape(choices: AutoescapeChoices | readonly string[] = {}): AutoescapeRule {
  const given: AutoescapeChoices = isList(choices) ? { enabledExtensions: choices } : choices;
  checkOptionNames(given, {
    owner: "selectAutoescape",
    known: ["enabledExtensions", "disabledExtensions", "defaultForString", "default"],
  });
  const { enabledExtensions = ["html", "htm", "xml"], disabledExtensions = [], defaultForString = true } = given;
  return (name) => {
    if (name === undefined) return defaultForString;
    const ends = (extension: string): boolean =>
      name.toLowerCase().endsWith(`.${extension.replace(/^\.+/, "").toLowerCase()}`);
    return enabledExtensions.some(ends) || (!disabledExtensions.some(ends) && (given.default ?? false));
  };
}

function isList(choices: AutoescapeChoices | readonly string[]): choices is readonly string[] {
  return Array.isArray(choices);
}
