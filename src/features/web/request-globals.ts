import type { RenderGlobals, WebSite } from "../../core/values/render.ts";
import { originalOf } from "../../core/values/stand-in.ts";
import { SESSION_WRITERS, type Taken } from "./request-state.ts";
import type { Variables } from "./variables.ts";

const NAMES: readonly string[] = ["request", "session", "g", ...SESSION_WRITERS];

/** What all renders of a `Views` share of their globals. */
export interface SharedGlobals {
  readonly site: WebSite;
  findEdition(): string | undefined;
}

/** The request's names, for the templates that get no context, such as imported ones. */
export class RequestGlobals implements RenderGlobals {
  readonly names: readonly string[];
  readonly site: WebSite;
  readonly #own: Readonly<Record<string, unknown>>;
  readonly #variables: Variables;
  readonly #taken: Taken;
  readonly #findEdition: () => string | undefined;
  /** As in Flask, a view's variable that happens to be called `session` does not hide the session from a macro. */
  readonly #hidden: readonly string[];
  #edition: string | undefined;

  /**
   * Adds `own` to the variables, as their last layer. `contextNames` are those that the view itself gave. Unless they
   * `areGlobal`, the request's names reach only the templates that get the context.
   */
  constructor(
    own: Readonly<Record<string, unknown>>,
    variables: Variables,
    contextNames: readonly string[],
    taken: Taken,
    { site, findEdition }: SharedGlobals,
    areGlobal: boolean,
  ) {
    this.names = areGlobal ? NAMES : [];
    this.site = site;
    this.#own = own;
    this.#variables = variables;
    this.#taken = taken;
    this.#findEdition = findEdition;
    this.#hidden = own.request ? NAMES.filter((name) => name in own && contextNames.includes(name)) : [];
    // The application may have handed on the session itself, or a token of its own making.
    for (const [name, value] of Object.entries(own)) variables.replace(name, originalOf(value), value);
    for (const name of SESSION_WRITERS) variables.watch(name, () => taken.privateReads++);
    variables.addBelow(own);
  }

  find(name: string): unknown {
    if (!NAMES.includes(name)) return undefined;
    const holder = this.#hidden.includes(name) ? this.#own : this.#variables.values;
    const value = this.names.includes(name) ? holder[name] : undefined;
    // Text that was made without a token or a session is as wrong for the next visitor as text with them.
    if (value === undefined && (name === "session" || SESSION_WRITERS.has(name))) this.#taken.privateReads++;
    return value;
  }

  get privateReads(): number {
    return this.#taken.privateReads;
  }

  get edition(): string | undefined {
    this.#edition ??= this.#findEdition();
    return this.#edition;
  }
}
