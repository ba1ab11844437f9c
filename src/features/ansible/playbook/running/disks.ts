import { posix } from "node:path";
import { fail } from "../../../../core/errors/errors.ts";
import type { Unknown } from "../../templating/unknown.ts";
import type { PlaybookFile, PlaybookNotice, PlaybookResult } from "../results.ts";
import { matcherOf } from "./patterns.ts";

/** A relative path, or one with `..`, stays under the host's root. */
export function normalPath(path: string): string {
  return posix.join("/", path).replace(/(?<=.)\/$/, "");
}

/** What the run has put on one host. */
export class Disk {
  readonly #host: string;
  readonly #files = new Map<string, PlaybookFile>();
  readonly #unknown = new Map<string, PlaybookNotice>();
  readonly #edits = new Map<string, Map<string, PlaybookNotice>>();
  readonly #folders = new Set(["/"]);
  /** By path, the task whose module has put something there that the run does not know. */
  readonly #foreign = new Map<string, string>();

  constructor(host: string) {
    this.#host = host;
  }

  isFolder(path: string): boolean {
    return this.#folders.has(path);
  }

  /** Whether a task has written it, or may have. */
  has(path: string): boolean {
    return this.#files.has(path) || this.#unknown.has(path);
  }

  addForeign(path: string, task: string): void {
    this.#foreign.set(path, task);
  }

  /** The task that may have made a file without `template` or `content`. */
  makerOf(path: string): string | undefined {
    return this.#foreign.get(path);
  }

  /** What tasks have put right in a folder, each with its text if that is known. A path may be a pattern. */
  filesIn(folder: string): [path: string, content: PlaybookFile["content"] | undefined][] {
    const paths = [
      ...this.#files.keys(),
      ...this.#foreign.keys(),
      ...Array.from(this.#unknown.values(), ({ dest }) => dest ?? ""),
    ];
    return paths
      .filter((path) => posix.dirname(path) === folder)
      .map((path) => [path, this.#edits.has(path) ? undefined : this.#files.get(path)?.content]);
  }

  addFolder(path: string): void {
    for (let folder = path; !this.#folders.has(folder) && !this.#files.has(folder); folder = posix.dirname(folder))
      this.#folders.add(folder);
  }

  holds(path: string, content: PlaybookFile["content"]): boolean {
    const old = this.#files.get(path)?.content;
    return old !== undefined && !this.#edits.has(path) && Buffer.from(old).equals(Buffer.from(content));
  }

  write(file: Omit<PlaybookFile, "host">): void {
    const { dest } = file;
    for (let folder = posix.dirname(dest); !this.#folders.has(folder); folder = posix.dirname(folder))
      if (this.#files.has(folder)) fail(`${dest} cannot be written, since ${folder} is a file`);
    this.addFolder(posix.dirname(dest));
    this.#unknown.delete(dest);
    this.#edits.delete(dest);
    this.#files.set(dest, { host: this.#host, ...file });
  }

  /** `dest` may be a pattern. */
  writeUnknown(dest: string, task: string, { reason }: Unknown): void {
    this.#files.delete(dest);
    this.#edits.delete(dest);
    this.#unknown.set(dest.includes("*") ? `${dest} ${task}` : dest, { host: this.#host, dest, task, reason });
    if (dest.includes("*")) this.edit(dest, task, "its path is unknown, so the task may replace this file");
  }

  /** Notes a change to the files that match a pattern, or lie in a folder that does. */
  edit(pattern: string, task: string, reason: string): void {
    // Of a path that is wholly unknown there is nothing to tell.
    if (pattern === "/*") return;
    const isWide = pattern.includes("*") || this.#folders.has(pattern);
    const matchers = isWide ? [pattern, posix.join(pattern, "*")].map(matcherOf) : [];
    const paths = isWide ? [...this.#files.keys()].filter((path) => matchers.some((each) => each(path))) : [pattern];
    for (const dest of paths.filter((path) => this.#files.has(path)))
      this.#edits.set(dest, (this.#edits.get(dest) ?? new Map()).set(task, { host: this.#host, dest, task, reason }));
  }

  get result(): Omit<PlaybookResult, "failures"> {
    const edits = [...this.#edits.values()].flatMap((byTask) => [...byTask.values()]);
    return { files: [...this.#files.values()], unknown: [...this.#unknown.values()], edits };
  }
}
