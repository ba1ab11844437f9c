/** What a template's name says of its output. One table decides both, so text that is not escaped is never sent as HTML. */

const MEDIA_TYPES: ReadonlyMap<string, string> = new Map([
  ["css", "text/css"],
  ["csv", "text/csv"],
  ["ics", "text/calendar"],
  ["js", "text/javascript"],
  ["json", "application/json"],
  ["md", "text/markdown"],
  ["txt", "text/plain"],
  ["atom", "application/atom+xml"],
  ["rss", "application/rss+xml"],
  ["svg", "image/svg+xml"],
  ["xhtml", "application/xhtml+xml"],
  ["xml", "application/xml"],
]);

/** HTML for a string and for any ending that is not listed. */
export function mediaTypeOf(name: string | undefined): string {
  const ending = /\.(\w+?)(?:\.(?:j2|jinja2?))?$/.exec(name?.toLowerCase() ?? "")?.[1];
  return MEDIA_TYPES.get(ending ?? "") ?? "text/html";
}

export function isMarkup(name: string | undefined): boolean {
  return /(html|xml)$/.test(mediaTypeOf(name));
}
