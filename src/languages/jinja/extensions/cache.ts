import { andThen } from "../../../engine/and-then.ts";
import { digest } from "../../../engine/store.ts";
import { TemplateRuntimeError } from "../../../errors/errors.ts";
import type { Source } from "../../../errors/source.ts";
import { isStr, Markup } from "../../../values/markup.ts";
import type { MaybePromise } from "../../../values/maybe-promise.ts";
import { active, spend } from "../../../values/render.ts";
import { mentions } from "../bind/mentions.ts";
import type { Environment } from "../environment.ts";
import { passEvalContext } from "../passing.ts";
import type { Parser } from "../syntax/parser.ts";
import type { Expression, Node, Statement } from "../syntax/tree.ts";
import { Extension } from "./extension.ts";
import { type FragmentSettings, Fragments, type Outcome } from "./fragments.ts";
import { nodes } from "./nodes.ts";

/** What the `cache` extension adds to its environment. */
export interface CacheMembers extends FragmentSettings {
  /** Needs the `cache` extension. Forgets the fragments in memory. */
  clearFragments(): void;
  /** Needs the `cache` extension. Drops the fragment of this key, in every locale, from the memory and the store. */
  deleteFragment(key: unknown): Promise<void>;
}

interface CacheCall {
  readonly key: unknown;
  /** It is left out where the arguments may be in Flask-Caching's order. */
  readonly seconds?: unknown;
  readonly tag: string;
  /** Templates that an earlier release has precompiled lack these. */
  readonly template?: string | null;
  readonly source?: string;
  readonly namesToken?: boolean;
  /** Where the key is a literal number, the arguments after it. */
  readonly others?: readonly unknown[];
  caller(): string | Markup | PromiseLike<string | Markup>;
}

/** The scope around the tag may have read these already, and then no read inside it would be counted. */
const TOKEN_NAMES = ["csrf_token", "csrf_input"];

/** `{% cache key, seconds %}…{% endcache %}` */
export class CacheExtension extends Extension {
  override identifier = "cache";
  override tags = ["cache"];
  readonly #fragments = new Fragments(this.environment);

  constructor(environment: Environment) {
    super(environment);
    environment.extend({
      fragmentCache: undefined,
      fragmentCachePrefix: "jingu:fragment:",
      fragmentCacheSize: 1000,
      clearFragments: () => this.#fragments.clear(),
      deleteFragment: (key: unknown) => this.#fragments.delete(JSON.stringify(plainKey(key))),
    });
  }

  override inherit({ environment: { fragmentCache, fragmentCachePrefix, fragmentCacheSize } }: this): void {
    Object.assign(this.environment, { fragmentCache, fragmentCachePrefix, fragmentCacheSize });
  }

  override parse(parser: Parser): Statement {
    const { stream } = parser;
    const { source } = stream;
    const place = {
      tag: nodes.constant(`${source.name}:${stream.next().start}`),
      template: nodes.constant(source.name ?? null),
      source: nodes.constant(digestOf(source)),
    };
    const key = parser.parseExpression();
    const others: Expression[] = [];
    const mayBeTime = isLiteralTime(key);
    while ((mayBeTime || others.length === 0) && stream.skipIf("operator", ",")) others.push(parser.parseExpression());
    const [second = nodes.constant(null)] = others;
    const keywords: Record<string, Expression> = { key, ...place };
    if (mayBeTime) keywords.others = nodes.list(others);
    if (!mayBeTime || (others.length <= 1 && isLiteralTime(second))) keywords.seconds = second;
    const { span } = parser;
    const body = parser.parseStatements(["endcache"], { dropNeedle: true });
    if (TOKEN_NAMES.some((name) => mentions(body, name))) keywords.namesToken = nodes.constant(true);
    return nodes.callBlock(this.callMethod("render", [], { keywords, span }), body);
  }

  readonly render = passEvalContext(({ autoescape, locale, isAsync }, call: CacheCall) => {
    const { tag, template = null, source = null, others } = call;
    const key = JSON.stringify(plainKey(call.key));
    // A literal number tells neither tags nor users apart. Strings have no name, so their source stands in for it.
    const place = others && [tag, template ?? source, plainKey(others)];
    const variant = locale === undefined && !place ? undefined : JSON.stringify([locale, place]);
    const seconds = secondsOf(call);
    const lifeMs = call.namesToken ? 0 : seconds * 1000;
    const globals = active.options?.renderGlobals;
    const render = (): MaybePromise<Outcome> => {
      const before = globals?.privateReads;
      return andThen(call.caller(), (text) => ({ text: String(text), isPrivate: globals?.privateReads !== before }));
    };
    const stamp = { template, source, edition: globals?.edition ?? null };
    // Text that was made without escaping must never be served where escaping is on.
    const fragment = { key, autoescape, variant, stamp, tag, lifeMs, canWait: isAsync, render };
    const text = lifeMs > 0 ? this.#fragments.get(fragment) : andThen(call.caller(), String);
    return andThen(text, (ready) => (autoescape ? new Markup(ready) : ready));
  });
}

/** Whether it is written like `60`, `60 * 5` or `none`. Flask-Caching has the time first, where this tag has the key. */
function isLiteralTime(node: Expression): boolean {
  if (node.type === "Binary") return isLiteralTime(node.left) && isLiteralTime(node.right);
  return node.type === "Float" || (node.type === "Constant" && (node.value === null || typeof node.value === "number"));
}

/** The key of a `cache` tag, if it is written like a time. */
export function keyLikeTime(node: Node): Expression | undefined {
  if (node.type !== "Call" || node.callee.type !== "ExtensionMember" || node.callee.extension !== "cache") return;
  const key = node.args.keywords.find(({ name }) => name === "key")?.value;
  return key && isLiteralTime(key) ? key : undefined;
}

function secondsOf(call: CacheCall): number {
  const { key, seconds, others } = call;
  if (others && !("seconds" in call)) {
    // `60, user.id` may be meant in either order, so the text lives no longer than either allows.
    const times = others.length === 1 ? [key, ...others] : [key];
    return Math.min(...times.filter((time) => typeof time === "number"));
  }
  if (seconds === null || typeof seconds === "number") return seconds ?? Infinity;
  throw new TemplateRuntimeError("the time of 'cache' must be a number of seconds, or none");
}

const digests = /* @__PURE__ */ new WeakMap<Source, string>();

function digestOf(source: Source): string {
  const known = digests.get(source) ?? digest(source.text);
  digests.set(source, known);
  return known;
}

/** Refuses what would give different values one key, and so show one user the fragment of another. */
function plainKey(key: unknown): unknown {
  spend(isStr(key) ? key.length : 1);
  if (Array.isArray(key)) return key.map(plainKey);
  if (key === null || key instanceof Date) return key;
  if (key instanceof Markup || /string|number|bigint|boolean/.test(typeof key)) return String(key);
  throw new TemplateRuntimeError(
    "the key of 'cache' must be defined, and a string, number or date, or a list of these",
  );
}
