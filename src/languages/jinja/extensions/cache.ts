import { andThen } from "../../../core/engine/and-then.ts";
import { digest } from "../../../core/engine/store.ts";
import { fail } from "../../../core/errors/errors.ts";
import type { Source } from "../../../core/errors/source.ts";
import { activeCut } from "../../../core/runtime/cut.ts";
import { withConvention } from "../../../core/values/application.ts";
import { isStr, Markup } from "../../../core/values/markup.ts";
import type { MaybePromise } from "../../../core/values/maybe-promise.ts";
import { isNumeric, magnitude } from "../../../core/values/numbers.ts";
import { active } from "../../../core/values/render.ts";
import { type FragmentKey, fragmentKey } from "../../../python/fragment-key.ts";
import { Timedelta } from "../../../python/timedelta.ts";
import { mentions } from "../bind/mentions.ts";
import type { EvalView } from "../runtime/context-views.ts";
import type { Parser } from "../syntax/parser.ts";
import type { Expression, Node, Statement } from "../syntax/tree.ts";
import type { ExtensionHost } from "./extension.ts";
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
  /** The arguments after the key, or `null` where the source shows that the key comes first. */
  readonly others?: readonly unknown[] | null;
  caller(): string | Markup | PromiseLike<string | Markup>;
}

/** The scope around the tag may have read these already, and then no read inside it would be counted. */
const TOKEN_NAMES = ["csrf_token", "csrf_input"];

/** `{% cache key, seconds %}…{% endcache %}` */
export class CacheExtension extends Extension<ExtensionHost & FragmentSettings> {
  override identifier = "cache";
  override tags = ["cache"];
  readonly #fragments = new Fragments(this.environment);

  constructor(environment: ExtensionHost & FragmentSettings) {
    super(environment);
    environment.extend({
      fragmentCache: undefined,
      fragmentCachePrefix: "jingu:fragment:",
      fragmentCacheSize: 1000,
      clearFragments: () => this.#fragments.clear(),
      deleteFragment: (key: unknown) => this.#fragments.delete(requireKey(key).text),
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
    while (stream.skipIf("operator", ",")) others.push(parser.parseExpression());
    const keywords: Record<string, Expression> = { key, ...place, others: nodes.list(others) };
    const [second] = others;
    if (second && others.length === 1 && isLiteralTime(second)) {
      keywords.seconds = second;
      if (!isLiteralTime(key)) keywords.others = nodes.constant(null);
    }
    const { span } = parser;
    const body = parser.parseStatements(["endcache"], { dropNeedle: true });
    if (TOKEN_NAMES.some((name) => mentions(body, name))) keywords.namesToken = nodes.constant(true);
    return nodes.callBlock(this.callMethod("render", [], { keywords, span }), body);
  }

  readonly render = withConvention(
    ({ autoescape, locale, isAsync }: EvalView, call: CacheCall) => {
      const { tag, template = null, source = null } = call;
      const { text: key, types } = requireKey(call.key);
      const { seconds, varyOn } = readArguments(call);
      // A time tells neither tags nor users apart. Strings have no name, so their source stands in for it.
      const place = varyOn && [tag, template ?? source, requireKey(varyOn)];
      const distinctions = [locale, place, types || undefined, activeCut()?.variant];
      const variant = distinctions.some((part) => part !== undefined) ? JSON.stringify(distinctions) : undefined;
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
    },
    { passed: "evalContext" },
  );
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

interface Meaning {
  readonly seconds: number;
  /** Where the key may be Flask-Caching's time, the arguments that it would take for the key. */
  readonly varyOn?: readonly unknown[];
}

/** Only the values can tell `ttl, user.id` from `name, ttl`. Where they cannot either, both readings are obeyed. */
function readArguments(call: CacheCall): Meaning {
  const { key, others = [call.seconds] } = call;
  if (others === null) return { seconds: requireTime(call.seconds) };
  if (call.others && "seconds" in call) return { seconds: requireTime(call.seconds), varyOn: others };
  // A setting that comes from the process's environment is a string.
  const first =
    others.length > 0 && isStr(key) && /^\s*\d+(\.\d*)?\s*$/.test(`${key}`) ? Number(`${key}`) : timeOf(key);
  if (first !== undefined) {
    const second = others.length === 1 ? timeOf(others[0]) : undefined;
    return { seconds: Math.min(first, second ?? Infinity), varyOn: others };
  }
  if (key === "del" && others.length > 0) fail("Flask-Caching's 'del' is not supported; call deleteFragment");
  if (others.length > 1) fail("'cache' takes a key and a time; put the parts of the key in parentheses");
  return { seconds: others.length === 0 ? Infinity : requireTime(others[0]) };
}

/** The seconds that a value stands for, if it can be a time. */
function timeOf(value: unknown): number | undefined {
  if (value === null) return Infinity;
  if (value instanceof Timedelta) return value.valueOf() / 1000;
  return isNumeric(value) && typeof value !== "boolean" ? Number(magnitude(value)) : undefined;
}

function requireTime(value: unknown): number {
  return timeOf(value) ?? fail("the time of 'cache' must be a number of seconds, or none");
}

const digests = /* @__PURE__ */ new WeakMap<Source, string>();

function digestOf(source: Source): string {
  const known = digests.get(source) ?? digest(source.text);
  digests.set(source, known);
  return known;
}

function requireKey(key: unknown): FragmentKey {
  return (
    fragmentKey(key) ??
    fail("the key of 'cache' must be defined, and made of values that can be compared; for an object, give its id")
  );
}
