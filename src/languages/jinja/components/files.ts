import { suggestion } from "../../../core/errors/suggest.ts";

/** Which file a component is in. */

export const FOLDER = "components/";

/** Tools know a template by its path, so the folder need not come first. */
const COMPONENT_FILE = /(?:^|[\\/])components[\\/](.+)\.(?:jinja|html)$/;

export function isComponentFile(name: string | undefined): boolean {
  return COMPONENT_FILE.test(name ?? "");
}

/** In the order in which they are tried. */
export function filesOf(component: string): string[] {
  const path = component.replace(/[.:]/g, "/");
  const kebab = path.replace(/(?<=[a-z\d])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])|_/g, "-").toLowerCase();
  const stems = [path, kebab, `${path}/index`, `${kebab}/index`];
  return stems.flatMap((stem) => [`${FOLDER}${stem}.jinja`, `${FOLDER}${stem}.html`]);
}

/** The name by which a tag reaches the template of this name, if any does. */
export function componentIn(file: string): string | undefined {
  const parts = file
    .slice(FOLDER.length)
    .replace(/(\/index)?\.\w+$/, "")
    .split("/");
  const capitalised = parts.map((part) => part.replace(/(?:^|-)([a-z])/g, (_, letter: string) => letter.toUpperCase()));
  const names = [capitalised, parts].map((spelling) => spelling.join("."));
  return names.find((name) => /(^|\.)[A-Z][\w-]*$/.test(name) && filesOf(name).includes(file));
}

/** `others` are the templates among which to look for what was meant. */
export function unknownComponent(name: string, others: readonly string[] = []): string {
  const hint = suggestion(
    name,
    others.flatMap((file) => componentIn(file) ?? []),
  );
  return `unknown component '${name}'${hint || `: there is no ${filesOf(name)[0]}, nor one in kebab case or with .html`}`;
}
