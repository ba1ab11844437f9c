import { andThen } from "../../core/engine/and-then.ts";
import type { Flash, Members, ViewRules } from "../../core/engine/view-rules.ts";
import { fail } from "../../core/errors/errors.ts";
import { withConvention } from "../../core/values/application.ts";
import { isPlainObject } from "../../core/values/kinds.ts";
import { isStr } from "../../core/values/markup.ts";
import { isThenable, type MaybePromise, type Task } from "../../core/values/maybe-promise.ts";
import { standIn } from "../../core/values/stand-in.ts";
import { tuple } from "../../core/values/tuple.ts";
import { escapeText } from "../../python/escape.ts";
import { waitFor } from "./eager.ts";
import { type AnyRequest, flaskMembers } from "./flask-request.ts";
import { LazyMarkup, LazyText } from "./lazy-text.ts";
import type { Router } from "./urls.ts";

/** What belongs to a request, beside the request itself. */
export interface RequestScope<Res = unknown> {
  /** Express's `res`, Fastify's `reply` or Hono's `c`. It is `undefined` without an adapter. */
  readonly response: Res;
  readonly session: Record<string, unknown>;
  readonly g: Record<string, unknown>;
}

/** A function that gives something for one request. */
export type RequestHook<Req, Res, Result> = (request: Req, scope: RequestScope<Res>) => Result;

/** Messages by category, or pairs of a category and a message. */
export type FlashMessages =
  Readonly<Record<string, unknown>> | readonly (readonly [category: string, message: unknown])[];

/** Hooks for what the framework's usual packages do not provide. */
export interface RequestOptions<Req, Res> {
  readonly session?: ((request: Req, response: Res) => object | undefined) | undefined;
  readonly g?: ((request: Req, response: Res) => object | undefined) | undefined;
  /** Takes the flash messages out of their store. It is called at most once a request, and only if they are read. */
  readonly flashes?:
    | RequestHook<Req, Res, FlashMessages | undefined | PromiseLike<FlashMessages | undefined>>
    | undefined;
  /** It is called at most once a request, and only if the token is used. */
  readonly csrfToken?: RequestHook<Req, Res, string | undefined> | undefined;
  /** The name of the field that holds the token. By default `_csrf`, and `csrfmiddlewaretoken` for Django's tag. */
  readonly csrfField?: string | undefined;
}

/** What a framework's packages provide for one request. */
export interface Provided {
  readonly response?: unknown;
  readonly session?: object | undefined;
  readonly g?: object | undefined;
  readonly flashes?: (() => FlashMessages | undefined) | undefined;
  readonly csrfToken?: (() => string) | undefined;
}

/** A request as express-session, connect-flash and csrf-sync leave it. */
interface ConnectRequest {
  readonly method?: string;
  readonly session?: { flash?: unknown };
  readonly g?: object;
  flash?(): FlashMessages;
  csrfToken?(): string;
}

export function providedByConnect(request: ConnectRequest): Provided {
  const { session, g, flash, csrfToken } = request;
  const flashes = (): FlashMessages | undefined => {
    const hadNone = session && !session.flash;
    const messages = request.flash?.();
    // connect-flash leaves an empty entry behind, which would give every visitor a stored session.
    if (hadNone) delete session.flash;
    return messages;
  };
  return {
    session,
    g,
    flashes: typeof flash === "function" ? flashes : undefined,
    csrfToken: typeof csrfToken === "function" ? csrfToken.bind(request) : undefined,
  };
}

/** What a request's renders share, since taking it a second time would give something else. */
export interface Taken {
  token?: string;
  flashes?: MaybePromise<Flash[]>;
  /** How often the token, the messages or the session have been read. */
  privateReads: number;
}

/** Where packages put these on the request, or among Hono's variables. */
const PRIVATE_MEMBERS: readonly (string | symbol)[] = ["session", "csrfToken", "flash"];

/** The names whose use changes the session or sets a cookie. */
export const SESSION_WRITERS: ReadonlySet<string> = new Set(["csrf_token", "csrf_input", "get_flashed_messages"]);

/** The variables that one render gets from its request. */
export class RequestState<Req extends object, Res> {
  readonly scope: RequestScope<Res>;
  readonly #request: Req;
  readonly #taken: Taken;
  readonly #field: string;
  readonly #takeFlashes: (() => MaybePromise<FlashMessages | undefined>) | undefined;
  readonly #takeToken: (() => string | undefined) | undefined;
  #isSealed = false;

  constructor(request: Req, provided: Provided, options: RequestOptions<Req, Res>, taken: Taken) {
    const { flashes, csrfToken, csrfField = "_csrf" } = options;
    const response = provided.response as Res;
    const session = options.session?.(request, response) ?? provided.session ?? {};
    const g = options.g?.(request, response) ?? provided.g ?? {};
    this.scope = { response, session, g } as RequestScope<Res>;
    this.#request = request;
    this.#taken = taken;
    this.#field = csrfField;
    this.#takeToken = csrfToken ? () => csrfToken(request, this.scope) : provided.csrfToken;
    // No one would see the messages that a HEAD request took.
    if ((request as ConnectRequest).method === "HEAD") return;
    this.#takeFlashes = flashes ? () => flashes(request, this.scope) : provided.flashes;
  }

  /** While `hidesMessages` says so, a template finds none, and they stay for a later page. */
  variables(router: Router, rules: ViewRules | undefined, hidesMessages: () => boolean): Record<string, unknown> {
    const request = this.#request;
    const session = watchedSession(this.scope.session, this.#taken);
    const flask = "url" in request ? flaskMembers(request as AnyRequest, router) : undefined;
    const always = {
      request: this.#watched(request, flask, flask && rules?.requestMembers(flask, session)),
      session,
      g: this.#watched(this.scope.g),
      ...flashVariables(() => this.#flashes(hidesMessages()), rules),
    };
    if (!this.#takeToken) return always;
    return {
      ...always,
      csrf_token: new LazyText(() => this.#token()),
      csrf_input: new LazyMarkup(() => this.#input()),
    };
  }

  /** Whether a render could still change the session. */
  get mayWrite(): boolean {
    return Boolean(this.#takeToken ?? this.#takeFlashes);
  }

  /** Takes what these names need while the session can still be saved and a cookie set, and refuses the rest. */
  *seal(used: ReadonlySet<string>): Task<void> {
    if (used.has("csrf_token") || used.has("csrf_input")) this.#token();
    if (used.has("get_flashed_messages") || used.has("messages")) yield* waitFor(this.#flashes());
    this.#isSealed = true;
  }

  /** Counts the reads of the private members. Those of `more` fill gaps, and those of `first` win over the target's. */
  #watched(target: object, more?: Members, first?: Members): object {
    if (!more && !PRIVATE_MEMBERS.some((key) => key in target)) return target;
    const get = (_: object, key: string | symbol): unknown => {
      if (PRIVATE_MEMBERS.includes(key)) this.#taken.privateReads++;
      const own = memberOf(target, key);
      // Node's headers are found in lower case only.
      const isLacking = own === undefined || own === null || (key === "headers" && !(own instanceof Headers));
      const added = typeof key === "string" ? (first?.(key) ?? (isLacking ? more?.(key) : undefined)) : undefined;
      return added === undefined || (Object.isFrozen(target) && Object.hasOwn(target, key)) ? own : added;
    };
    // A plain object is a dict to templates, and shows them only what it owns.
    const getOwnPropertyDescriptor = (_: object, key: string | symbol): PropertyDescriptor | undefined => {
      const own = Reflect.getOwnPropertyDescriptor(target, key);
      const value =
        own || !isPlainObject(target) || key in target || !Object.isExtensible(target) ? undefined : get(_, key);
      return value === undefined ? own : { value, configurable: true };
    };
    return standIn(target, { get, getOwnPropertyDescriptor }, () => this.#taken.privateReads++);
  }

  #token(): string {
    this.#taken.privateReads++;
    if (this.#taken.token !== undefined) return this.#taken.token;
    const token = this.#inTime("csrf_token", this.#takeToken);
    if (isThenable(token))
      fail("the csrfToken hook gave a promise; make the token in a middleware, and return it here");
    this.#taken.token = String(token ?? "");
    return this.#taken.token;
  }

  #input(): string {
    const token = this.#token();
    return token && `<input type="hidden" name="${escapeText(this.#field)}" value="${escapeText(token)}">`;
  }

  #flashes(areHidden = false): MaybePromise<Flash[]> {
    this.#taken.privateReads++;
    if (areHidden) return [];
    this.#taken.flashes ??= andThen(this.#inTime("get_flashed_messages", this.#takeFlashes), toPairs);
    return this.#taken.flashes;
  }

  #inTime<T>(name: string, take: (() => T) | undefined): T | undefined {
    if (take && this.#isSealed)
      fail(`'${name}' is used too late in a stream; name it in a template, so that it is taken first`);
    return take?.();
  }
}

function watchedSession(session: object, taken: Taken): object {
  const counted =
    <Args extends unknown[], Result>(trap: (...args: Args) => Result) =>
    (...args: Args): Result => {
      taken.privateReads++;
      return trap(...args);
    };
  // express-session and @fastify/session keep the values beside a `cookie`, as fields of a class instance. As a dict,
  // it has Flask's `session.get("user")` and `"user" in session`.
  const prototype = Object.hasOwn(session, "cookie") ? Object.prototype : Object.getPrototypeOf(session);
  return standIn(
    session,
    {
      get: counted(memberOf),
      has: counted(Reflect.has),
      ownKeys: counted(Reflect.ownKeys),
      getOwnPropertyDescriptor: counted(Reflect.getOwnPropertyDescriptor),
      getPrototypeOf: () => prototype,
    },
    () => taken.privateReads++,
  );
}

function toPairs(messages: FlashMessages | undefined): Flash[] {
  if (Array.isArray(messages)) return messages;
  return Object.entries(messages ?? {}).flatMap(([category, some]) =>
    [some].flat().map((one): Flash => [category, one]),
  );
}

/** What a render without a request gets in place of `RequestState.variables`. */
export function variablesWithoutRequest(taken: Taken, rules: ViewRules | undefined): Record<string, unknown> {
  const none = (): Flash[] => {
    taken.privateReads++;
    return [];
  };
  return flashVariables(none, rules);
}

function flashVariables(
  read: () => MaybePromise<readonly Flash[]>,
  rules: ViewRules | undefined,
): Record<string, unknown> {
  return rules ? { messages: rules.messages(read) } : { get_flashed_messages: flashReader(read) };
}

/** Flask's `get_flashed_messages` over these messages. */
function flashReader(read: () => MaybePromise<readonly Flash[]>): unknown {
  function get_flashed_messages(withCategories?: unknown, filter?: Iterable<unknown> | null): MaybePromise<unknown[]> {
    const wanted = (isStr(filter) ? [filter] : [...(filter ?? [])]).map(String);
    return andThen(read(), (flashes) =>
      flashes
        .filter(([category]) => wanted.length === 0 || wanted.includes(category))
        .map(([category, message]) => (withCategories ? tuple([category, message]) : message)),
    );
  }
  return withConvention(get_flashed_messages, { params: ["with_categories", "category_filter"] });
}

/** Reads a member so that getters and methods run on the target, since a proxy lacks its private fields. */
function memberOf(target: object, key: string | symbol): unknown {
  const member: unknown = Reflect.get(target, key);
  const isMethod = typeof member === "function" && key !== "constructor" && !Object.hasOwn(target, key);
  // A function with properties, such as Express's `req.app`, would lose them.
  return isMethod && Object.keys(member).length === 0 ? member.bind(target) : member;
}
