import { basename } from "node:path";
import { Unknown } from "../../templating/unknown.ts";
import { listOf } from "../reading/documents.ts";
import type { Task } from "../reading/steps.ts";
import type { HostState } from "./host-state.ts";
import type { Precedence } from "./precedence.ts";
import { patternOf } from "./values.ts";

interface Handler {
  readonly task: Task;
  readonly names: readonly string[];
  readonly topics: readonly string[];
  /** Each with the doubt that it has been notified. */
  readonly notified: Map<HostState, Unknown | undefined>;
}

/** A play's handlers, in the order in which they run. */
export class Handlers {
  readonly all: Handler[] = [];
  readonly #precedence: Precedence;

  constructor(precedence: Precedence) {
    this.#precedence = precedence;
  }

  add(tasks: readonly Task[]): void {
    for (const task of tasks) {
      const textOf = (value: unknown): string =>
        patternOf(this.#precedence.scopeOf(undefined, task.heritage, task.file), value);
      const role = task.heritage.roles.at(-1)?.name;
      const prefixes =
        role === undefined ? [""] : ["", ...[role, basename(role).replace(/.*\./, "")].map((each) => `${each} : `)];
      const names = listOf(task.fields.get("name")).flatMap((name) => prefixes.map((prefix) => prefix + textOf(name)));
      this.all.push({ task, names, topics: listOf(task.fields.get("listen")).map(textOf), notified: new Map() });
    }
  }

  /** Gives whether any handler has heard. */
  notify(host: HostState, name: string | Unknown, doubt: Unknown | undefined): boolean {
    const found = name instanceof Unknown ? this.all : this.#find(name);
    for (const { notified } of found) {
      const isSure = notified.has(host) && notified.get(host) === undefined;
      if (!isSure) notified.set(host, name instanceof Unknown ? name : doubt);
    }
    return found.length > 0;
  }

  /** Of several with one name, the first in the last file counts. */
  #find(name: string): Handler[] {
    const chosen = (some: readonly Handler[]): Handler[] =>
      some.filter(({ task }) => task.outer === some.at(-1)?.task.outer).slice(0, 1);
    const listeners = this.all.filter(({ topics }) => topics.includes(name));
    const isHidden = (handler: Handler): boolean =>
      handler.names.length > 0 && chosen(listeners.filter(({ names }) => names[0] === handler.names[0]))[0] !== handler;
    return [
      ...chosen(this.all.filter(({ names }) => names.includes(name))),
      ...listeners.filter((each) => !isHidden(each)),
    ];
  }
}
