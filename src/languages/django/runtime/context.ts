import { fail } from "../../../core/errors/errors.ts";
import { isMap } from "../../../core/errors/realms.ts";
import type { BaseContext, RunnableTemplate } from "../../../core/runtime/program.ts";
import { dictKeys } from "../../../core/values/dict.ts";
import { isMapping, isPlainObject } from "../../../core/values/kinds.ts";
import { isStr } from "../../../core/values/markup.ts";
import type { MaybePromise } from "../../../core/values/maybe-promise.ts";
import { active } from "../../../core/values/render.ts";
import { visibleMember } from "../../../core/values/visibility.ts";
import { zoneOffset } from "../../../python/datetime.ts";
import { repr } from "../../../python/text.ts";
import type { DjangoLocale } from "../formats/django-locale.ts";
import type { LanguageSupport } from "./language-support.ts";
import type { Settings } from "./settings.ts";

/** What a tag can change for all that runs inside it, other templates too. */
export type Mode = "autoescape" | "localize" | "localtime" | "timeZone" | "language";

export const NO_NAMES: readonly string[] = [];
const NO_VALUES: unknown[] = [];

/** A template of Django as running code sees it. */
export interface RunningTemplate extends RunnableTemplate {
  readonly settings: Settings;
  readonly partials: ReadonlyMap<string, string>;
  readonly blockNames: ReadonlySet<string>;
  hidden(depth: number): MaybePromise<RunningTemplate>;
}

/** What all the templates of one render share. */
export class Session {
  readonly template: RunningTemplate;
  readonly settings: Settings;
  readonly data: object | undefined;
  autoescape: boolean;
  localize = true;
  localtime = true;
  /** `undefined` is the environment's. */
  timeZone: string | undefined = undefined;
  /** `undefined` is the render's, and `null` turns translation off. */
  language: string | null | undefined = undefined;
  /** Where the code of an expression leaves its value for a raw tag. */
  result: unknown = undefined;

  constructor(template: RunningTemplate, data: object | undefined) {
    this.template = template;
    this.settings = template.settings;
    this.data = data;
    this.autoescape = template.code.autoescape;
  }
}

/** One run of a template or partial. An include starts another, and `extends` does not. */
export interface Run {
  readonly lineage: RunningTemplate[];
  /** The places of `cycle` tags and the like. */
  state: Map<object, unknown> | undefined;
}

export function newRun(template: RunningTemplate): Run {
  return { lineage: [template], state: undefined };
}

/** One level of the stack of names. Code passes the innermost along, so nothing is ever popped. */
export class Context implements BaseContext {
  readonly session: Session;
  readonly run: Run;
  readonly resumable: boolean;
  readonly outer: Context | undefined;
  readonly names: readonly string[];
  readonly values: unknown[];
  /** The variables of the render or of an inclusion tag, at the bottom of a stack. */
  readonly data: object | undefined;
  assigned: Map<string, unknown> | undefined = undefined;
  /** It only starts a run, and what is assigned goes to the level below. */
  isTransparent = false;
  rendersPage = true;

  constructor(
    session: Session,
    run: Run,
    resumable: boolean,
    outer: Context | undefined,
    names = NO_NAMES,
    values = NO_VALUES,
    data: object | undefined = undefined,
  ) {
    this.session = session;
    this.run = run;
    this.resumable = resumable;
    this.outer = outer;
    this.names = names;
    this.values = values;
    this.data = data;
  }

  get lineage(): RunningTemplate[] {
    return this.run.lineage;
  }

  get template(): RunningTemplate {
    return this.run.lineage[0] as RunningTemplate;
  }
}

export function pushLevel(outer: Context, names: readonly string[], values: unknown[]): Context {
  return new Context(outer.session, outer.run, outer.resumable, outer, names, values);
}

/** What a name holds, or `undefined`. */
export function find(context: Context, name: string): unknown {
  for (let level = context; ; level = level.outer) {
    const { names, assigned } = level;
    for (let slot = 0; slot < names.length; slot++) if (names[slot] === name) return level.values[slot];
    if (assigned?.has(name)) return assigned.get(name);
    if (level.outer) continue;
    const given = level.data && readData(level.data, name);
    return given === undefined ? context.session.template.findGlobal(name) : given;
  }
}

export function readData(data: object, name: string): unknown {
  if (Object.hasOwn(data, name)) return (data as Record<string, unknown>)[name];
  if (isMap(data)) return data.get(name);
  return isPlainObject(data) ? undefined : visibleMember(data, name);
}

/** Every name that `find` knows, but for the globals. */
export function namesIn({ outer, data, names, assigned }: Context): string[] {
  const given = isMapping(data) ? (dictKeys(data) as string[]) : Object.keys(data ?? {});
  return [...new Set([...(outer ? namesIn(outer) : given), ...names, ...(assigned?.keys() ?? [])])];
}

export function setSlot(values: unknown[], slot: number, value: unknown): void {
  values[slot] = value;
}

export function setName(context: Context, name: string, value: unknown): void {
  let level = context;
  while (level.isTransparent) level = level.outer as Context;
  const slot = level.names.indexOf(name);
  if (slot >= 0) level.values[slot] = value;
  else level.assigned = (level.assigned ?? new Map()).set(name, value);
}

/** Assigns in the nearest level that holds the name, or else in the innermost. */
export function setUpward(context: Context, name: string, value: unknown): unknown {
  const holds = ({ names, assigned, data }: Context): boolean =>
    names.includes(name) || assigned?.has(name) || (data !== undefined && readData(data, name) !== undefined);
  let level: Context | undefined = context;
  while (level && !holds(level)) level = level.outer;
  setName(level ?? context, name, value);
  return value;
}

export function stateOf({ run }: Context): Map<object, unknown> {
  run.state ??= new Map();
  return run.state;
}

export function rendersPage(context: Context): boolean {
  return context.rendersPage;
}

/** Gives what the mode was before. */
export function enterMode(context: Context, mode: Mode, value: unknown): unknown {
  const before = context.session[mode];
  if (mode === "timeZone" || mode === "language") {
    if (value !== null && !isStr(value))
      fail(`expected the name of a ${mode === "language" ? mode : "time zone"}, got ${repr(value)}`);
    const name = value?.toString();
    if (mode === "timeZone" && name !== undefined && !isTimeZone(name)) fail(`unknown time zone '${name}'`);
    leaveMode(context, mode, mode === "language" ? (name?.toLowerCase().replaceAll("_", "-") ?? null) : name);
  } else leaveMode(context, mode, value);
  return before;
}

export function leaveMode({ session }: Context, mode: Mode, value: unknown): void {
  (session as Record<Mode, unknown>)[mode] = value;
}

export function isTimeZone(name: string): boolean {
  try {
    return /^[A-Z]/.test(name) && Number.isFinite(zoneOffset(new Date(0), name));
  } catch {
    return false;
  }
}

export function timeZoneOf({ session }: Context): string {
  return session.timeZone ?? session.settings.options.timeZone ?? "UTC";
}

export function supportOf({ session }: Context, language: string): LanguageSupport {
  return session.settings.supportOf(language, session.template.code.shared as DjangoLocale | undefined);
}

/** The language that is in force, or the default one where translation is off. */
export function languageOf({ session }: Context): string {
  const { language = active.options?.locale?.toLowerCase().replaceAll("_", "-") } = session;
  return language || session.settings.languageCode;
}
