/** The endings that say that a template's output is not markup, with its media type. */
export const PLAIN_TEXT_TYPES: ReadonlyMap<string, string> = new Map([
  ["css", "text/css"],
  ["csv", "text/csv"],
  ["ics", "text/calendar"],
  ["js", "text/javascript"],
  ["json", "application/json"],
  ["md", "text/markdown"],
  ["txt", "text/plain"],
]);

/** `txt` for `mail.txt` and for `mail.TXT.j2`. */
export function endingOf(name: string | undefined): string {
  return /\.(\w+?)(?:\.(?:j2|jinja2?))?$/.exec(name?.toLowerCase() ?? "")?.[1] ?? "";
}
