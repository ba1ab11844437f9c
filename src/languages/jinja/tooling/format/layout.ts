/**
 * Wadler's pretty printer, cut down to what one tag needs. Prettier has a fuller one, but it is optional, and
 * `jingu format` must give the same text without it.
 */

export type Doc = string | readonly Doc[] | Line | Indent | Group;

interface Line {
  readonly kind: "line";
  /** What stands in its place where its group is not broken. */
  readonly flat: string;
}

interface Indent {
  readonly kind: "indent";
  readonly contents: Doc;
}

interface Group {
  readonly kind: "group";
  readonly contents: Doc;
  readonly mustBreak: boolean;
}

export const LINE: Line = { kind: "line", flat: " " };
export const SOFT_LINE: Line = { kind: "line", flat: "" };

export function indent(...contents: Doc[]): Doc {
  return { kind: "indent", contents };
}

/** Lines that break together, or not at all. */
export function group(contents: Doc, mustBreak = false): Doc {
  return { kind: "group", contents, mustBreak: mustBreak || holdsForcedBreak(contents) };
}

function holdsForcedBreak(doc: Doc): boolean {
  if (typeof doc === "string") return false;
  if (!("kind" in doc)) return doc.some(holdsForcedBreak);
  return doc.kind === "group" ? doc.mustBreak : doc.kind === "indent" && holdsForcedBreak(doc.contents);
}

/** The room that a tag has. */
export interface Page {
  readonly width: number;
  readonly tabWidth: number;
  readonly lineBreak: string;
  /** One level of indentation. */
  readonly step: string;
  /** The indentation of the line on which the tag starts. */
  readonly margin: string;
  readonly column: number;
}

interface Task {
  readonly doc: Doc;
  readonly margin: string;
  readonly broken: boolean;
}

export function layOut(root: Doc, page: Page): string {
  const tasks: Task[] = [{ doc: root, margin: page.margin, broken: true }];
  let output = "";
  let { column } = page;
  const write = (text: string): void => {
    output += text;
    column = columnAfter(text, column, page.tabWidth);
  };
  for (let task = tasks.pop(); task; task = tasks.pop()) {
    const { doc, margin, broken } = task;
    if (typeof doc === "string") write(doc);
    else if (!("kind" in doc)) for (const part of doc.toReversed()) tasks.push({ doc: part, margin, broken });
    else if (doc.kind === "line") write(broken ? page.lineBreak + margin : doc.flat);
    else if (doc.kind === "indent") tasks.push({ doc: doc.contents, margin: margin + page.step, broken });
    else {
      const breaks = broken && (doc.mustBreak || !fits(doc, tasks, column, page));
      tasks.push({ doc: doc.contents, margin, broken: breaks });
    }
  }
  return output;
}

/** Whether the group, and what follows it up to the next chance of a break, has room on the line. */
function fits(candidate: Group, rest: readonly Task[], from: number, { width, tabWidth }: Page): boolean {
  let column = from;
  const reachesLineEnd = (doc: Doc, broken: boolean): boolean => {
    if (typeof doc === "string") {
      const lineEnd = doc.search(/[\r\n]/);
      column = columnAfter(lineEnd < 0 ? doc : doc.slice(0, lineEnd), column, tabWidth);
      return lineEnd >= 0 || column > width;
    }
    if (!("kind" in doc)) return doc.some((part) => reachesLineEnd(part, broken));
    return doc.kind === "line" ? broken || reachesLineEnd(doc.flat, broken) : reachesLineEnd(doc.contents, broken);
  };
  if (!reachesLineEnd(candidate, false)) rest.findLast(({ doc, broken }) => reachesLineEnd(doc, broken));
  return column <= width;
}

/** Where the last line of a text starts. */
export function lastLineStart(text: string): number {
  return Math.max(text.lastIndexOf("\n"), text.lastIndexOf("\r")) + 1;
}

/** The column that is reached by writing `text` from `column` on. */
export function columnAfter(text: string, column: number, tabWidth: number): number {
  const start = lastLineStart(text);
  let reached = start > 0 ? 0 : column;
  for (const char of text.slice(start)) reached += char === "\t" ? tabWidth : 1;
  return reached;
}
